"""Chvátal-Gomory cuts over listed patterns."""

from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from certificates.rationals import rational_to_text

from .cases import ListedCase, compact
from .masters import ExactMaster, Rounding
from .model import Step, inner, sparse_text
from .relaxation import Relaxation, fractional_part
from .simplex import Array
import os

_TRIPLES = int(os.environ.get("TRI", 30))
_GOMORY = int(os.environ.get("GOM", 3))
_LONGEST_DIVISOR = 2**200  # cuts on cuts lengthen the numbers and gain ever less
_VIOLATION = 0.05


def _triples(case: ListedCase, relaxation: Relaxation) -> Iterator[Rounding]:
    """Half the sum of three items' equations: three single items cannot be paired in more than one bin."""
    counts = {column: count for column, count in relaxation.solution.counts.items() if fractional_part(count)}
    parts = np.array([float(fractional_part(count)) for count in counts.values()])
    odd = np.zeros((len(case.demands), len(counts)))
    for position, (_, contents) in enumerate(counts):
        for item, copies in contents:
            odd[item, position] = copies % 2
    # Rounding loses half a unit for each bin with an odd number of the three, and gains half a unit in all.
    signs, parity = 1 - 2 * odd, np.array([demand % 2 for demand in case.demands])
    used = np.flatnonzero(odd.any(axis=1))
    found = []
    for position, first in enumerate(used):
        rest = used[position + 1 :]
        loss = (parts.sum() - (signs[rest] * (signs[first] * parts)) @ signs[rest].T) / 2
        odd_total = (parity[first] + parity[rest][:, None] + parity[rest]) % 2 == 1
        for second, third in zip(
            *np.nonzero(np.triu((loss < 1 - 4 * _VIOLATION) & odd_total, 1)), strict=True
        ):
            found.append((round(loss[second, third], 6), first, rest[second], rest[third]))
    uses = [0] * len(case.demands)
    for _, *triple in sorted(found):
        if all(uses[item] < 3 for item in triple):
            weights = [0] * len(case.demands)
            for item in triple:
                weights[item], uses[item] = 1, uses[item] + 1
            yield Rounding(weights, [0] * len(case.rows), 2)


def violated_cuts(case: ListedCase, relaxation: Relaxation) -> list[tuple[tuple[Array, int], Step]]:
    """Rows that cut off the LP's solution, each with the step that derives it."""
    counts, master = relaxation.solution.counts, relaxation.master
    groups = [master.columns[column] for column in counts]
    exact = isinstance(master, ExactMaster)
    cuts, seen = [], set()
    for rounding in chain(
        islice(_triples(case, relaxation), _TRIPLES), islice(master.roundings(), 3 if exact else _GOMORY)
    ):
        if rounding.divisor > _LONGEST_DIVISOR:
            continue
        sums = case.worths(rounding.items) + case.allowances(rounding.rows)
        coefficients = compact(
            (sums if rounding.divisor < 2**62 else sums.astype(object)) // rounding.divisor
        )
        total = inner(rounding.items, case.demands) + inner(rounding.rows, (row.limit for row in case.rows))
        limit = total // rounding.divisor
        on_solution = tuple(coefficients[groups].tolist())
        reached = sum(entry * count for entry, count in zip(on_solution, counts.values(), strict=True))
        if reached - limit > (0 if exact else _VIOLATION) and on_solution not in seen:
            seen.add(on_solution)
            step = {
                "round": rational_to_text(rounding.divisor),
                "items": sparse_text(enumerate(rounding.items)),
                "rows": sparse_text(zip((row.number for row in case.rows), rounding.rows, strict=True)),
            }
            cuts.append(((coefficients, limit), step))
    return cuts
