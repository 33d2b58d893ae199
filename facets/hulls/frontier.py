"""What an adjacency decomposition has found, and what it has still to visit."""

import heapq
from collections.abc import Iterable


class Frontier:
    """The classes found so far with their sizes, and which still wait for a visit, smallest facet first."""

    def __init__(self) -> None:
        self.sizes: dict[int, int] = {}
        self.done: set[int] = set()
        self._waiting: list[tuple[int, int]] = []

    def add(self, classes: dict[int, int]) -> list[int]:
        new = [mask for mask in classes if mask not in self.sizes]
        self.sizes.update((mask, classes[mask]) for mask in new)
        self.put_back(new)
        return new

    def put_back(self, masks: Iterable[int]) -> None:
        for mask in masks:
            heapq.heappush(self._waiting, (mask.bit_count(), mask))

    def take(self, most: int, below: int | None = None) -> list[int]:
        """With `below`, only facets of fewer rows than that."""
        taken: list[int] = []
        while self._waiting and len(taken) < most and (below is None or self._waiting[0][0] < below):
            if (mask := heapq.heappop(self._waiting)[1]) not in self.done:
                taken.append(mask)
        return taken

    @property
    def remaining(self) -> int:
        return len(self.sizes) - len(self.done)

    @property
    def complete(self) -> bool:
        return not self.remaining
