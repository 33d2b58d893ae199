"""Integer points of a polytope in few dimensions, by slicing along lattice-reduced directions (Lenstra).

The work depends on the number of digits in the rows, and not on the number of points in the box.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from certificates.rationals import rational_to_text, vector_to_text
from facets.deadline import Deadline

from .model import Point, Step, inner, sparse_text
from .simplex import Array, Simplex, exact_array

Row = tuple[Sequence[int], int]
"""The inequality coefficients · x ≤ limit."""

_FEW_LEVELS = 3  # with more slices than this it pays to look for a thinner direction


def at_least(coefficients: Sequence[int], limit: int) -> Row:
    return [-entry for entry in coefficients], -limit


@dataclass(frozen=True)
class _Optimum:
    """The maximum of an LP (None if it is infeasible), and the row multipliers that prove it."""

    value: Fraction | None
    multipliers: dict[int, int]
    scale: int

    def refutation(self, opposite_row: int) -> Step:
        """The step for the part in which that row asks for more than the maximum."""
        extra = {} if self.value is None else {opposite_row: self.scale}
        multipliers = self.multipliers | extra
        divisor = math.gcd(*multipliers.values())
        return {"empty": sparse_text(sorted((row, value // divisor) for row, value in multipliers.items()))}


@dataclass(frozen=True)
class Polytope:
    """Its rows are in the checker's order: upper bounds, lower bounds, then the others."""

    rows: Array
    limits: Array
    deadline: Deadline | None

    @staticmethod
    def box(low: Sequence[int], high: Sequence[int], deadline: Deadline | None) -> "Polytope":
        units = np.identity(len(low), dtype=object)
        return Polytope(np.concatenate([units, -units]), exact_array([*high, *(-b for b in low)]), deadline)

    def cut(self, *rows: Row) -> "Polytope":
        added = exact_array([list(coefficients) for coefficients, _ in rows])
        limits = np.concatenate([self.limits, exact_array([limit for _, limit in rows])])
        return Polytope(np.concatenate([self.rows, added]), limits, self.deadline)

    def _maximise(self, objective: Sequence[int]) -> _Optimum:
        # The dual program has one row for each coordinate, and the box gives it a first basis.
        basis = [axis + len(objective) * (entry < 0) for axis, entry in enumerate(objective)]
        dual = Simplex(self.rows, self.limits, objective, basis)
        if (ray := dual.solve(self.deadline)) is not None:
            return _Optimum(None, ray, 0)
        value = Fraction(self.limits[dual.basis] @ dual.values, dual.scale)
        return _Optimum(value, dict(zip(dual.basis, dual.values, strict=True)), dual.scale)

    def ceiling(self, objective: Sequence[int]) -> int | None:
        """The LP maximum rounded down, or None if the polytope is empty."""
        value = self._maximise(objective).value
        return None if value is None else math.floor(value)

    def _reduced(self, basis: Array, directions: Array) -> tuple[Array, Array]:
        """A lattice basis that is short when each row is measured by its range here, and its dual basis.

        The last dual vector is then nearly a thinnest direction.
        """
        from flint import fmpz_mat

        widths = [
            limit + (self.ceiling(-row) or 0) + 1 for row, limit in zip(self.rows, self.limits, strict=True)
        ]
        widest = max(widths) << 8
        weights = exact_array([widest // max(width, 1) for width in widths])
        _, change = fmpz_mat((basis @ self.rows.T * weights).tolist()).lll(transform=True)
        forward, backward = (
            exact_array([[int(entry) for entry in row] for row in matrix.tolist()])
            for matrix in (change, change.inv().numer_denom()[0].transpose())
        )
        return forward @ basis, backward @ directions

    def _points(
        self,
        basis: Array,
        directions: Array,
        origin: Array,
        objective: Sequence[int],
        steps: list[Step] | None,
    ) -> Iterator[Point]:
        """The points of origin + the lattice of `basis`. `directions` give their coordinates in that basis."""
        if len(basis) == 0:
            if steps is not None:
                steps.append({"point": vector_to_text(origin)})
            yield tuple(origin)
            return
        for may_reduce in (len(basis) > 1, False):
            direction = directions[-1]
            top = self._maximise(direction)
            if top.value is None:
                if steps is not None:
                    steps.append(top.refutation(len(self.rows)))
                return
            bottom = self._maximise(-direction)
            first, last = -math.floor(bottom.value or 0), math.floor(top.value)
            if not may_reduce or last - first < _FEW_LEVELS:
                break
            basis, directions = self._reduced(basis, directions)
        levels: Iterable[int] = range(first, last + 1)
        if steps is not None:
            span = {"from": rational_to_text(first), "to": rational_to_text(last)}
            steps.append({"slice": vector_to_text(direction)} | span)
            steps += [bottom.refutation(len(self.rows)), top.refutation(len(self.rows))]
        elif len(basis) > 1:
            levels = _from_the_middle(first, last)
        elif inner(objective, basis[-1]) > 0:
            levels = range(last, first - 1, -1)
        for level in levels:
            part = self.cut((direction, level), at_least(direction, level))
            moved = origin + (level - direction @ origin) * basis[-1]
            yield from part._points(basis[:-1], directions[:-1], moved, objective, steps)

    def points(self, steps: list[Step] | None = None, objective: Sequence[int] = ()) -> Iterator[Point]:
        """Every integer point. When they are exhausted, `steps` holds the proof that there are no others.

        Without a proof, each line of points starts at the end that `objective` prefers.
        """
        units = np.identity(self.rows.shape[1], dtype=object)
        return self._points(units, units, 0 * units[0], objective, steps)

    def improving(
        self, objective: Sequence[int], need: int, accept: Callable[[Point], bool] | None = None
    ) -> Iterator[Point]:
        """Ever better integer points with objective at least `need`. The last is optimal."""
        top = self.ceiling(objective)
        if top is None:
            return
        # The optimum is at most `top - empty`. Its distance from `top` is bisected first in its number of
        # digits, and then in its value; every other try of the second kind asks for any improvement at all.
        empty, distance, greedy = 0, top - need, True
        while empty <= distance:
            if not greedy:
                far = distance > 4 * empty + 4
                tried = math.isqrt((empty + 1) * distance) if far else (empty + distance) // 2
            else:
                tried = distance
            region = self.cut(at_least(objective, top - tried))
            point = next(filter(accept or _anything, region.points(objective=objective)), None)
            if point is None:
                empty = tried + 1
            else:
                distance = top - inner(objective, point) - 1
                yield point
            greedy = not greedy and distance <= 4 * empty + 4


def _anything(_: Point) -> bool:
    return True


def _from_the_middle(first: int, last: int) -> Iterator[int]:
    """The middle slices are the widest, so they are the likeliest to hold a point."""
    middle = (first + last) // 2
    for offset in range(last - first + 1):
        yield middle + (offset + 1) // 2 if offset % 2 else middle - offset // 2
