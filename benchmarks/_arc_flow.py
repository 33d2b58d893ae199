"""The arc-flow model of Valério de Carvalho in HiGHS, for comparison. It is in floating point, with no proof.

`python -m benchmarks._arc_flow FILE` reads a BPPLIB file and prints the number of bins, or why there is none.
"""

import sys
from collections import Counter
from itertools import chain

import highspy
import numpy as np

from verify.packing import read_instance

MOST_ARCS = 1_000_000


def item_arcs(demands: list[tuple[int, int]], capacity: int) -> list[tuple[int, int, int]] | None:
    """(tail, head, item), with larger items first on every path. None if there are too many."""
    loads, arcs = {0}, []
    for item, (size, demand) in enumerate(demands):
        tails: set[int] = set()
        fresh = loads
        for _ in range(demand):
            fresh = {load for load in fresh if load + size <= capacity} - tails
            if not fresh:
                break
            tails |= fresh
            if len(arcs) + len(tails) > MOST_ARCS:
                return None
            fresh = {load + size for load in fresh}
        arcs += [(tail, tail + size, item) for tail in sorted(tails)]
        loads |= {tail + size for tail in tails}
    return arcs


def least_bins(demands: list[tuple[int, int]], capacity: int) -> str:
    arcs = item_arcs(demands, capacity)
    if arcs is None:
        return f"over {MOST_ARCS:,} arcs"
    # A path may end at any load, so flow conservation is an inequality and no loss arcs are needed.
    row_of = {load: row for row, load in enumerate(sorted({head for _, head, _ in arcs}), len(demands))}
    columns = [
        [(item, 1), (row_of[head], 1), *([(row_of[tail], -1)] if tail else [])] for tail, head, item in arcs
    ]
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(name, value)
    lower = np.array([float(demand) for _, demand in demands] + [0.0] * len(row_of))
    nothing = np.zeros(0)
    if (
        highs.addRows(len(lower), lower, np.full(len(lower), np.inf), 0, nothing, nothing, nothing).name
        == "kError"
    ):
        return "demands refused"
    rows, values = map(np.array, zip(*chain.from_iterable(columns), strict=True))
    starts, count = np.cumsum([0, *map(len, columns[:-1])]), len(columns)
    costs = np.array([float(tail == 0) for tail, _, _ in arcs])
    highs.addCols(count, costs, np.zeros(count), np.full(count, np.inf), len(rows), starts, rows, values)
    highs.changeColsIntegrality(count, np.arange(count), np.ones(count, np.uint8))
    highs.run()
    status = highs.getModelStatus()
    return (
        str(round(highs.getObjectiveValue()))
        if status.name == "kOptimal"
        else highs.modelStatusToString(status)
    )


if __name__ == "__main__":
    instance = read_instance(sys.argv[1])
    totals: Counter[int] = Counter()
    for size, demand in zip(instance.sizes, instance.demands, strict=True):
        totals[int(size)] += demand
    print(least_bins(sorted(totals.items(), reverse=True), int(instance.bins[0].capacity)))
