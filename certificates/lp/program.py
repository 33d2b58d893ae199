"""A mixed-integer program as the checker holds it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ..rationals import Rational
from ..reading import Node

Terms = Mapping[int, Rational] | Iterable[tuple[int, Rational]]


@dataclass(frozen=True)
class Row:
    """lower <= sum of terms[j] * x[j] <= upper. None is a missing side."""

    terms: Mapping[int, Rational]
    lower: Rational | None = None
    upper: Rational | None = None


def collected(terms: Terms) -> dict[int, Rational]:
    """Terms on the same variable add up, and zeros are dropped."""
    sums: dict[int, Rational] = {}
    for position, coefficient in terms.items() if isinstance(terms, Mapping) else terms:
        sums[position] = sums[position] + coefficient if position in sums else coefficient
    return {position: coefficient for position, coefficient in sums.items() if coefficient}


class Program:
    """Variables and rows are known by their positions, which count from 0 in the order of adding."""

    def __init__(self) -> None:
        self.lower: list[Rational | None] = []
        self.upper: list[Rational | None] = []
        self.integer: list[bool] = []
        self.rows: list[Row] = []
        self.objective: dict[int, Rational] = {}
        self.constant: Rational = 0
        self.sign = 1  # sign * objective is minimised

    def add_variable(
        self, lower: Rational | None = 0, upper: Rational | None = None, *, integer: bool = False
    ) -> int:
        self.lower.append(lower)
        self.upper.append(upper)
        self.integer.append(integer)
        return len(self.integer) - 1

    def add_row(self, terms: Terms, lower: Rational | None = None, upper: Rational | None = None) -> int:
        self.rows.append(Row(collected(terms), lower, upper))
        return len(self.rows) - 1

    def minimise(self, terms: Terms, constant: Rational = 0) -> None:
        self.objective, self.constant, self.sign = collected(terms), constant, 1

    def maximise(self, terms: Terms, constant: Rational = 0) -> None:
        self.objective, self.constant, self.sign = collected(terms), constant, -1


def read_sparse(node: Node, size: int) -> dict[int, Rational]:
    """The entries of a vector of `size` entries, from {"indices": [...], "values": [...]}."""
    fields = node.fields("indices", "values")
    indices = fields["indices"].indices(size)
    return dict(zip(indices, fields["values"].vector(len(indices)), strict=True))
