"""The solver's inner loop: one side's dynamic program on a dense row of machine integers."""

import numpy as np
from numba import njit
from numpy.typing import NDArray

UNREACHED = 2**62
"""Costs along any path stay below a quarter of this in size, so an unreached state stays above half."""


@njit(cache=True)  # type: ignore[untyped-decorator]
def fill(items: NDArray[np.int64], width: int, taken: NDArray[np.bool_]) -> NDArray[np.int64]:
    """The least cost of each state below `width`. `taken` records the choices, row after row.

    An item is step, base, slope, whether it is required, the first and last state that matter after it, and
    where its row starts in `taken`.
    """
    old, new = np.full(width, UNREACHED), np.full(width, UNREACHED)
    old[0] = 0
    for item in items:
        step, base, slope, required, first, last, row = item
        middle = min(max(first, step), last + 1)
        for state in range(first, middle):
            new[state] = old[state]
            taken[row + state - first] = False
        # Slices that start at 0 let the compiler vectorise the loop.
        source, kept = old[middle - step : last + 1 - step], old[middle : last + 1]
        target, choices = new[middle : last + 1], taken[row + middle - first :]
        cost = base + slope * (middle - step)
        for position in range(len(target)):
            candidate = source[position] + cost
            better = (candidate < kept[position]) | (required != 0)
            target[position] = candidate if better else kept[position]
            choices[position] = better
            cost += slope
        old, new = new, old
    return old
