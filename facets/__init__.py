"""Exact polyhedra: hulls, symmetry, file formats, and linear and integer programs."""

from .errors import InputError, Stopped
from .files import save_certificate
from .polyhedra import Constraints, Equation, Generators, Inequality

__all__ = ["Constraints", "Equation", "Generators", "Inequality", "InputError", "Stopped", "save_certificate"]
