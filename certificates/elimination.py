"""Gaussian elimination in integers, for ranks."""

from collections.abc import Iterable, Sequence

from .rationals import Rational, primitive


class Span:
    """A linear space that grows by one vector at a time, kept as rows in echelon form."""

    def __init__(self, vectors: Iterable[Sequence[Rational]] = ()) -> None:
        # Each row is zero in the pivot columns of the rows before it.
        self.rows: dict[int, tuple[int, ...]] = {}
        for vector in vectors:
            if self.add(vector) and len(self.rows) == len(vector):
                break

    @property
    def rank(self) -> int:
        return len(self.rows)

    def remainder(self, vector: Sequence[Rational]) -> tuple[int, ...]:
        """A multiple of the vector, less a member of the space: zero exactly when it lies in the space."""
        rest = primitive(vector)
        for column, row in self.rows.items():
            if factor := rest[column]:
                pivot = row[column]
                rest = primitive([pivot * a - factor * b for a, b in zip(rest, row, strict=True)])
        return rest

    def add(self, vector: Sequence[Rational]) -> bool:
        """Take the vector in, and say whether it was independent of the space."""
        rest = self.remainder(vector)
        for column, entry in enumerate(rest):
            if entry:
                self.rows[column] = rest
                return True
        return False


def rank(vectors: Iterable[Sequence[Rational]]) -> int:
    return Span(vectors).rank
