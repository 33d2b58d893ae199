"""Integral parallelepipeds that lie in a polyhedron and hold all of its integer points."""

from ..integer_cone.branching import cells, read_polyhedron
from ..integer_cone.combinations import read_parallelepiped
from ..reading import Node


def check(statement: Node, proof: Node) -> str:
    fields, parts = statement.fields("polyhedron", "parallelepipeds"), proof.fields("partition", "normals")
    polyhedron = read_polyhedron(fields["polyhedron"])
    kept = cells(polyhedron, parts["partition"])
    listed, normals = fields["parallelepipeds"].items(len(kept)), parts["normals"].items(len(kept))
    for node, basis, rows in zip(listed, normals, kept, strict=True):
        parallelepiped = read_parallelepiped(node, polyhedron.dimension)
        parallelepiped.require_within(polyhedron)
        if not set(parallelepiped.inequalities(basis).rows) <= set(rows):
            node.reject("one of its inequalities is not a row of its cell")
    return (
        f"{len(kept)} integral parallelepipeds lie in a polyhedron in dimension {polyhedron.dimension} "
        "and hold all of its integer points."
    )
