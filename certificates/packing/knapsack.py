"""All patterns in a box that fit a bin and reach a given worth."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import compress
from operator import mul
from typing import NamedTuple

from ..reading import Node
from .slices import Point, at_least, integer_points

_BATCH = 1000  # steps between tests of the limits, which cost more than a step does

Pattern = tuple[tuple[int, int], ...]
"""Pairs (item, copies), by item, without zeros."""

Front = tuple[list[int], list[int]]
"""Loads and worths, both increasing: the selections that no other beats with less load or more worth."""


class Item(NamedTuple):
    number: int
    size: int
    price: int
    copies: int


def as_pattern(counts: Sequence[int]) -> Pattern:
    return tuple(compress(enumerate(counts), counts))


def _state_bits(items: list[Item], room: int) -> int:
    return room.bit_length() + sum(item.price * item.copies for item in items if item.price > 0).bit_length()


def _fronts(items: list[Item], room: int, need: int, rate: Fraction, place: Node) -> Iterator[Front]:
    """The front of the first k items, for k = 0, 1, and so on.

    No item is worth more than `rate` a unit of size. A selection that stays below `need` even if the rest of
    the room is filled at that rate is part of no answer, so it is left out.
    """
    per_load, per_worth = rate.numerator, rate.denominator
    allowed_loss = per_load * room - per_worth * need
    loads, worths, bits = [0], [0], _state_bits(items, room)
    yield loads, worths
    for item in items:
        left, batch = item.copies if item.price > 0 else 0, 1
        while left:  # batches of 1, 2, 4, ... and a remainder add up to every number of copies
            taken = min(batch, left)
            left, batch = left - taken, 2 * batch
            size, price = taken * item.size, taken * item.price
            place.hold(4 * len(loads), bits, "the states of a knapsack")  # twice as many, in two lists
            place.spend("steps", 2 * len(loads) * (1 + bits // 64), "steps of knapsack tables")
            states = [(load, -worth) for load, worth in zip(loads, worths, strict=True)]
            states += [(load + size, loss - price) for load, loss in states if load + size <= room]
            states.sort()
            loads, worths, best = [], [], -1
            for load, loss in states:
                if -loss > best and per_load * load + per_worth * loss <= allowed_loss:
                    best = -loss
                    loads.append(load)
                    worths.append(best)
            place.within("points", len(loads), "states of a knapsack")
        yield loads, worths


def _reaches(front: Front, room: int, need: int) -> bool:
    fitting = bisect_right(front[0], room)
    return fitting > 0 and front[1][fitting - 1] >= need


def _selections(items: list[Item], room: int, need: int, place: Node) -> Iterator[list[tuple[int, int]]]:
    """Every choice of (item, copies) with load at most `room` and worth at least `need`."""
    rate = max([Fraction(0), *(Fraction(item.price, item.size) for item in items)])
    # Two halves are far smaller than the whole, and settle the usual case, in which there is no answer.
    halves = []
    for half in (items[0::2], items[1::2]):
        for front in _fronts(half, room, need, rate, place):
            last = front
        halves.append(last)
    if not any(
        _reaches(halves[0], room - load, need - worth) for load, worth in zip(*halves[1], strict=True)
    ):
        return
    fronts, stored, bits = [], 0, _state_bits(items, room)
    for front in _fronts(items, room, need, rate, place):
        fronts.append(front)
        place.within("rows", stored := stored + len(front[0]), "stored states of a knapsack")
        place.hold(stored, bits, "the stored states of a knapsack")
    place.within("points", max((item.copies for item in items), default=0), "copies of an item to try")
    pending: list[tuple[int, int, int, list[tuple[int, int]]]] = [(len(items), room, need, [])]
    uncounted = 0
    while pending:
        undecided, room, need, chosen = pending.pop()
        if undecided == 0:
            yield chosen
            continue
        number, size, price, most = items[undecided - 1]
        choices, words = min(most, room // size) + 1, 1 + len(chosen) + bits // 64
        uncounted += choices * words
        if uncounted > _BATCH:
            place.spend("steps", uncounted, "steps of knapsack tables")
            place.within("cells", (len(pending) + choices) * words, "entries of selections")
            place.within("points", len(pending), "listed patterns")  # each leads to at least one
            uncounted = 0
        for copies in range(choices):
            if _reaches(fronts[undecided - 1], room - copies * size, need - copies * price):
                longer = [*chosen, (number, copies)] if copies else chosen
                pending.append((undecided - 1, room - copies * size, need - copies * price, longer))


def patterns_worth(
    need: int, prices: Point, sizes: Point, capacity: int, low: Point, high: Point, search: Node
) -> list[Pattern]:
    """The patterns x with low ≤ x ≤ high, sizes · x ≤ capacity and prices · x ≥ need, in sorted order."""
    if not isinstance(search.value, str):
        points = integer_points(low, high, [(sizes, capacity), at_least(prices, need)], search)
        return sorted(map(as_pattern, points))
    search.choice(["table"])
    room = capacity - sum(map(mul, sizes, low))
    if room < 0:
        return []
    items = [
        Item(number, size, prices[number], copies)
        for number, size in enumerate(sizes)
        if (copies := min(high[number] - low[number], room // size))
    ]
    patterns: list[Pattern] = []
    base, entries = dict(as_pattern(low)), 0
    for chosen in _selections(items, room, need - sum(map(mul, prices, low)), search):
        patterns.append(tuple(sorted((base | {item: low[item] + more for item, more in chosen}).items())))
        search.within("points", len(patterns), "listed patterns")
        search.within("cells", entries := entries + len(patterns[-1]), "entries of listed patterns")
    return sorted(patterns)
