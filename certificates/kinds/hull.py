"""The complete and minimal lists of a polyhedron's vertices, rays, lines, equations and facets."""

from ..polyhedra.description import FIELDS, check_description
from ..polyhedra.statement import read_polyhedron
from ..reading import Node


def check(statement: Node, proof: Node) -> str:
    fields = statement.fields("polyhedron", *FIELDS)
    polyhedron = read_polyhedron(fields["polyhedron"])
    _, facts = check_description(polyhedron, fields, proof.fields("cone")["cone"])
    return f"T{polyhedron.title[1:]} {facts}."
