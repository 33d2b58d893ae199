"""Statements about due date formulations, decided on the programs of docs/certificates/formulations.md.

Every non-overlapping inequality is written out. The optimum of a variant comes from one LP for each job order
and each choice of the tardy jobs, which allows any idle time and uses neither a formulation nor a theorem.
"""

import json
import math
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, pairwise, permutations, product

from . import TooLarge
from .due_date import cost, is_feasible, read
from .geometry import numbers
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


def _machines(statement):
    """For each machine: p, α, β, the due date, and the time after which a job is tardy."""
    zeros = {"tardiness_penalties": ["0"] * len(statement["jobs"])}
    return [
        (*read(zeros | machine), Fraction(machine.get("window_end", machine["due_date"])))
        for machine in statement.get("machines", [statement])
    ]


def _extras(statement):
    """The setup costs and the batch rate."""
    setups = numbers(statement.get("setup_costs", ["0"] * len(statement["jobs"])))
    return setups, Fraction(statement.get("batch_rate", "0"))


def _placement(statement):
    return statement.get("assignment", [0] * len(statement["jobs"]))


def variant_cost(statement):
    """The cost of the stated schedule, feasible or not."""
    machines, (setups, rate) = _machines(statement), _extras(statement)
    ends = numbers(statement["completion_times"])
    total = rate * max(0, *(end - machines[0][3] for end in ends))
    for j, (end, k) in enumerate(zip(ends, _placement(statement), strict=True)):
        _, alpha, beta, first, last = machines[k]
        total += alpha[j] * (first - end) * (end < first) + (beta[j] * (end - last) + setups[j]) * (
            end > last
        )
    return total


def _variant_is_feasible(statement):
    machines = _machines(statement)
    jobs = enumerate(zip(_placement(statement), numbers(statement["completion_times"]), strict=True))
    runs = [(k, end - machines[k][0][j], end) for j, (k, end) in jobs]
    return all(k >= 0 and start >= 0 for k, start, _ in runs) and all(
        one[0] != other[0] or one[2] <= other[1] or other[2] <= one[1] for one, other in combinations(runs, 2)
    )


def _best_timing(machine, order, setups, rate):
    """The least cost of these jobs in this order. The first `spared` complete in time and pay no setup."""
    p, alpha, beta, first, last = machine
    best = math.inf
    for spared in range(len(order) + 1) if any(setups) else [0]:
        program = Program()
        program.variable("delay")
        for position, j in enumerate(order):
            program.variable(j, p[j], last if position < spared else None)
            program.variable(("cost", j))
            program.require([(("cost", j), 1), (j, alpha[j])], lower=alpha[j] * first)
            program.require([(("cost", j), 1), (j, -beta[j])], lower=-beta[j] * last)
            program.require([("delay", 1), (j, -1)], lower=-last)
        for i, j in pairwise(order):
            program.require([(j, 1), (i, -1)], lower=p[j])
        least = program.minimum([("delay", rate), *((("cost", j), 1) for j in order)])
        best = min(best, least + sum(setups[j] for j in order[spared:]))
    return best


def variant_optimum(statement):
    machines, extras, jobs = _machines(statement), _extras(statement), range(len(statement["jobs"]))

    @lru_cache
    def least(k, chosen):
        return min(_best_timing(machines[k], order, *extras) for order in permutations(chosen))

    return min(
        sum(least(k, tuple(j for j in jobs if placed[j] == k)) for k in range(len(machines)))
        for placed in product(range(len(machines)), repeat=len(jobs))
    )


def _axis(program, name, p, tardy):
    """The flag of job j is (name, j), and its distance is (name, "far", j)."""
    jobs = range(len(p))
    for j in jobs:
        program.variable((name, j), 0, 1, True)
        program.variable((name, "far", j))
        program.require([((name, "far", j), -1), ((name, j), sum(p) - p[j] * (not tardy))], lower=0)
    for i, j in combinations(jobs, 2):  # (name, i, j) is the product of the two flags
        program.variable((name, i, j))
        program.require([((name, i, j), 1), ((name, i), -1)], upper=0)
        program.require([((name, i, j), 1), ((name, j), -1)], upper=0)
        program.require([((name, i, j), 1), ((name, i), -1), ((name, j), -1)], lower=-1)
    for chosen in [some for size in jobs for some in combinations(jobs, size + 1)]:
        terms = [((name, i, j), p[i] * p[j]) for i, j in combinations(chosen, 2)]
        terms += [
            term for j in chosen for term in (((name, "far", j), -p[j]), ((name, j), tardy * p[j] ** 2))
        ]
        program.require(terms, upper=0)


