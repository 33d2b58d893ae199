"""VIPR's constraints, and the rules by which one follows from others."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from ..rationals import Rational

AT_MOST, EQUAL, AT_LEAST = -1, 0, 1


@dataclass(frozen=True, slots=True)
class Constraint:
    terms: Mapping[int, Rational]
    """Without zeros, so that equal left sides are equal mappings."""
    sense: int
    side: Rational

    def allows(self, activity: Rational) -> bool:
        return activity == self.side if self.sense == EQUAL else self.sense * (activity - self.side) >= 0

    def is_absurd(self) -> bool:
        return not self.terms and not self.allows(0)

    def dominates(self, other: "Constraint") -> bool:
        if self.is_absurd():
            return True
        return self.terms == other.terms and self.sense in (EQUAL, other.sense) and other.allows(self.side)


def activity(terms: Mapping[int, Rational], point: Mapping[int, Rational]) -> Rational:
    return sum(a * point[j] for j, a in terms.items() if j in point)


def is_integral(terms: Mapping[int, Rational], integers: Collection[int]) -> bool:
    """Whether the sum is an integer at every point that is integer in the integer variables."""
    return all(j in integers and a.denominator == 1 for j, a in terms.items())


def combination(parts: Iterable[tuple[Rational, Constraint]]) -> Constraint | None:
    """The sum of the constraints times their multipliers, or None if they point both ways."""
    terms: dict[int, Rational] = {}
    side: Rational = 0
    senses = set()
    for multiplier, constraint in parts:
        senses.add(constraint.sense if multiplier > 0 else -constraint.sense)
        side += multiplier * constraint.side
        for j, a in constraint.terms.items():
            terms[j] = terms.get(j, 0) + multiplier * a
    if {AT_MOST, AT_LEAST} <= senses:
        return None
    return Constraint({j: a for j, a in terms.items() if a}, sum(senses), side)


def rounded(constraint: Constraint, integers: Collection[int]) -> Constraint | None:
    """An inequality on an integral sum with its side moved inwards to an integer; None for any other."""
    if constraint.sense == EQUAL or not is_integral(constraint.terms, integers):
        return None
    side = math.ceil(constraint.side) if constraint.sense == AT_LEAST else math.floor(constraint.side)
    return Constraint(constraint.terms, constraint.sense, side)


def is_split(first: Constraint, second: Constraint, integers: Collection[int]) -> bool:
    """Whether the two are a·x <= k and a·x >= k + 1, in either order, with a·x integral and k an integer."""
    below, above = (first, second) if first.sense == AT_MOST else (second, first)
    return (
        (below.sense, above.sense) == (AT_MOST, AT_LEAST)
        and below.terms == above.terms
        and is_integral(below.terms, integers)
        and below.side.denominator == 1
        and above.side == below.side + 1
    )
