"""The lower bound: every purchase of bins that costs less is too small."""

import math
from fractions import Fraction
from operator import le, mul

from ..rationals import Rational, primitive
from ..reading import Node
from .instance import Instance
from .knapsack import patterns_worth
from .shortage import Family, check_shortage
from .slices import Point, Row, at_least, integer_points, integers


def _coprime_integers(values: list[Rational], place: Node) -> Point:
    denominator = 1
    for value in values:
        denominator = math.lcm(denominator, value.denominator)
        place.within("digits", denominator.bit_length() // 4, "digits of a common denominator")
    return primitive(values)


def _counted_items(instance: Instance, node: Node) -> tuple[Point, Point, list[int]]:
    """Whole sizes, demands and capacities for the items whose sizes are listed.

    Items of one size are interchangeable, and leaving items out cannot make a packing dearer.
    """
    listed = list(node.vector())
    totals = dict.fromkeys(instance.sizes, 0)
    for size, demand in zip(instance.sizes, instance.demands, strict=True):
        totals[size] += demand
    if len(set(listed)) != len(listed):
        node.reject("a size is repeated")
    if any(size not in totals for size in listed):
        node.reject("a size is not that of an item")
    sizes = _coprime_integers(listed, node)
    scale = Fraction(sizes[0], listed[0]) if listed else 1
    capacities = [math.floor(capacity * scale) for capacity in instance.capacities]
    return sizes, tuple(totals[size] for size in listed), capacities


def _valuation_row(valuation: Node, sizes: Point, demands: Point, families: list[Family]) -> Row:
    """No bin holds more than the allowance of its type, so the allowances must cover all items' worth."""
    fields = valuation.fields("prices", "allowances", "searches")
    prices, allowances = integers(fields["prices"], len(sizes)), integers(fields["allowances"], len(families))
    for family, allowance, search in zip(
        families, allowances, fields["searches"].items(len(families)), strict=True
    ):
        if found := patterns_worth(allowance + 1, prices, sizes, *family, search):
            search.reject(f"the pattern {found[0]} is worth more than the allowance {allowance}")
    return at_least(allowances, sum(map(mul, prices, demands)))


def check_bound(instance: Instance, bound: Rational, proof: dict[str, Node]) -> None:
    sizes, demands, capacities = _counted_items(instance, proof["sizes"])
    families = [
        Family(capacity, (0,) * len(sizes), tuple(map(min, demands, [capacity // size for size in sizes])))
        for capacity in capacities
    ]
    rows = [_valuation_row(valuation, sizes, demands, families) for valuation in proof["valuations"].items()]
    too_few = []
    for shortage in proof["shortages"].items():
        fields = shortage.fields("bins", "steps")
        too_few.append(integers(fields["bins"], len(families)))
        check_shortage(sizes, demands, families, too_few[-1], fields["steps"])
    # Without its empty bins, a packing has no more bins of a type than there are items that fit one.
    most = tuple(
        sum(demand for size, demand in zip(sizes, demands, strict=True) if size <= capacity)
        for capacity in capacities
    )
    *costs, ceiling = _coprime_integers([*instance.costs, bound], proof["purchases"])
    for purchase in integer_points((0,) * len(most), most, [*rows, (costs, ceiling - 1)], proof["purchases"]):
        if not any(all(map(le, purchase, bins)) for bins in too_few):
            proof["purchases"].reject(f"the bins {list(purchase)} cost less, and no shortage rules them out")
