"""Statements about due date formulations, decided on the programs of docs/certificates/formulations.md.

Every non-overlapping inequality is written out.
"""

from fractions import Fraction
from functools import lru_cache
from itertools import combinations, product

from . import TooLarge
from .due_date import cost, is_feasible, read
from .programs import Program

ONE = "one"  # a variable fixed at 1, which carries the constants


def time_indexed(program, p, alpha, beta, d):
    first, last = max(0, d - sum(p)), d + sum(p)
    if len(p) * (last - first) > 100:
        raise TooLarge
    moments = [first + step for step in range(1, int(last - first) + 1)]
    ends = [(j, t) for j in range(len(p)) for t in moments if t - p[j] >= first]
    for end in ends:
        program.variable(end, 0, None, True)
    for job in range(len(p)):
        program.require([((j, t), 1) for j, t in ends if j == job], 1, 1)
    for moment in moments:
        program.require([((j, t), 1) for j, t in ends if t - p[j] < moment <= t], upper=1)
    return [((j, t), max(alpha[j] * (d - t), beta[j] * (t - d))) for j, t in ends]


def _penalties(alpha, beta):
    return [((side, j), rate) for side, rates in (("e", alpha), ("t", beta)) for j, rate in enumerate(rates)]


def linear_ordering(program, p, alpha, beta, d):
    for j in range(len(p)):
        for name in "ets":
            program.variable((name, j))
        program.require([(("e", j), 1), (("s", j), 1)], lower=d - p[j])
        program.require([(("t", j), 1), (("s", j), -1)], lower=p[j] - d)
    for i, j in combinations(range(len(p)), 2):
        program.variable((i, j), 0, 1, True)
        program.require([(("s", i), 1), (("s", j), -1), ((i, j), sum(p))], p[j], sum(p) - p[i])
    return _penalties(alpha, beta)


def _pair_cost(p, rates, i, j):
    return min(rates[j] * p[i], rates[i] * p[j])


def f1(program, p, alpha, beta, _):
    costs = []
    for early in product((False, True), repeat=len(p)):
        program.variable(early, 0, 1, True)
        together = [(i, j) for i, j in combinations(range(len(p)), 2) if early[i] == early[j]]
        pairs = sum(_pair_cost(p, alpha if early[i] else beta, i, j) for i, j in together)
        costs.append((early, pairs + sum(beta[j] * p[j] for j in range(len(p)) if not early[j])))
    program.require([(early, 1) for early, _ in costs], 1, 1)
    return costs


def _times(factor, terms):
    return [(key, factor * coefficient) for key, coefficient in terms]


def _on(side, j):
    """1 if the job is on this side, and otherwise 0."""
    return [(j, 1)] if side == "e" else [(ONE, 1), (j, -1)]


def _both_on(side, i, j):
    return _times(Fraction(1, 2), [*_on(side, i), *_on(side, j), ((i, j), -1)])


def f2(program, p, alpha, beta, _):
    costs = []
    for j in range(len(p)):
        program.variable(j, 0, 1, True)
        costs += _times(beta[j] * p[j], _on("t", j))
    for i, j in combinations(range(len(p)), 2):
        program.require([((i, j), 1), (i, -1), (j, 1)], lower=0)
        program.require([((i, j), 1), (i, 1), (j, -1)], lower=0)
        for side, rates in (("e", alpha), ("t", beta)):
            program.require(_both_on(side, i, j), lower=0)
            costs += _times(_pair_cost(p, rates, i, j), _both_on(side, i, j))
    return costs


def f3(program, p, alpha, beta, d):
    f2(program, p, alpha, beta, d)
    jobs = range(len(p))
    for side, j in product("et", jobs):
        program.variable((side, j))
        program.require([((side, j), -1), *_times(sum(p) - p[j] * (side == "e"), _on(side, j))], lower=0)
    for side, chosen in product("et", [some for size in jobs for some in combinations(jobs, size + 1)]):
        terms = [((side, j), -p[j]) for j in chosen]
        for i, j in combinations(chosen, 2):
            terms += _times(p[i] * p[j], _both_on(side, i, j))
        for j in chosen if side == "t" else ():
            terms += _times(p[j] * p[j], _on(side, j))
        program.require(terms, upper=0)
    return _penalties(alpha, beta)


def f4(program, p, alpha, beta, d):
    costs, jobs = f3(program, p, alpha, beta, d), range(len(p))
    program.variable("a", 0, d)
    program.require([*enumerate(p), ("a", 1)], upper=d)
    program.require([(("first", j), 1) for j in jobs], 1, 1)
    for j in jobs:
        b, first = ("b", j), ("first", j)
        program.variable(b, 0, d)
        program.variable(first, 0, 1, True)
        program.require([(("e", j), 1), (j, p[j]), ("a", 1)], upper=d)
        program.require([(j, 1), (first, 1)], upper=1)
        program.require([(("t", j), 1), (first, sum(p) - p[j])], upper=sum(p))
        program.require([("a", 1), (first, d)], upper=p[j] + d)
        program.require([(b, 1), ("a", -1)], upper=0)
        program.require([(b, 1), (j, -d)], upper=0)
        program.require([("a", 1), (b, -1), (j, d)], upper=d)
        costs += [(b, alpha[j] + beta[j]), ("a", -beta[j])]
    return costs


MODELS = {
    "time-indexed": time_indexed,
    "linear-ordering": linear_ordering,
    "f1": f1,
    "f2": f2,
    "f3": f3,
    "f4": f4,
}


@lru_cache(maxsize=64)
def minimum(name, relaxed, jobs):
    if len(jobs[0]) > 5:
        raise TooLarge
    program = Program()
    program.variable(ONE, 1, 1)
    costs = MODELS[name](program, *jobs)
    if relaxed:
        program.integers.clear()
    return program.minimum(costs)


def formulation(statement):
    least = minimum(statement["formulation"], statement["relaxed"], read(statement))
    value = Fraction(statement["value"])
    return Fraction(statement["bound"]) <= least <= value and (
        statement["relaxed"] or (is_feasible(statement) and cost(statement) <= value)
    )


IS_TRUE = {"due-date-formulation": formulation}
