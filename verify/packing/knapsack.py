"""Pricing: the most valuable patterns of a family, by whichever method suits its numbers."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Literal

from facets.deadline import Deadline

from .model import Contents, Point, Step, inner, to_contents
from .slicing import Polytope, at_least
from .tables import Choice, Item, TooManyStates, all_choices, best_by_halves, best_by_table

Search = Literal["table"] | list[Step]
"""How the checker is to find patterns: by its own dynamic program, or along these slices."""

_TABLE_CELLS = 25_000_000
_SLICED_PATTERNS = 2_000  # each takes two small LPs and a proof step

# The front length from which slicing is quicker, by the number of item types. Beyond them it is a last resort.
_SLICING_FROM = {1: 300, 2: 300, 3: 2_000, 4: 10_000, 5: 30_000, 6: 50_000} | dict.fromkeys(
    range(7, 15), 200_000
)


@dataclass(frozen=True)
class Family:
    """The patterns between `low` and `high` that fit a bin of one type."""

    bin_type: int
    sizes: Point
    capacity: int
    low: Point
    high: Point

    @staticmethod
    def whole(bin_type: int, sizes: Point, capacity: int, demands: Point) -> "Family":
        high = tuple(min(demand, capacity // size) for size, demand in zip(sizes, demands, strict=True))
        return Family(bin_type, sizes, capacity, (0,) * len(sizes), high)

    @cached_property
    def _required(self) -> Contents:
        return to_contents(self.low)

    @cached_property
    def _room(self) -> int:
        return self.capacity - inner(self.sizes, self.low)

    @cached_property
    def _free(self) -> list[tuple[int, int, int]]:
        """(item, size, copies) for the items that can be added to `low`."""
        return [
            (item, size, copies)
            for item, size in enumerate(self.sizes)
            if (copies := min(self.high[item] - self.low[item], self._room // size)) > 0
        ]

    @cached_property
    def _front_length(self) -> int:
        """An upper estimate for half of the items, from the volume of their box and of their simplex."""
        half = self._free[0::2]
        if len(half) > 30:
            return self._room + 1
        box = math.prod(copies + 1 for _, _, copies in half)
        reach = self._room + sum(size for _, size, _ in half) // 2
        simplex = reach ** len(half) // math.prod(size * rank for rank, (_, size, _) in enumerate(half, 1))
        return min(box, simplex + 1, self._room + 1)

    @cached_property
    def _table_suits(self) -> bool:
        cells = (self._room + 1) * (len(self._free) + 1)
        return cells <= _TABLE_CELLS and self._room <= 20_000 + 20 * self._front_length

    @cached_property
    def _slicing_suits(self) -> bool:
        return self._front_length > _SLICING_FROM.get(len(self._free), math.inf)

    def holds(self, contents: Contents) -> bool:
        """Whether contents that fit the bin type lie in this family's box."""
        if self._required:
            present = dict(contents)
            if any(present.get(item, 0) < copies for item, copies in self._required):
                return False
        return all(copies <= self.high[item] for item, copies in contents)

    def _completed(self, choice: Choice) -> Contents:
        counts = dict(self._required)
        for item, copies in choice:
            counts[item] = counts.get(item, 0) + copies
        return tuple(sorted(counts.items()))

    def best(self, prices: Sequence[int], need: int, deadline: Deadline | None) -> list[Contents]:
        """Some patterns that are worth at least `need`, if there are any. The first is the most valuable."""
        if self._room < 0:
            return []
        items = [
            Item(item, size, prices[item], copies) for item, size, copies in self._free if prices[item] > 0
        ]
        need -= inner(prices, self.low)
        return [self._completed(choice) for choice in self._best_choices(items, need, deadline)]

    def _best_choices(self, items: list[Item], need: int, deadline: Deadline | None) -> list[Choice]:
        if not items:
            return [[]] if need <= 0 else []
        if all(item.price * self._room < need * item.size for item in items):
            return []
        if self._table_suits and not (self._slicing_suits and len(items) <= 4):
            return best_by_table(items, self._room, need, deadline)
        if not self._slicing_suits:
            with suppress(TooManyStates):
                return best_by_halves(items, self._room, need, deadline)
        numbers, sizes, prices, copies = zip(*items, strict=True)
        polytope = Polytope.box([0] * len(items), copies, deadline).cut((sizes, self._room))
        points = reversed(list(polytope.improving(prices, need)))
        return [[pair for pair in zip(numbers, point, strict=True) if pair[1]] for point in points]

    def _sliced(self, prices: Sequence[int], need: int, deadline: Deadline | None) -> Polytope:
        box = Polytope.box(self.low, self.high, deadline)
        return box.cut((self.sizes, self.capacity), at_least(prices, need))

    def proof_of_none(self, prices: Sequence[int], need: int, deadline: Deadline | None) -> Search:
        """The search that shows what `best` found: no pattern is worth `need`."""
        items = [Item(item, size, prices[item], copies) for item, size, copies in self._free]
        if not self._slicing_suits:
            with suppress(TooManyStates):
                if items and not self._table_suits:
                    best_by_halves(items, self._room, need - inner(prices, self.low), deadline)
                return "table"
        steps: list[Step] = []
        next(self._sliced(prices, need, deadline).points(steps), None)
        return steps

    def listing(
        self, prices: Sequence[int], need: int, most: int, deadline: Deadline | None
    ) -> tuple[list[Contents], Search] | None:
        """All patterns worth at least `need`, in the checker's order, or None if there are too many."""
        if self._room < 0:
            return [], "table"
        if not self._slicing_suits:
            items = [Item(item, size, prices[item], copies) for item, size, copies in self._free]
            with suppress(TooManyStates):
                choices = all_choices(items, self._room, need - inner(prices, self.low), most, deadline)
                return None if choices is None else (sorted(map(self._completed, choices)), "table")
            if len(self._free) not in _SLICING_FROM:
                return None
        most = min(most, _SLICED_PATTERNS)
        steps: list[Step] = []
        points = list(islice(self._sliced(prices, need, deadline).points(steps), most + 1))
        return None if len(points) > most else (sorted(map(to_contents, points)), steps)
