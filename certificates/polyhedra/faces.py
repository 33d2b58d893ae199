"""Rules about one face of a cone. A set of rows is a pattern: "0110" holds the second and third of four."""

from collections.abc import Sequence
from itertools import compress
from operator import mul
from typing import TypeVar

from ..elimination import has_rank, rank
from ..rationals import Vector, primitive
from ..reading import Node
from .statement import Row

Item = TypeVar("Item")


def slacks(rows: Sequence[Row], normal: Vector) -> list[int]:
    """The products with the rows, all scaled by one positive number."""
    scaled = primitive(normal)
    return [sum(map(mul, row, scaled)) for row in rows]


def tight_rows(rows: Sequence[Row], normal: Vector, place: Node) -> str:
    """No slack is negative. Returns the rows on which it is zero."""
    values = slacks(rows, normal)
    if min(values, default=0) < 0:
        place.reject(f"it has negative slack on row {values.index(min(values))} of the polyhedron")
    return "".join(["0" if value else "1" for value in values])


def chosen(items: Sequence[Item], pattern: str) -> list[Item]:
    return list(compress(items, map("1".__eq__, pattern)))


def rank_of(rows: Sequence[Row]) -> int:
    return len(rows[0]) if rows and has_rank(rows, len(rows[0])) else rank(rows)


def facet_rows(rows: Sequence[Row], cone_rank: int, normal: Vector, place: Node) -> str:
    """The normal is valid, is not tight everywhere, and its tight rows have rank one below the cone's."""
    tight = tight_rows(rows, normal, place)
    if "0" not in tight:
        place.reject("it is tight on every row, so it defines no facet")
    if not has_rank(chosen(rows, tight), cone_rank - 1):
        place.reject(f"its tight rows have rank below {cone_rank - 1}, so its face is too small")
    return tight


def check_null_space(rows: Sequence[Row], basis: Sequence[Vector], width: int, place: Node) -> None:
    """The vectors are a basis of all that is orthogonal to the rows."""
    for position, vector in enumerate(basis):
        if any(slacks(rows, vector)):
            place.reject(f"entry {position} has a slack that is not zero")
    if not has_rank([primitive(vector) for vector in basis], len(basis)):
        place.reject("the entries are linearly dependent")
    if not has_rank(rows, width - len(basis)):
        place.reject("an entry is missing: these do not span the whole space")


def holders(patterns: Sequence[str], size: int) -> list[int]:
    """For each of `size` rows, the patterns that hold it, as bits with the first pattern leading."""
    text = "".join(patterns)
    return [int(text[row::size] or "0", 2) for row in range(size)]
