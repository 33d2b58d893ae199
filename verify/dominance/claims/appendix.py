"""The appendix on convex analysis. It recalls textbook facts about all convex sets, two of them wrongly."""

import random

from facets import Constraints, Equation, Generators, certify_hull, hull
from facets.linear_algebra import independent_rows
from verify.claims.definition import Finding, Untestable, claim

_RECALLED = {
    "Property": (18, 24, 39, 48, 49, 56),
    "Corollary": (9, 19, 25, 38, 53, 57),
    "Theorem": (21, 37, 40, 44),
    "Lemma": (32, 34, 55),
}
UNTESTABLE = [
    Untestable(
        f"Falq, {kind} CA.{number}",
        "A textbook fact about arbitrary sets of real points, without a formula or a figure to recompute.",
    )
    for kind, numbers in _RECALLED.items()
    for number in numbers
]


@claim(
    "disjoint-affine-sets-as-printed",
    source="Falq, Property CA.8",
    expect="refuted",
    corrected_by="meeting-affine-sets",
)
def disjoint_affine_sets_are_parallel() -> Finding:
    """If two affine sets are disjoint, the direction of one contains that of the other. (An oversight.)"""
    first = [Equation((0, 1, 0), 0), Equation((0, 0, 1), 0)]
    second = [Equation((1, 0, 0), 0), Equation((0, 0, 1), 1)]
    both, lines = (
        hull(Constraints([], first + second)),
        [hull(Constraints([], each)).lines for each in (first, second)],
    )
    directions = [tuple(map(int, line)) for each in lines for line in each]
    nested = len(independent_rows(directions)) == max(map(len, lines))
    return Finding(
        both.dimension >= 0 or nested, "the skew lines y = z = 0 and x = 0, z = 1", [certify_hull(both)]
    )


@claim(
    "meeting-affine-sets",
    source="Falq, Property CA.8, corrected",
    cases=range(5),
    full_cases=range(50),
    evidence="sampled",
)
def directions_of_meeting_sets_intersect(seed: int) -> bool:
    """Only its other half holds: if two affine sets meet, the direction of their intersection is the
    intersection of their directions."""
    draw = random.Random(seed).randint
    rows = [[draw(-1, 1) for _ in range(4)] for _ in range(3)]
    equations = [Equation(row, sum(row)) for row in rows]
    first, second, both = (hull(Constraints([], each)) for each in (equations[:1], equations[1:], equations))
    spanned = len(independent_rows([tuple(map(int, line)) for line in (*first.lines, *second.lines)]))
    return both.dimension == first.dimension + second.dimension - spanned


@claim(
    "extreme-images-as-printed", source="Falq, Lemma CA.51", expect="refuted", corrected_by="extreme-images"
)
def extreme_points_are_images() -> Finding:
    """Each extreme point of the affine image of a convex set is the image of an extreme point. (An oversight:
    a set that holds a line has no extreme point.)"""
    line, image = hull(Generators([(0, 0)], lines=[(0, 1)])), hull(Generators([(0,)]))
    holds = bool(image.lines) or not line.lines
    return Finding(
        holds, "the line x = 0, which (x, y) ↦ x maps to one point", [certify_hull(line), certify_hull(image)]
    )


@claim(
    "extreme-images",
    source="Falq, Lemma CA.51, for polytopes",
    cases=range(3),
    full_cases=range(30),
    evidence="sampled",
)
def vertices_are_images(seed: int) -> bool:
    """For a polytope, an affine image has no larger dimension, and each of its vertices is the image of a
    vertex. Under a bijection the vertices correspond."""
    draw = random.Random(seed).randint
    points = [tuple(draw(0, 3) for _ in range(3)) for _ in range(7)]
    a, b, c = draw(-2, 2), draw(-2, 2), draw(0, 1)
    mapped = {(x, y, z): (x + a * y + 1, y + b * z, c * z) for x, y, z in points}
    before, after = hull(Generators(points)), hull(Generators(mapped.values()))
    images = {image for point, image in mapped.items() if point in before.vertices}
    return after.dimension <= before.dimension and (
        set(after.vertices) == images if c else set(after.vertices) <= images
    )
