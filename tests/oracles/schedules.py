"""Statements about high-multiplicity schedules, decided by giving each machine every set of jobs."""

import json
import math
from fractions import Fraction
from functools import cache, lru_cache
from itertools import permutations, product

from . import TooLarge

MOST_JOBS = 6


def _read_task(task):
    deadline = math.inf if task["deadline"] is None else Fraction(task["deadline"])
    return Fraction(task["release_time"]), Fraction(task["processing_time"]), deadline


def _end_in_order(jobs):
    clock = 0
    for release, length, deadline in jobs:
        clock = max(clock, release) + length
        if clock > deadline:
            return math.inf
    return clock


def _end_by_urgency(jobs):
    """The most urgent job runs, until it ends or another is released."""
    left, clock = {job: length for job, (_, length, _) in enumerate(jobs)}, 0
    while left:
        clock = max(clock, min(jobs[job][0] for job in left))
        job = min((job for job in left if jobs[job][0] <= clock), key=lambda job: jobs[job][2])
        step = min([left[job], *(release - clock for release, _, _ in jobs if release > clock)])
        clock, left[job] = clock + step, left[job] - step
        if clock > jobs[job][2]:
            return math.inf
        if not left[job]:
            del left[job]
    return clock


def _loads(machine, counts, preemptive):
    """Each vector of copies that the machine can run, with its cost and its earliest end."""
    tasks = machine["tasks"]
    for load in product(
        *(range(count + 1 if task else 1) for count, task in zip(counts, tasks, strict=True))
    ):
        listed = [task for task, copies in zip(tasks, load, strict=True) for _ in range(copies)]
        jobs = list(map(_read_task, listed))
        end = _end_by_urgency(jobs) if preemptive else min(map(_end_in_order, set(permutations(jobs))))
        if jobs and end < math.inf:
            yield load, sum(Fraction(part["cost"]) for part in [machine, *listed]), end


@lru_cache(maxsize=64)
def optimum(described):
    objective, preemptive, jobs, types = json.loads(described)
    counts = tuple(int(job["count"]) for job in jobs)
    if sum(counts) > MOST_JOBS:
        raise TooLarge
    machines = []
    for machine in types:
        available = min(sum(counts), int(machine["count"] or sum(counts)))
        machines += [list(_loads(machine, counts, preemptive))] * available

    @cache
    def least(position, left):
        if position == len(machines):
            if objective == "tardy-weight":
                return sum(rest * Fraction(job["weight"]) for rest, job in zip(left, jobs, strict=True))
            return math.inf if any(left) else 0
        values = [least(position + 1, left)]
        for load, cost, end in machines[position]:
            if min(rest := tuple(a - b for a, b in zip(left, load, strict=True))) >= 0:
                later = least(position + 1, rest)
                values.append({"cost": cost + later, "makespan": max(end, later)}.get(objective, later))
        return min(values)

    return least(0, counts)


def machine_schedule(statement):
    least = optimum(json.dumps([statement[key] for key in ("objective", "preemptive", "jobs", "machines")]))
    bound = math.inf if statement["bound"] == "infinity" else Fraction(statement["bound"])
    return bound <= least and (statement["value"] is None or least <= Fraction(statement["value"]))


IS_TRUE = {"machine-schedule": machine_schedule}
