"""Separation of the cut polytope families, and the regeneration of the facet tables."""

import random
import time
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

from facets.cuts import FAMILIES, separate

from .harness import POLYCERT, measure, print_table


def relaxed_point(n: int, highest: int) -> list[Fraction]:
    """A seeded point with δ <= highest/1000, and each X at one end of what the trivial inequalities allow."""
    rng = random.Random(n)
    delta = [Fraction(rng.randint(0, highest), 1000) for _ in range(n)]
    return delta + [rng.choice((abs(a - b), min(a + b, 2 - a - b))) for a, b in combinations(delta, 2)]


def _separation(sizes: tuple[int, ...]) -> Iterator[list[object]]:
    for family in FAMILIES:
        # The families of chapter 4 are violated only near the origin.
        near_origin = FAMILIES.index(family) >= FAMILIES.index("hamiltonian-path")
        cells: list[object] = [family]
        for n in sizes:
            point, start = relaxed_point(n, 20 if near_origin else 1000), time.process_time()
            found = separate(family, point, limit=100)
            cells.append(f"{1000 * (time.process_time() - start):.0f} ({len(found)})")
        yield cells


def run(full: bool) -> None:
    sizes = (12, 50, 100) if full else (12, 50)
    header = ["family", *(f"n = {n}" for n in sizes)]
    print_table("Separation with limit=100: milliseconds (inequalities returned)", header, _separation(sizes))
    result = measure([*POLYCERT, "tables", "--check"], limit=300)
    row = ["tables --check", result.seconds, round(result.megabytes), result.exit_status]
    print_table("All twelve facet tables", ["command", "seconds", "MB", "exit status"], [row])
