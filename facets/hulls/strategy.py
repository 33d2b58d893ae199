"""When to use which method. `scripts/benchmark hull` shows the effect of these thresholds."""

from typing import TYPE_CHECKING

from .cone import Cone

if TYPE_CHECKING:
    from .symmetry import Group

import os

A = int(os.environ.get("QA", 1000))
B = int(os.environ.get("QB", 4))
C = int(os.environ.get("QC", 4))
# Canonical forms keep one permutation of the rows for each point of each orbit in the chain.
_LARGEST_CHAIN = 10**8

# Without symmetry, adjacency decomposition is slower, but it alone can be shared out and resumed.
LONG_RUN_RAY_LIMIT = 30_000


def quick_ray_limit(row_count: int) -> int:
    """While the double description holds no more rays than this, symmetry cannot save much."""
    return max(A, B * row_count)


def worth_decomposing(cone: Cone, group: "Group") -> bool:
    return group.order >= C and sum(group.orbit_sizes) * len(cone.rows) <= _LARGEST_CHAIN
