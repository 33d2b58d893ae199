"""All integer points of a polytope, from a proof that cuts it into slices."""

from collections.abc import Iterator, Sequence

from ..long_numbers import limited_rank
from ..rationals import dot
from ..reading import Node
from .instance import sparse_vector

Point = tuple[int, ...]
Row = tuple[Sequence[int], int]
"""The inequality coefficients · x ≤ limit."""


def integers(node: Node, length: int) -> Point:
    return tuple(entry.integer() for entry in node.items(length))


def at_least(coefficients: Sequence[int], limit: int) -> Row:
    return [-entry for entry in coefficients], -limit


def _check_empty(node: Node, rows: list[Row], dimension: int) -> None:
    """A nonnegative combination of the rows reads 0 ≤ a negative number."""
    multipliers = sparse_vector(node, len(rows), least=1).items()
    node.spend("steps", dimension * len(multipliers), "steps to add up rows")
    for axis in range(dimension):
        if total := sum(multiplier * rows[row][0][axis] for row, multiplier in multipliers):
            node.reject(f"coordinate {axis} does not cancel: it sums to {total}")
    if (total := sum(multiplier * rows[row][1] for row, multiplier in multipliers)) >= 0:
        node.reject(f"the rows add up to 0 ≤ {total}, which is no contradiction")


def integer_points(low: Point, high: Point, further: list[Row], proof: Node) -> list[Point]:
    """The integer points between `low` and `high` that satisfy the `further` rows."""
    dimension = len(low)
    proof.within("cells", 2 * dimension * dimension, "entries in the rows of a box")
    proof.spend("steps", 2 * dimension * dimension, "steps to build the rows of boxes")
    units = [[int(axis == other) for other in range(dimension)] for axis in range(dimension)]
    steps = iter(proof.items())

    def visit(rows: list[Row], fixed: list[Point]) -> Iterator[Point]:
        step = next(steps, None) or proof.reject("the steps end before every slice is settled")
        if step.has("empty"):
            _check_empty(step.fields("empty")["empty"], rows, dimension)
        elif step.has("point"):
            point = integers(step.fields("point")["point"], dimension)
            if limited_rank(fixed, step) < dimension:
                step.reject("the slice is not a single point")
            if any(dot(coefficients, point) > limit for coefficients, limit in rows):
                step.reject("the point is outside its slice")
            yield point
        else:
            fields = step.fields("slice", "from", "to")
            direction = integers(fields["slice"], dimension)
            first, last = fields["from"].integer(), fields["to"].integer()
            yield from visit([*rows, (direction, first - 1)], fixed)
            yield from visit([*rows, at_least(direction, last + 1)], fixed)
            for level in range(first, last + 1):
                yield from visit([*rows, (direction, level), at_least(direction, level)], [*fixed, direction])

    box = [*zip(units, high, strict=True), *map(at_least, units, low)]
    points = list(visit([*box, *further], []))
    if (step := next(steps, None)) is not None:
        step.reject("this step comes after every slice is settled")
    return points
