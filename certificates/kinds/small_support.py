"""A combination of a polyhedron's integer points, rewritten with at most 2^d of them."""

from ..integer_cone.branching import read_polyhedron
from ..integer_cone.combinations import read_combination, require_same_totals
from ..reading import Node


def check(statement: Node, proof: Node) -> str:
    fields = statement.fields("polyhedron", "given", "rewritten")
    proof.fields()
    polyhedron = read_polyhedron(fields["polyhedron"])
    given, rewritten = (read_combination(fields[name], polyhedron) for name in ("given", "rewritten"))
    require_same_totals(given, rewritten, polyhedron.dimension, fields["rewritten"])
    if len(rewritten) > 2**polyhedron.dimension:
        fields["rewritten"].reject(f"{len(rewritten)} points are more than 2^{polyhedron.dimension}")
    return (
        f"A combination of {len(given)} integer points of a polyhedron in dimension {polyhedron.dimension} "
        f"equals one of {len(rewritten)} of its integer points, with the same total weight."
    )
