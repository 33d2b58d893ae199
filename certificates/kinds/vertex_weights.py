"""Weight on a point of an integral parallelepiped, moved onto its vertices."""

from ..integer_cone.branching import integers, require_inside
from ..integer_cone.combinations import (
    read_combination,
    read_parallelepiped,
    require_light,
    require_same_totals,
)
from ..reading import Node


def check(statement: Node, proof: Node) -> str:
    fields = statement.fields("dimension", "parallelepiped", "point", "weight", "rewritten")
    dimension = fields["dimension"].count(1)
    parallelepiped = read_parallelepiped(fields["parallelepiped"], dimension)
    polyhedron = parallelepiped.inequalities(proof.fields("normals")["normals"])
    point, weight = integers(fields["point"], dimension), fields["weight"].integer(least=0)
    statement.hold(dimension, weight.bit_length(), "the weighted point")
    require_inside(point, polyhedron, fields["point"])
    rewritten = read_combination(fields["rewritten"], polyhedron)
    require_same_totals({point: weight}, rewritten, dimension, fields["rewritten"])
    parallelepiped.require_few_vertices()
    others = require_light(rewritten, parallelepiped.vertices(), 2**dimension, fields["rewritten"])
    return (
        f"{weight} times a point of an integral parallelepiped in dimension {dimension} is a combination of "
        f"{len(rewritten) - others} of its vertices and {others} of its other integer points, once each."
    )
