"""A combination of a polyhedron's integer points, rewritten onto the vertices of parallelepipeds."""

from ..integer_cone.branching import read_polyhedron
from ..integer_cone.combinations import (
    Point,
    read_combination,
    read_parallelepiped,
    require_light,
    require_same_totals,
)
from ..reading import Node


def check(statement: Node, proof: Node) -> str:
    fields = statement.fields("polyhedron", "parallelepipeds", "given", "rewritten")
    proof.fields()
    polyhedron = read_polyhedron(fields["polyhedron"])
    dimension, place = polyhedron.dimension, fields["rewritten"]
    given, rewritten = (read_combination(fields[name], polyhedron) for name in ("given", "rewritten"))
    require_same_totals(given, rewritten, dimension, place)
    listed = [read_parallelepiped(node, dimension) for node in fields["parallelepipeds"].items()]
    for parallelepiped in listed:
        parallelepiped.require_few_vertices()
    special: set[Point] = set()
    for parallelepiped in listed:
        parallelepiped.require_within(polyhedron)
        special |= parallelepiped.vertices() & rewritten.keys()
    others = require_light(rewritten, special, 4**dimension, place)
    if len(special) > 4**dimension:
        place.reject(f"{len(special)} vertices are used, which is more than {4**dimension}")
    return (
        f"A combination of {len(given)} integer points of a polyhedron in dimension {dimension} equals one "
        f"of {len(special)} vertices of {len(listed)} integral parallelepipeds inside it and {others} of "
        "its other integer points, once each."
    )
