"""Gaussian elimination in integers, for ranks."""

import math
import struct
from collections.abc import Iterable, Sequence

from .rationals import Rational, primitive

_PRIME = 1_000_003
_FIELD = 64  # bits for one entry of a packed row: room for 2^24 additions of a product of two residues


class Span:
    """A linear space that grows by one vector at a time, kept as rows in echelon form."""

    def __init__(self, vectors: Iterable[Sequence[Rational]] = ()) -> None:
        # By pivot column. Each row is positive there, and zero in the pivot columns of the rows before it.
        self.rows: dict[int, tuple[int, ...]] = {}
        for vector in vectors:
            if self.add(vector) and len(self.rows) == len(vector):
                break

    @property
    def rank(self) -> int:
        return len(self.rows)

    def remainder(self, vector: Sequence[Rational]) -> tuple[int, ...]:
        """Equal for two vectors exactly when, up to the space, one is a positive multiple of the other."""
        rest = primitive(vector)
        for column, row in self.rows.items():
            if rest[column]:
                rest = combination(row[column], rest, rest[column], row)
        return rest

    def add(self, vector: Sequence[Rational]) -> bool:
        """Take the vector in, and say whether it was independent of the space."""
        rest = self.remainder(vector)
        for column, entry in enumerate(rest):
            if entry:
                self.rows[column] = rest if entry > 0 else tuple(-value for value in rest)
                return True
        return False


def combination(a: int, first: Sequence[int], b: int, second: Sequence[int]) -> tuple[int, ...]:
    """`a first - b second`, divided by the greatest common divisor of its entries."""
    entries = [a * x - b * y for x, y in zip(first, second, strict=True)]
    divisor = math.gcd(*entries)
    return tuple([entry // divisor for entry in entries] if divisor > 1 else entries)


def rank(vectors: Iterable[Sequence[Rational]]) -> int:
    return Span(vectors).rank


def _packed(row: Sequence[int]) -> int:
    """The residues of the entries side by side, with the first in the lowest bits."""
    return int.from_bytes(struct.pack(f"<{len(row)}Q", *[entry % _PRIME for entry in row]), "little")


def has_rank(rows: Sequence[tuple[int, ...]], wanted: int) -> bool:
    """Whether at least `wanted` of the rows are independent.

    Rows that are independent modulo a prime are independent, and that is much quicker to see: a row is
    packed into one long integer, so one addition eliminates a whole row. Otherwise the exact rank decides.
    """
    pivots: list[tuple[int, int, int]] = []
    field = (1 << _FIELD) - 1
    # A scattered order meets independent rows sooner than a sorted one.
    for row in sorted(rows, key=hash) if len(rows) > 2 * wanted else rows:
        if len(pivots) >= wanted or wanted >= 2**24:
            break
        packed = _packed(row)
        for shift, inverse, pivot_row in pivots:
            packed += -(packed >> shift & field) * inverse % _PRIME * pivot_row
        rest = struct.unpack(f"<{len(row)}Q", packed.to_bytes(_FIELD // 8 * len(row), "little"))
        for column, entry in enumerate(rest):
            if entry % _PRIME:
                pivots.append((_FIELD * column, pow(entry, -1, _PRIME), _packed(rest)))
                break
    return len(pivots) >= wanted or rank(rows) >= wanted
