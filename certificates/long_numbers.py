"""Limits for rules that combine many numbers, where a few long ones lengthen every result."""

import math
from collections.abc import Iterable, Sequence

from .elimination import rank
from .rationals import Rational
from .reading import Node


def longest(integers: Iterable[int]) -> int:
    """In bits."""
    return max(map(int.bit_length, integers), default=0)


def bits_of(value: Rational) -> int:
    return value.numerator.bit_length() + value.denominator.bit_length()


def common_denominator(denominators: Iterable[int], place: Node) -> int:
    common = 1
    for denominator in set(denominators):
        common = math.lcm(common, denominator)
        if common.bit_length() > 1000:
            place.within("digits", common.bit_length() * 3 // 10, "digits in a common denominator")
    return common


def require_short(numbers: Iterable[Rational], place: Node) -> int:
    """Sums of these numbers stay within the limits. Returns about how many bits such a sum has."""
    listed = list(numbers)
    bits = common_denominator((number.denominator for number in listed), place).bit_length()
    bits += longest(number.numerator for number in listed)
    place.hold(len(listed), bits, "numbers over their common denominator")
    return bits


def limited_rank(vectors: Sequence[Sequence[int]], place: Node) -> int:
    """The entries of an elimination grow about as long as a product of one entry from each vector."""
    entries = sum(map(len, vectors))
    bits = sum(longest(vector) - 1 for vector in vectors if any(vector))
    place.spend("steps", len(vectors) * entries * (1 + bits // 64) ** 2, "steps to find ranks")
    return rank(vectors)
