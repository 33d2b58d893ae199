"""What the dynamic programs over subsets of jobs share."""

import math
from collections.abc import Iterable

Path = tuple[int, "Path"] | None
"""The job taken last and the path before it. States share their common past, which saves memory."""


def unrolled(path: Path) -> list[int]:
    """The jobs of a path, from the last taken to the first."""
    jobs = []
    while path is not None:
        job, path = path
        jobs.append(job)
    return jobs


def most_subset_sums(lengths: Iterable[int], highest: int) -> int:
    """At least the number of sums up to `highest`: each length at most doubles them, on a regular grid."""
    sums, total, spacing = 1, 0, 0
    for length in sorted(filter(None, lengths)):
        total, spacing = total + length, math.gcd(spacing, length)
        sums = min(2 * sums, total // spacing + 1, highest + 1)
    return sums
