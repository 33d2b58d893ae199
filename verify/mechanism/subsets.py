"""The subset sums nearest to a target, by meeting in the middle."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from certificates.rationals import Rational

_HALF = 2**14  # sums listed for each half; a search then takes some 30 ms


class Neighbours(NamedTuple):
    """Subsets as bit masks: one whose sum is at most the target, and one whose sum is more, if any."""

    below: int
    above: int | None
    nearest: bool
    """Whether every subset was considered."""


def neighbours(parts: Sequence[int], target: Rational) -> Neighbours:
    """The small parts are combined in every way. Large ones that do not fit in the lists are set greedily."""
    waiting = sorted(range(len(parts)), key=parts.__getitem__, reverse=True)
    halves: list[dict[int, int]] = [{0: 0}, {0: 0}]
    turn = 0
    while waiting and len(halves[turn]) < _HALF:
        index = waiting.pop()
        halves[turn] = {s + parts[index]: mask | 1 << index for s, mask in halves[turn].items()} | halves[
            turn
        ]
        turn = 1 - turn
    room, chosen = math.floor(target), 0
    # Leave the lists a remainder near the middle of their range, where their sums are densest.
    middle, spare = sum(map(max, halves)) // 2, sum(parts[index] for index in waiting)
    for index in waiting:
        spare -= parts[index]
        if parts[index] <= room and (
            room - parts[index] >= middle or room - spare > middle + parts[index] // 2
        ):
            room, chosen = room - parts[index], chosen | 1 << index
    rest = sorted(halves[1])
    lower, upper = [], []
    for total, mask in halves[0].items():
        position = bisect_right(rest, room - total)
        if position:
            lower.append((total + rest[position - 1], chosen | mask | halves[1][rest[position - 1]]))
        if position < len(rest):
            upper.append((total + rest[position], chosen | mask | halves[1][rest[position]]))
    everything = 2 ** len(parts) - 1 if sum(parts) > target else None
    return Neighbours(max(lower)[1], min(upper)[1] if upper else everything, not waiting)
