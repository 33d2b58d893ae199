"""The job vectors that one machine can run, as a system derived from the jobs' windows."""

from collections.abc import Mapping
from dataclasses import dataclass

from .branching import Row, Switch, System

Slot = tuple[int, int]
"""A variable: how many copies of a job type run in the phase that a release time opens."""


@dataclass(frozen=True)
class Window:
    """A job type that fits on a machine, in whole time units, and how many copies of it there are."""

    length: int
    release: int
    deadline: int | None
    copies: int


def _due_by(window: Window, time: int) -> bool:
    return window.deadline is not None and window.deadline <= time


def slots_of(windows: Mapping[int, Window], preemptive: bool) -> list[Slot]:
    """A job type runs in its own phase and, without preemption, in those of later, more urgent types."""
    slots = {(job, window.release) for job, window in windows.items()}
    if not preemptive:
        slots |= {
            (job, urgent.release)
            for job, window in windows.items()
            for urgent in windows.values()
            if urgent.release > window.release
            and urgent.deadline is not None
            and not _due_by(window, urgent.deadline)
            and not _due_by(window, urgent.release + window.length - 1)
        }
    return sorted(slots)


def machine_system(windows: Mapping[int, Window], slots: list[Slot], preemptive: bool) -> System:
    def work(first: int, last: int, deadline: int) -> Row:
        """From phase `first` on: all work before phase `last`, and the urgent work of that phase."""
        counted = [
            first <= phase < last or (phase == last and _due_by(windows[job], deadline))
            for job, phase in slots
        ]
        return (
            *(windows[job].length * flag for (job, _), flag in zip(slots, counted, strict=True)),
            deadline - first,
        )

    phases = sorted({window.release for window in windows.values()})
    deadlines = sorted({window.deadline for window in windows.values() if window.deadline is not None})
    rows: list[Row] = [(*(-int(other == slot) for other in slots), 0) for slot in slots]
    rows += [(*(int(other == job) for other, _ in slots), windows[job].copies) for job in sorted(windows)]
    for start in phases:
        for end in deadlines:
            if start < end:
                lengths = (
                    windows[job].length * (phase >= start and _due_by(windows[job], end))
                    for job, phase in slots
                )
                rows.append((*lengths, end - start))
    switches = []
    for job, phase in [] if preemptive else slots:
        if (deadline := windows[job].deadline) is not None:
            used = tuple(int(slot == (job, phase)) for slot in slots)
            switches.append(
                Switch(used, (), [work(first, phase, deadline) for first in phases if first <= phase])
            )
    return System(len(slots), rows, switches)
