"""Exact polyhedra: hulls, symmetry, file formats, and linear and integer programs."""

from .certify import certify_facet, certify_member, certify_valid, certify_vertex, face_dimension
from .errors import InputError, Stopped
from .files import save_certificate
from .hulls.classes import FacetClass
from .hulls.hull import Hull, hull
from .hulls.proof import certify_hull
from .named import cut_polytope, nonempty_cut_polytope, nontrivial_cut_polytope
from .polyhedra import Constraints, Equation, Generators, Inequality

__all__ = [
    "Constraints",
    "Equation",
    "FacetClass",
    "Generators",
    "Hull",
    "Inequality",
    "InputError",
    "Stopped",
    "certify_facet",
    "certify_hull",
    "certify_member",
    "certify_valid",
    "certify_vertex",
    "cut_polytope",
    "face_dimension",
    "hull",
    "nonempty_cut_polytope",
    "nontrivial_cut_polytope",
    "save_certificate",
]
