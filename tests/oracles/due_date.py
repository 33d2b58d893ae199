"""Statements about common due date schedules, decided by one LP for each job order.

That allows any idle time, so it needs no theorem about the shape of an optimal schedule.
"""

from fractions import Fraction
from functools import lru_cache
from itertools import combinations, pairwise, permutations

from . import TooLarge
from .geometry import numbers
from .programs import Program


def read(statement):
    """Lengths, earliness penalties, tardiness penalties and the due date."""
    keys = ("processing_times", "earliness_penalties", "tardiness_penalties")
    return *(tuple(numbers(statement[key])) for key in keys), Fraction(statement["due_date"])


def cost(statement):
    """The penalties of the stated completion times, feasible or not."""
    _, alpha, beta, due = read(statement)
    jobs = zip(alpha, beta, numbers(statement["completion_times"]), strict=True)
    return sum(a * (due - end) if end < due else b * (end - due) for a, b, end in jobs)


def is_feasible(statement):
    jobs = list(zip(read(statement)[0], numbers(statement["completion_times"]), strict=True))
    return all(end >= length for length, end in jobs) and all(
        first <= second - q or second <= first - p for (p, first), (q, second) in combinations(jobs, 2)
    )


@lru_cache(maxsize=64)
def optimum(lengths, alpha, beta, due):
    jobs = range(len(lengths))
    if len(jobs) > 5:
        raise TooLarge
    minima = []
    for order in permutations(jobs):
        program = Program()
        for j in jobs:
            program.variable(("end", j), lengths[j])
            program.require([(("cost", j), 1), (("end", j), alpha[j])], lower=alpha[j] * due)
            program.require([(("cost", j), 1), (("end", j), -beta[j])], lower=-beta[j] * due)
        for i, j in pairwise(order):
            program.require([(("end", j), 1), (("end", i), -1)], lower=lengths[j])
        minima.append(program.minimum([(("cost", j), 1) for j in jobs]))
    return min(minima)


def due_date(statement):
    return (
        is_feasible(statement)
        and cost(statement) == Fraction(statement["value"])
        and Fraction(statement["bound"]) <= optimum(*read(statement))
    )


IS_TRUE = {"due-date": due_date}
