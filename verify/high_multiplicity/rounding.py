"""Schedules without a proof of optimality: the first one, and the one to hand over at the time limit."""

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from facets import lp

from ..integer_cone.trees import Point, inner
from .instance import tasks_of
from .model import Model
from .timetables import Configuration, configurations_of, tardy_jobs


def one_type_each(model: Model, begun: Sequence[Counter[Point]] = ()) -> tuple[Configuration, ...] | None:
    """Give the jobs that are left machines of their own, never mixing types, if the machines suffice."""
    instance = model.instance
    weights = list(begun) or [Counter() for _ in instance.machines]
    free = [
        None if kind.count is None else kind.count - taken.total()
        for kind, taken in zip(instance.machines, weights, strict=True)
    ]
    for job, left in enumerate(tardy_jobs(instance, configurations_of(model, weights))):
        offers = sorted(
            (Fraction(instance.machines[at].cost, room) + tasks_of(instance)[at][job].cost, at, room)
            for at, machine in enumerate(model.machines)
            if job in machine.windows
            and (room := machine.windows[job].room_from(machine.windows[job].release))
        )
        for _, at, room in offers:
            for copies in (room, left % room):
                count, available = left // copies if copies else 0, free[at]
                if available is not None:
                    count = min(count, available)
                    free[at] = available - count
                weights[at][model.machines[at].alone(job, copies)] += count
                left -= count * copies
        if left and instance.objective != "tardy-weight":
            return None
    return configurations_of(model, weights)


def rounded_down(model: Model, known: Sequence[Sequence[Point]]) -> tuple[Configuration, ...] | None:
    """Solve the configuration LP over each machine type's known points, round down, and place the rest."""
    program, target = lp.Model(), model.target()
    for row in target.rows:
        program.add_row({}, upper=row[-1])
    columns, start = [], 0
    for position, (machine, points) in enumerate(zip(model.machines, known, strict=True)):
        pure = [
            machine.alone(job, window.room_from(window.release)) for job, window in machine.windows.items()
        ]
        for point in sorted({*points, *pure}):
            entries = {at: inner(row[start:], (1, *point)) for at, row in enumerate(target.rows)}
            program.add_variable(cost=inner(model.prices[start:], (1, *point)), column=entries)
            columns.append((position, point))
        start += 1 + len(machine.slots)
    weights: list[Counter[Point]] = [Counter() for _ in known]
    for (position, point), weight in zip(
        columns, lp.solve(program, engine="exact").solution or (), strict=False
    ):
        weights[position][point] = math.floor(weight)
    return one_type_each(model, weights)
