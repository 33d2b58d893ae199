"""Lagrangian lower bounds on the cost of V-shaped schedules around a common due date.

In such a schedule each job has one role: early, tardy or straddling. Its cost equals the sum of all
multipliers, plus what each job costs in its role less its multiplier. The bounds minimise that expression
with the early jobs, the tardy jobs and the straddling job chosen independently of one another, so that a
job may be used several times or never. That admits every true schedule, whatever the multipliers are.

Everything here is in integers. A bound of None means that no schedule has the given roles.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from .reading import Node

EARLY, TARDY, STRADDLING = "early", "tardy", "straddling"


class Job(NamedTuple):
    length: int
    earliness: int
    tardiness: int
    multiplier: int
    roles: frozenset[str]


class Item(NamedTuple):
    """Taken in state x, it costs `base + slope * x` and leads to state `x + step`."""

    step: int
    base: int
    slope: int
    required: bool


Table = dict[int, int]
"""The least cost of reaching each state that can be reached."""


def outwards(jobs: Sequence[Job], role: str) -> list[tuple[Job, int, bool]]:
    """The jobs that may take a side, from the due date outwards: length 0, then by falling penalty/length.

    Each comes with its penalty on that side, and whether it has no other role.
    """
    side = [
        (job, job.earliness if role == EARLY else job.tardiness, job.roles == {role})
        for job in jobs
        if role in job.roles
    ]
    return sorted(side, key=lambda entry: (entry[0].length > 0, -Fraction(entry[1], entry[0].length or 1)))


def extended(table: Table, item: Item, last_state: int) -> Table:
    """The table after the item is taken or, unless it is required, left out."""
    step, base, slope, required = item
    result = {} if required else table.copy()
    for state, cost in table.items():
        cost += base + slope * state
        state += step
        if state <= last_state and (state not in result or cost < result[state]):
            result[state] = cost
    return result


def most_states(items: Sequence[Item], last_state: int) -> int:
    """No table has more states: an optional item at most doubles them, and they are evenly spaced."""
    steps = sorted(item.step for item in items if item.step and not item.required)
    states, total, spacing = 1, 0, 0
    for step in steps:
        total, spacing = total + step, math.gcd(spacing, step)
        states = min(2 * states, total // spacing + 1, last_state + 1)
    return states


def entry_bits(items: Sequence[Item], first_state: int) -> int:
    """No state of a table and its cost are longer than this together."""
    reach = first_state + sum(item.step for item in items)
    cost = sum(abs(item.base) for item in items) + reach * sum(abs(item.slope) for item in items)
    return reach.bit_length() + cost.bit_length()


def table_of(items: Sequence[Item], last_state: int, place: Node) -> Table:
    states = most_states(items, last_state)
    place.within("points", states, "states in a table")
    place.hold(states, entry_bits(items, 0), "a table")
    place.spend("steps", states * len(items), "steps to fill the tables")
    table = {0: 0}
    for item in items:
        table = extended(table, item, last_state)
    return table


def on_time_bound(jobs: Sequence[Job], due: int, place: Node) -> int | None:
    """The early jobs end at the due date, and the tardy jobs start there."""
    total = sum(job.length for job in jobs)
    # A state is the length already placed between the due date and the next job.
    early_items = [
        Item(job.length, -job.multiplier, penalty, required)
        for job, penalty, required in outwards(jobs, EARLY)
    ]
    tardy_items = [
        Item(job.length, penalty * job.length - job.multiplier, penalty, required)
        for job, penalty, required in outwards(jobs, TARDY)
    ]
    early, tardy = table_of(early_items, due, place), table_of(tardy_items, total, place)
    constant = sum(job.multiplier for job in jobs)
    return min((constant + early[x] + tardy[total - x] for x in early if total - x in tardy), default=None)


def straddling_bound(jobs: Sequence[Job], due: int, place: Node) -> int | None:
    """The jobs fill the time from 0 to their total length, and one starts before and ends after `due`."""
    total = sum(job.length for job in jobs)
    if not 0 < due < total:
        return None
    # Both sides are filled from the outside. In state x an early job ends at x + length, a tardy job at
    # total - x.
    early_items = [
        Item(job.length, penalty * (due - job.length) - job.multiplier, -penalty, required)
        for job, penalty, required in reversed(outwards(jobs, EARLY))
    ]
    tardy_items = [
        Item(job.length, penalty * (total - due) - job.multiplier, -penalty, required)
        for job, penalty, required in reversed(outwards(jobs, TARDY))
    ]
    early, tardy = table_of(early_items, due, place), table_of(tardy_items, total - due, place)
    starts, constant = sorted(early), sum(job.multiplier for job in jobs)
    place.spend("steps", len(starts) * len(jobs), "steps to fill and join the tables")
    costs = (
        early[start] + job.tardiness * (end - due) - job.multiplier + tardy[total - end]
        for job in jobs
        if STRADDLING in job.roles
        for start in starts[bisect_right(starts, due - job.length) : bisect_left(starts, due)]
        if total - (end := start + job.length) in tardy
    )
    return min((constant + cost for cost in costs), default=None)


def lower_hull(table: Table) -> Table:
    """The states that matter when all that is still to be paid is linear in the state."""
    hull: list[tuple[int, int]] = []
    for x, y in sorted(table.items()):
        while len(hull) > 1:
            (x0, y0), (x1, y1) = hull[-2:]
            if (y1 - y0) * (x - x0) < (y - y0) * (x1 - x0):
                break
            hull.pop()
        hull.append((x, y))
    return dict(hull)


def hull_of(items: Sequence[Item], first_state: int, place: Node) -> Table:
    """All that is still to be paid also grows with the state, so the hull ends at its lowest point."""
    table, last_state = {first_state: 0}, first_state + sum(item.step for item in items)
    bits = entry_bits(items, first_state)
    for item in items:
        place.hold(2 * len(table), bits, "a table")
        table = lower_hull(extended(table, item, last_state))
        cheapest = min(table, key=table.__getitem__)
        table = {state: cost for state, cost in table.items() if state <= cheapest}
        place.within("points", len(table), "states in a table")
        place.within("steps", len(table) * len(items), "steps to fill a table")
        place.spend("steps", len(table), "steps to fill the tables")
    return table


def priced_bound(jobs: Sequence[Job], due: int, price: int, straddling: bool, place: Node) -> int | None:
    """A bound that ignores the total length, and charges `price` for each unit of time used before 0.

    Time left unused after 0 earns the same price, which can only lower the cost of a true schedule.
    """
    # A state is the penalty per unit of time of all that lies further out, which the next job pushes away.
    early_items = [
        Item(penalty, -job.multiplier, job.length, required)
        for job, penalty, required in reversed(outwards(jobs, EARLY))
    ]
    tardy_items = [
        Item(penalty, penalty * job.length - job.multiplier, job.length, required)
        for job, penalty, required in reversed(outwards(jobs, TARDY))
    ]
    early, tardy = hull_of(early_items, price, place), hull_of(tardy_items, 0, place)

    def sides(before: int, after: int) -> int:
        """The cost of both sides when they keep these distances from the due date."""
        return min(y + x * before for x, y in early.items()) + min(y + x * after for x, y in tardy.items())

    constant = sum(job.multiplier for job in jobs) - price * due
    if not straddling:
        return constant + sides(0, 0)
    # As the block slides its cost is linear, so it is least when the straddling job ends or starts at `due`.
    costs = (
        min(sides(job.length, 0), job.tardiness * job.length + sides(0, job.length)) - job.multiplier
        for job in jobs
        if STRADDLING in job.roles
    )
    return min((constant + cost for cost in costs), default=None)