def _rates(name, rates):
    return [((name, "far", j), rate) for j, rate in enumerate(rates)]


def _setup(program, machines, setups, _):
    p, alpha, beta, d, _ = machines[0]
    costs = (f4 if d < sum(p) else f3)(program, p, alpha, beta, d)
    return costs + [term for j, setup in enumerate(setups) for term in _times(setup, _on("t", j))]


def _earliness_only(program, machines, setups, rate):
    """Both setup-only and batch: the last job's tardiness is the length of the jobs that are not early."""
    p, alpha, _, d, _ = machines[0]
    _axis(program, "u", p, False)
    program.require([(("u", j), length) for j, length in enumerate(p)], upper=d)
    late = [_times(setups[j] + rate * p[j], [(ONE, 1), (("u", j), -1)]) for j in range(len(p))]
    return _rates("u", alpha) + [term for terms in late for term in terms]


def _several_machines(program, machines, setups, _):
    costs, names = [], list(product(range(len(machines)), (False, True)))
    for k, tardy in names:
        _axis(program, (k, tardy), machines[k][0], tardy)
        costs += _rates((k, tardy), machines[k][2 if tardy else 1])
    for j in range(len(setups)):
        program.require([((name, j), 1) for name in names], 1, 1)
    return costs


def _window(program, machines, *_):
    p, alpha, beta, first, last = machines[0]
    jobs, costs = range(len(p)), _rates("u", alpha) + _rates("v", beta)
    for name, most, rates in (("u", first, alpha), ("v", min(last, max(p)), [-rate for rate in beta])):
        _axis(program, name, p, name == "v")
        program.variable(name, 0, most)  # the shift of this axis
        for j in jobs:
            b = (name, "product", j)
            program.variable(b)
            program.require([(b, 1), (name, -1)], upper=0)
            program.require([(b, 1), ((name, j), -most)], upper=0)
            program.require([(b, 1), (name, -1), ((name, j), -most)], lower=-most)
            costs.append((b, rates[j]))
    inside = [[(ONE, 1), (("u", j), -1), (("v", j), -1)] for j in jobs]
    program.require([("u", 1), *((("u", j), p[j]) for j in jobs)], upper=first)
    load = [term for j in jobs for term in _times(p[j], inside[j])]
    program.require([*load, ("u", -1), ("v", 1)], upper=last - first)
    for j in jobs:
        program.variable(("f", j), 0, 1, True)
        program.variable(("g", j), 0, 1, True)
        program.require([*inside[j], (("f", j), -1)], lower=0)
        program.require([*inside[j], *((("f", i), -1) for i in jobs)], upper=0)
        program.require([(("g", j), 1), (("v", j), -1)], upper=0)
        program.require([(("v", "far", j), 1), (("g", j), sum(p) - p[j])], upper=sum(p))
    for mark in "fg":
        program.require([((mark, j), 1) for j in jobs], upper=1)
    program.require([("u", 1), *((("f", j), first - p[j]) for j in jobs)], upper=first)
    program.require([("v", 1), *((("g", j), -p[j]) for j in jobs)], upper=0)
    return costs


VARIANTS = {
    "setup": _setup,
    "setup-only": _earliness_only,
    "batch": _earliness_only,
    "machines": _several_machines,
    "window": _window,
}


@lru_cache(maxsize=64)
def _variant_minima(problem):
    """The optimum and, if the statement is relaxed, the minimum of the relaxation. `problem` is JSON."""
    statement = json.loads(problem)
    if len(statement["jobs"]) > 4 or len(_machines(statement)) > 4:
        raise TooLarge
    if not statement["relaxed"]:
        return variant_optimum(statement), None
    program = Program()
    program.variable(ONE, 1, 1)
    costs = VARIANTS[statement["problem"]](program, _machines(statement), *_extras(statement))
    program.integers.clear()
    return variant_optimum(statement), program.minimum(costs)


def variant(statement):
    answer = ("value", "bound", "completion_times", "assignment")
    optimum, least = _variant_minima(
        json.dumps({key: statement[key] for key in statement if key not in answer})
    )
    value, bound = Fraction(statement["value"]), Fraction(statement["bound"])
    if statement["relaxed"]:
        return bound <= least <= value and bound <= optimum
    return _variant_is_feasible(statement) and variant_cost(statement) == value and bound <= optimum


IS_TRUE = {"due-date-formulation": formulation, "due-date-variant": variant}
