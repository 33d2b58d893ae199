"""Chvátal-Gomory cuts over listed patterns."""

import math
from itertools import islice

from certificates.rationals import rational_to_text

from .cases import ListedCase, compact
from .masters import ExactMaster, Rounding
from .model import Point, Step, inner, sparse_text
from .relaxation import Relaxation
from .simplex import Array

_CANDIDATES = 40
_CUTS = 10
_LONGEST_DIVISOR = 2**200  # cuts on cuts lengthen the numbers and gain ever less
_VIOLATION = 0.05


def violated_cuts(case: ListedCase, relaxation: Relaxation) -> list[tuple[tuple[Array, int], Step]]:
    """The rows that cut deepest into the LP's solution, each with the step that derives it."""
    counts, master = relaxation.solution.counts, relaxation.master
    groups = [master.columns[column] for column in counts]
    least = 0 if isinstance(master, ExactMaster) else _VIOLATION
    found: dict[Point, tuple[float, int, Rounding, tuple[Array, int]]] = {}
    for rounding in islice(master.roundings(), _CANDIDATES):
        if rounding.divisor > _LONGEST_DIVISOR:
            continue
        sums = case.worths(rounding.items) + case.allowances(rounding.rows)
        coefficients = compact(
            (sums if rounding.divisor < 2**62 else sums.astype(object)) // rounding.divisor
        )
        total = inner(rounding.items, case.demands) + inner(rounding.rows, (row.limit for row in case.rows))
        limit = total // rounding.divisor
        on_solution = tuple(coefficients[groups].tolist())
        excess = sum(entry * count for entry, count in zip(on_solution, counts.values(), strict=True)) - limit
        if excess > least:
            # What rounding takes from a pattern is its coefficient in Gomory's fractional form of the cut.
            losses = ((sums - coefficients.astype(sums.dtype) * rounding.divisor) / rounding.divisor).astype(
                float
            )
            depth = float(excess) / math.sqrt(losses @ losses + 1)
            found.setdefault(on_solution, (-depth, len(found), rounding, (coefficients, limit)))
    return [(row, _step(case, rounding)) for _, _, rounding, row in sorted(found.values())[:_CUTS]]


def _step(case: ListedCase, rounding: Rounding) -> Step:
    return {
        "round": rational_to_text(rounding.divisor),
        "items": sparse_text(enumerate(rounding.items)),
        "rows": sparse_text(zip((row.number for row in case.rows), rounding.rows, strict=True)),
    }
