"""A proximal bundle method, which raises a concave function of the multipliers.

The centre, the values and the errors of the cuts are exact integers. Floating point only chooses the next
point to try, so rounding can slow the ascent but cannot make a bound wrong.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .relaxation import Relaxed

Floats = NDArray[np.float64]

_CAPACITY = 120
_LEAST_PROMISE = 0.02
"""When a step promises less than this share of the gap, branching gains more than ascending."""


def simplex_minimum(hessian: Floats, linear: Floats, weights: Floats) -> Floats:
    """Minimise w·hessian·w / 2 + linear·w over the simplex by an active set method, from `weights`."""
    size = max(float(hessian.diagonal().max()), 1e-300)
    hessian, linear = hessian / size, np.minimum(linear, 1e100 * size) / size
    support, weights = weights > 0, weights.copy()
    for _ in range(3 * len(weights) + 10):
        active = np.flatnonzero(support)
        system = np.ones((len(active) + 1,) * 2)
        system[:-1, :-1] = hessian[np.ix_(active, active)] + 1e-13 * np.eye(len(active))
        system[-1, -1] = 0
        try:
            target = np.linalg.solve(system, np.append(linear[active].min() - linear[active], 1))[:-1]
        except np.linalg.LinAlgError:
            break
        if (falling := target < 0).any():
            current = weights[active]
            fractions = current[falling] / (current[falling] - target[falling])
            weights[active] = np.maximum(current + fractions.min() * (target - current), 0)
            blocking = active[falling][fractions.argmin()]
            weights[blocking], support[blocking] = 0, False
            continue
        weights[active] = target
        gradient = hessian @ weights + linear
        entering = int(np.where(support, np.inf, gradient).argmin())
        if support[entering] or gradient[entering] >= (weights @ gradient) * (1 - 1e-6) - 1e-15:
            break
        support[entering] = True
    normalised: Floats = weights / weights.sum()
    return normalised


@dataclass
class _Cut:
    relaxed: Relaxed
    slopes: dict[int, int]
    """The supergradient's entries that are not 0."""
    error: int
    """How far the cut lies above the function at the centre."""

    def rise(self, step: Sequence[int]) -> int:
        return sum(slope * step[axis] for axis, slope in self.slopes.items())


def supergradient(relaxed: Relaxed, size: int) -> dict[int, int]:
    """One less the number of times that each job runs, and then the overrun, where they are not 0."""
    early, tardy = set(relaxed.early), set(relaxed.tardy)
    slopes = dict.fromkeys(early & tardy, -1) | dict.fromkeys(set(range(size)) - early - tardy, 1)
    if relaxed.straddler is not None:
        slopes[relaxed.straddler] = slopes.get(relaxed.straddler, 0) - 1
    slopes[size] = relaxed.overrun
    return {axis: slope for axis, slope in slopes.items() if slope}


class Bundle:
    """Alternate `propose` and `learn`. `centre` is the last point that brought enough of a gain."""

    def __init__(self, centre: list[int], first: Relaxed, spreads: Floats, time: int, goal: int) -> None:
        """`spreads` are the relative distances that the multipliers should move; `time` scales the price."""
        self.centre, self.value = centre, first.value
        self._spreads, self._time = np.append(spreads, 1.0), time
        # Floats count in this unit, so that integers of any size stay within their range.
        self._unit = 1 << max(0, max(abs(goal), abs(first.value)).bit_length() - 200)
        self._cuts: list[_Cut] = []
        self._rows = np.zeros((0, len(centre)))
        self._gram = np.zeros((0, 0))
        self._weights = np.zeros(0)
        self._add(_Cut(first, supergradient(first, len(spreads)), 0))
        self._weights[0] = 1
        self._reach = (goal - first.value) / self._unit / max(self._gram[0, 0], 1e-60)
        self._step: list[int] = []
        self._predicted, self._misses = 0.0, 0

    def _add(self, cut: _Cut) -> None:
        if len(self._cuts) >= _CAPACITY and (idle := np.flatnonzero(self._weights == 0)).size:
            kept = np.setdiff1d(np.arange(len(self._cuts)), idle[: len(idle) // 2 + 1])
            self._cuts = [self._cuts[position] for position in kept]
            self._rows, self._weights = self._rows[kept], self._weights[kept]
            self._gram = self._gram[np.ix_(kept, kept)]
        row = np.zeros(len(self.centre))
        for axis, slope in cut.slopes.items():
            row[axis] = slope if axis < len(row) - 1 else slope / self._time
        self._cuts.append(cut)
        self._rows = np.vstack([self._rows, row * self._spreads])
        self._weights = np.append(self._weights, 0.0)
        gram = np.empty((len(self._cuts),) * 2)
        gram[:-1, :-1] = self._gram
        gram[-1] = gram[:, -1] = self._rows @ self._rows[-1]
        self._gram = gram

    def propose(self, goal: int) -> list[int] | None:
        """The next point to try, or None when even a long step promises little of the way to `goal`."""
        errors = np.array([min(cut.error, self._unit << 400) / self._unit for cut in self._cuts])
        gap = (goal - self.value) / self._unit
        for _ in range(4):
            self._weights = simplex_minimum(self._reach * self._gram, errors, self._weights)
            direction = self._weights @ self._rows
            self._predicted = float(self._reach * (direction @ direction) + self._weights @ errors)
            if self._predicted > _LEAST_PROMISE * gap:
                *moves, price_move = (self._reach * direction * self._spreads).tolist()
                self._step = [round(move) * self._unit for move in moves]
                self._step.append(round(price_move) * self._unit // self._time)
                return [a + b for a, b in zip(self.centre, self._step, strict=True)]
            self._reach = min(self._reach * 5, 1e140)
        return None

    def learn(self, point: list[int], relaxed: Relaxed) -> None:
        """Take in the function's value and supergradient at the point just proposed."""
        gain = relaxed.value - self.value
        cut = _Cut(relaxed, supergradient(relaxed, len(point) - 1), 0)
        if gain > 0 and gain // self._unit >= 0.05 * self._predicted:
            for old in self._cuts:
                old.error += old.rise(self._step) - gain
            self.centre, self.value = point, relaxed.value
            if gain // self._unit >= 0.5 * self._predicted:
                self._reach = min(self._reach * 2, 1e140)
            self._misses = 0
        else:
            cut.error = gain - cut.rise(self._step)
            self._misses += 1
            # A cut far above the centre shows that the step was too long.
            if self._misses >= 3 and cut.error // self._unit > 3 * self._predicted:
                self._reach /= 2
                self._misses = 0
        self._add(cut)

    def mixture(self) -> list[tuple[float, Relaxed]]:
        """Relaxed schedules whose weighted mean comes closest to running every job once."""
        pairs = zip(self._weights.tolist(), self._cuts, strict=True)
        return [(weight, cut.relaxed) for weight, cut in pairs if weight > 0]
