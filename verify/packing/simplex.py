"""A revised simplex method in integers, for programs with few rows that gain columns as they go."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from facets.deadline import Deadline

from .model import poll

Array = NDArray[Any]

_STALL = 20  # degenerate pivots in a row before Bland's rule takes over


def exact_array(values: Any) -> Array:
    """Python integers, which cannot overflow."""
    return np.array(values, dtype=object)


class Simplex:
    """Minimise costs · u subject to Σ u[k] columns[k] = target and u ≥ 0.

    The columns in `basis` must be the unit vectors in order, each with the sign of its entry of the target.
    `inverse`, `values` and `duals` are all multiplied by `scale`, the basis determinant, to keep them whole.
    """

    def __init__(self, columns: Array, costs: Array, target: Sequence[int], basis: list[int]) -> None:
        self.columns, self.costs, self.basis = columns, costs, basis
        self.inverse = columns[basis]
        self.values = exact_array([abs(entry) for entry in target])
        self.scale = 1

    @property
    def duals(self) -> Array:
        duals: Array = self.costs[self.basis] @ self.inverse
        return duals

    def extend(self, columns: Array, costs: Array) -> None:
        self.columns = np.concatenate([self.columns, columns])
        self.costs = np.concatenate([self.costs, costs])

    def solve(self, deadline: Deadline | None = None) -> dict[int, int] | None:
        """Pivot to an optimum and return None, or return a ray along which the cost falls without end."""
        stalled = 0
        while True:
            poll(deadline)
            reduced = self.costs * self.scale - self.columns @ self.duals
            entering = int(reduced.argmin() if stalled < _STALL else (reduced < 0).argmax())
            if reduced[entering] >= 0:
                return None
            change = self.inverse @ self.columns[entering]
            leaving = self._leaving_row(change.tolist())
            if leaving is None:
                return {entering: self.scale} | dict(zip(self.basis, -change, strict=True))
            pivot, row, value = change[leaving], self.inverse[leaving], self.values[leaving]
            self.inverse = (self.inverse * pivot - change[:, None] * row) // self.scale
            self.values = (self.values * pivot - change * value) // self.scale
            self.inverse[leaving], self.values[leaving] = row, value
            self.basis[leaving], self.scale = entering, pivot
            stalled = 0 if value else stalled + 1

    def _leaving_row(self, change: list[int]) -> int | None:
        values, best = self.values.tolist(), None
        for row, entry in enumerate(change):
            if entry > 0 and (
                best is None
                or (values[row] * change[best], self.basis[row]) < (values[best] * entry, self.basis[best])
            ):
                best = row
        return best
