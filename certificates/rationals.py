"""Rationals as the format writes them: "-7/3", in lowest terms, of any length."""

import math
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction

Rational = int | Fraction
Vector = tuple[Rational, ...]

_CANONICAL = re.compile(r"(0|-?[1-9][0-9]*)(?:/([1-9][0-9]*))?")
_SHORT = 600  # below the lowest cap that Python may put on conversions between int and str


def integer_from_text(digits: str) -> int:
    """Long text is read by halves, because Python's own conversions take quadratic time."""
    if len(digits) < _SHORT:
        return int(digits)
    half = len(digits) // 2
    high, low = integer_from_text(digits[:-half]), integer_from_text(digits[-half:])
    shifted: int = high * 10**half
    return shifted - low if digits.startswith("-") else shifted + low


def rational_from_text(text: str) -> Rational | None:
    """The value (an int when it is whole), or None unless `text` is its one canonical spelling."""
    match = _CANONICAL.fullmatch(text)
    if match is None:
        return None
    numerator = integer_from_text(match[1])
    if match[2] is None:
        return numerator
    denominator = integer_from_text(match[2])
    value = Fraction(numerator, denominator)
    return value if value.denominator == denominator > 1 else None


def _integer_to_text(value: int) -> str:
    return str(value if value.bit_length() < 3 * _SHORT else Decimal(int(value)))


def rational_to_text(value: Rational) -> str:
    text = _integer_to_text(value.numerator)
    return text if value.denominator == 1 else f"{text}/{_integer_to_text(value.denominator)}"


def vector_to_text(values: Iterable[Rational]) -> list[str]:
    return [rational_to_text(value) for value in values]


def dot(left: Iterable[Rational], right: Iterable[Rational]) -> Rational:
    return sum(a * b for a, b in zip(left, right, strict=True) if a and b)


def primitive(values: Iterable[Rational]) -> tuple[int, ...]:
    """The positive multiple of a vector whose entries are integers with no common factor."""
    entries = tuple(values)
    integers = [entry.numerator for entry in entries]
    if (scale := math.lcm(*[entry.denominator for entry in entries])) > 1:
        integers = [entry.numerator * (scale // entry.denominator) for entry in entries]
    divisor = math.gcd(*integers)
    return tuple([integer // divisor for integer in integers] if divisor > 1 else integers)


@contextmanager
def long_integers() -> Iterator[None]:
    """Let messages quote integers past Python's 4,300 digits; our own limit on digits applies instead."""
    previous = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(previous)
