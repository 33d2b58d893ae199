"""Statements about the scheduling polytope, decided on PPL's hull of all job orders."""

from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, chain, permutations, product

from . import TooLarge
from .geometry import constrained, dimension, generated, holds, numbers, rows_of, slack, smallest_face

SHARE_LEFT = {"start": 1, "half": Fraction(1, 2), "completion": 0}


@lru_cache(maxsize=64)
def _polytope(lengths, times):
    if len(lengths) > 5:
        raise TooLarge
    schedules = {}
    for order in permutations(range(len(lengths))):
        ends = dict(zip(order, accumulate(lengths[job] for job in order), strict=True))
        schedules[order] = tuple(ends[job] - SHARE_LEFT[times] * p for job, p in enumerate(lengths))
    return schedules, generated(len(lengths), list(schedules.values()))


def read(statement):
    """The time vector of each order, their hull, and the stated point."""
    lengths = tuple(numbers(statement["processing_times"]))
    return *_polytope(lengths, statement["times"]), numbers(statement["point"])


def lottery(statement):
    return holds(*read(statement)[1:])


def outside(statement):
    return not lottery(statement)


def face(statement):
    if outside(statement):
        return False
    schedules, polytope, point = read(statement)
    lengths, smallest = numbers(statement["processing_times"]), smallest_face(polytope, point)
    on_face = {order: times for order, times in schedules.items() if holds(smallest, times)}
    # A face of a zonotope is centrally symmetric, so its centre is the middle of each coordinate's range.
    ranges = [(min(column), max(column)) for column in zip(*on_face.values(), strict=True)]
    instant = [job for job, length in enumerate(lengths) if not length]
    orders = {tuple(job for job in order if lengths[job]) for order in on_face}
    return (
        statement["dimension"] == dimension(smallest)
        and numbers(statement["centre"]) == [(low + high) / 2 for low, high in ranges]
        and orders == {tuple(chain(*parts)) for parts in product(*map(permutations, statement["blocks"]))}
        and statement["at_start"] == [job for job in instant if ranges[job][1] == 0]
        and statement["at_end"] == [job for job in instant if ranges[job][0] == sum(lengths) > 0]
    )


def line(statement):
    _, polytope, point = read(statement)
    direction = numbers(statement["direction"])
    along = ([([-slack(row, direction, 0)], slack(row, point)) for row in part] for part in rows_of(polytope))
    ends = numbers(statement["interval"])
    return ends == sorted(ends) and constrained(1, *along) == generated(1, [[end] for end in ends])


IS_TRUE = {
    "sequencing-lottery": lottery,
    "sequencing-outside": outside,
    "sequencing-face": face,
    "sequencing-line": line,
}
