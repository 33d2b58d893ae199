"""A branch-and-bound tree: integer splits cover every integer point, and each leaf bounds its part."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..long_numbers import common_denominator
from ..rationals import Rational
from ..reading import Node
from .program import Program, Row, read_sparse


@dataclass(frozen=True)
class ScaledRow:
    """lower <= (sum of terms[j] * x[j]) / scale <= upper, where the terms are integers."""

    terms: Mapping[int, Rational]
    scale: int
    lower: Rational | None
    upper: Rational | None


def scaled(row: Row, place: Node) -> ScaledRow:
    if set(map(type, row.terms.values())) == {int}:
        return ScaledRow(row.terms, 1, row.lower, row.upper)
    scale = common_denominator((a.denominator for a in row.terms.values()), place)
    place.hold(len(row.terms), scale.bit_length(), "a row over its common denominator")
    terms = {j: a.numerator * (scale // a.denominator) for j, a in row.terms.items()}
    return ScaledRow(terms, scale, row.lower, row.upper)


def _read_split(node: Node, integer: Sequence[bool]) -> tuple[ScaledRow, ScaledRow]:
    """The sides a·x <= k and a·x >= k + 1. No integer point lies between them."""
    fields = node.fields("split", "at")
    terms = read_sparse(fields["split"], len(integer))
    for j, a in terms.items():
        if not integer[j]:
            node.reject(f"the split uses variable {j}, which is continuous")
        if not isinstance(a, int):
            node.reject(f"the split has the coefficient {a}, which is not an integer")
    at = fields["at"].integer()
    return ScaledRow(terms, 1, None, at), ScaledRow(terms, 1, at + 1, None)


def _least(factor: Rational, lower: Rational | None, upper: Rational | None) -> Rational | None:
    """The side at which factor * t is least for lower <= t <= upper, or None if that side is missing."""
    return lower if factor > 0 else upper


def _leaf_bound(
    program: Program, cost: ScaledRow, weight: int, used: Sequence[tuple[Rational, ScaledRow]], leaf: Node
) -> Rational:
    """A lower bound on weight * cost, which equals (the rows times their multipliers) + (a remainder).

    The rows are bounded by their sides, and the remainder by the bounds of the variables.
    """
    scale = common_denominator([cost.scale, *(y.denominator * row.scale for y, row in used)], leaf)
    leaf.hold(len(program.integer), scale.bit_length(), "the sum of the rows")
    steps = (len(cost.terms) if weight else 0) + sum(len(row.terms) for _, row in used)
    leaf.spend("steps", steps, "steps to check the leaves")
    factor = weight * (scale // cost.scale)
    remainder = {j: factor * c for j, c in cost.terms.items()} if weight else {}
    total: Rational = 0
    for y, row in used:
        side = _least(y, row.lower, row.upper)
        if side is None:
            leaf.reject(f"the multiplier {y} has the wrong sign: its row lacks that side")
        factor = y.numerator * (scale // (y.denominator * row.scale))
        total += factor * row.scale * side
        for j, a in row.terms.items():
            remainder[j] = remainder.get(j, 0) - factor * a
    for j, rest in remainder.items():
        if rest:
            side = _least(rest, program.lower[j], program.upper[j])
            if side is None:
                leaf.reject(
                    f"variable {j} keeps the coefficient {Fraction(rest, scale)} and lacks that bound"
                )
            total += rest * side
    return Fraction(total, scale)


def check_tree(program: Program, rows: Sequence[ScaledRow], tree: Node) -> Rational | None:
    """A lower bound on sign * objective (less its constant), or None if there is no feasible point.

    The nodes are listed in preorder: a split, then the subtree of its <= side, then that of its >= side.
    """
    cost = scaled(Row({j: program.sign * c for j, c in program.objective.items()}), tree)
    ranges = [*zip(program.lower, program.upper, strict=True), *((row.lower, row.upper) for row in rows)]
    crossed = any(lower is not None and upper is not None and lower > upper for lower, upper in ranges)
    bounds = []
    path: list[ScaledRow] = []
    waiting: list[tuple[int, list[ScaledRow]]] = [(0, [])]  # a subtree's place: its parent's depth, its side
    for node in tree.items():
        if not waiting:
            node.reject("the tree is complete before this node")
        depth, side = waiting.pop()
        path[depth:] = side
        if node.has("split"):
            at_most, at_least = _read_split(node, program.integer)
            waiting += [(len(path), [at_least]), (len(path), [at_most])]
            continue
        fields = node.fields("weight", optional=("rows", "splits"))
        weight = fields["weight"].integer(least=0)
        used = [
            (y, source[i])
            for key, source in (("rows", rows), ("splits", path))
            if key in fields
            for i, y in read_sparse(fields[key], len(source)).items()
            if y
        ]
        bound = _leaf_bound(program, cost, weight, used, node)
        if weight:
            bounds.append(Fraction(bound, weight))
        elif bound <= 0 and not crossed:
            node.reject(f"the multipliers give 0 >= {bound}, which is no contradiction")
    if waiting:
        tree.reject("the tree ends before every side of every split has a leaf")
    return min(bounds, default=None)
