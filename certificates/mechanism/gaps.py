"""Gaps: open intervals that the mean of a deterministic rule's precedences cannot enter."""

import math
from bisect import bisect_right
from collections.abc import Sequence

from ..lp import Program
from ..rationals import Rational, primitive
from ..reading import Node
from .program import Orders

Gap = tuple[Rational, Rational, Node]


def _subset_sums(parts: Sequence[int], node: Node) -> list[int]:
    sums, bits = {0}, sum(parts).bit_length()
    for part in parts:
        node.hold(2 * len(sums), bits, "subset sums")
        node.spend("steps", len(sums) * (1 + bits // 64), "steps to check the gaps")
        sums |= {total + part for total in sums}
        node.within("points", len(sums), "subset sums")
    return sorted(sums)


def _check_gaps(chances: Sequence[Rational], gaps: Sequence[Gap], place: Node) -> None:
    """No set of the chances has a share of their total that is strictly between the ends of a gap."""
    parts = sorted(primitive(chances))
    whole, some, rest = sum(parts), _subset_sums(parts[::2], place), _subset_sums(parts[1::2], place)
    each = len(some) * len(rest).bit_length() * (1 + whole.bit_length() // 64)
    place.spend("steps", len(gaps) * each, "steps to check the gaps")
    for below, above, node in gaps:
        low, high = math.floor(below * whole), math.ceil(above * whole)
        for total in some:
            position = bisect_right(rest, low - total)
            if position < len(rest) and total + rest[position] < high:
                node.reject("a set of profiles has its share inside the gap")


def add_gaps(program: Program, orders: Orders, gaps: Node) -> None:
    """For each gap, a binary variable that says on which side of it the precedence lies."""
    distribution, keys = orders.distribution, list(orders.positions)
    profiles = math.prod(distribution.counts)
    gaps.within("dimension", profiles, "type profiles")
    distribution.require_few_profiles(gaps)
    by_variable: dict[int, list[Gap]] = {}
    for gap in gaps.items():
        fields = gap.fields("variable", "below", "above")
        variable = fields["variable"].index(len(keys))
        below, above = fields["below"].rational(), fields["above"].rational()
        if not 0 <= below < above <= 1:
            gap.reject("it is not an interval between 0 and 1")
        by_variable.setdefault(variable, []).append((below, above, gap))
        side = program.add_variable(0, 1, integer=True)
        program.add_row({variable: 1, side: below - 1}, upper=below)
        program.add_row({variable: 1, side: -above}, lower=0)
    gaps.spend("steps", len(by_variable) * profiles * len(distribution.names), "steps to check the gaps")
    for variable, own_gaps in by_variable.items():
        j, k, (a, b) = keys[variable]
        # Where both types give these profiles a chance, their two beliefs are proportional.
        chances = [chance for t, chance in distribution.belief(j, a, a) if chance and t[k] == b]
        chances = chances or [chance for t, chance in distribution.belief(k, b, b) if chance and t[j] == a]
        _check_gaps(chances, own_gaps, gaps)
