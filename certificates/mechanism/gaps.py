"""Gaps: open intervals that the mean of a deterministic rule's precedences cannot enter."""

import math
from bisect import bisect_right
from collections.abc import Sequence

from ..lp import Program
from ..rationals import Rational, primitive
from ..reading import Node
from .program import Orders


def _subset_sums(parts: Sequence[int], node: Node) -> list[int]:
    sums = {0}
    for part in parts:
        sums |= {total + part for total in sums}
        node.within("points", len(sums), "subset sums")
    return sorted(sums)


def _check_gap(chances: Sequence[Rational], below: Rational, above: Rational, node: Node) -> None:
    """No set of the chances has a share of their total that is strictly between `below` and `above`."""
    parts = sorted(primitive(chances))
    low, high = math.floor(below * sum(parts)), above * sum(parts)
    rest = _subset_sums(parts[1::2], node)
    for total in _subset_sums(parts[::2], node):
        position = bisect_right(rest, low - total)
        if position < len(rest) and total + rest[position] < high:
            node.reject("a set of profiles has its share inside the gap")


def add_gaps(program: Program, orders: Orders, gaps: Node) -> None:
    """For each gap, a binary variable that says on which side of it the precedence lies."""
    distribution, keys = orders.distribution, list(orders.positions)
    gaps.within("dimension", math.prod(distribution.counts), "type profiles")
    for gap in gaps.items():
        fields = gap.fields("variable", "below", "above")
        variable = fields["variable"].index(len(keys))
        below, above = fields["below"].rational(), fields["above"].rational()
        if not 0 <= below < above <= 1:
            gap.reject("it is not an interval between 0 and 1")
        j, k, (a, b) = keys[variable]
        # Where both types give these profiles a chance, their two beliefs are proportional.
        chances = [chance for t, chance in distribution.belief(j, a, a) if chance and t[k] == b]
        chances = chances or [chance for t, chance in distribution.belief(k, b, b) if chance and t[j] == a]
        _check_gap(chances, below, above, gap)
        side = program.add_variable(0, 1, integer=True)
        program.add_row({variable: 1, side: below - 1}, upper=below)
        program.add_row({variable: 1, side: -above}, lower=0)
