"""Goemans and Rothvoss, section 8: a point that needs a support of 2^(d-1)."""

from facets import Generators, hull
from facets.lp import Model, solve, total

from ...claims.definition import Finding, claim
from ...integer_cone import (
    Parallelepiped,
    cover_with_parallelepipeds,
)
from ...integer_cone.trees import Point
from .cone_structure import PAPER


def _steep_points(d: int) -> list[Point]:
    k = 2 ** (d - 1)
    return [(*(1 + (at >> bit & 1) for bit in range(d - 1)), (4 * k) ** (1 + at)) for at in range(k)]


def _has_only_vertices(parallelepiped: Parallelepiped) -> bool:
    from flint import fmpz_mat

    edges = [list(edge) for edge in parallelepiped.edges]
    return not edges or all(entry in (0, 1) for entry in fmpz_mat(edges).snf().entries())


@claim(
    "steep-polytope-has-no-other-points",
    source=PAPER + "Lemma 8.1, the integer points",
    cases=range(2, 4),
    full_cases=range(2, 6),
)
def steep_polytope_has_no_other_points(d: int) -> Finding:
    """The hull of the 2^(d-1) points of section 8 has no other integer point."""
    points = _steep_points(d)
    cover = cover_with_parallelepipeds(hull(Generators(points), symmetry=False).constraints)
    # A parallelepiped with further integer points would have a volume above 1 in its own lattice.
    return Finding(
        cover.vertices == set(points) and all(map(_has_only_vertices, cover.parallelepipeds)),
        certificates=[cover.certificate],
    )


@claim("support-lower-bound", source=PAPER + "Lemma 8.1", cases=range(2, 6), full_cases=range(2, 8))
def support_lower_bound(d: int) -> Finding:
    """The sum of the 2^(d-1) points of section 8 is an integer combination of them in one way only."""
    points, model = _steep_points(d), Model()
    # Any other combination leaves a point out, as all points are positive.
    # The first coordinate bounds the weights.
    most = sum(point[0] for point in points)
    weights = [model.add_variable(integer=True, priority=at + 1) for at in range(len(points))]
    used = [model.add_variable(upper=1, integer=True) for _ in points]
    for axis in zip(*points, strict=True):
        model.add(total(entry * weight for entry, weight in zip(axis, weights, strict=True)) == sum(axis))
    for weight, flag in zip(weights, used, strict=True):
        model.add(weight <= most * flag)
    model.add(total(used) <= len(points) - 1)
    answer = solve(model, engine="exact")
    return Finding(
        answer.status == "infeasible", f"all {len(points)} points are needed", [answer.certificate]
    )
