"""Statements about dominance inequalities, decided at every 0/1 vector, and F2's relaxation written out."""

import json
import math
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, pairwise, permutations, product

from . import TooLarge
from .geometry import numbers
from .programs import Program

JOB_FIELDS = ("processing_times", "earliness_penalties", "tardiness_penalties")


def _bits(text):
    return tuple(map(int, text))


def affine(function, point):
    terms = zip(function["terms"]["indices"], numbers(function["terms"]["values"]), strict=True)
    return Fraction(function["constant"]) + sum(a * point[j] for j, a in terms)


def _penalty(lengths, alpha, beta, early):
    """The best order on each side of the due date, by trying them all."""
    total = 0
    for side, rates in ((1, alpha), (0, beta)):
        orders = permutations(j for j, bit in enumerate(early) if bit == side)
        total += min(
            sum(rates[j] * sum(lengths[k] for k in order[: at + 1 - side]) for at, j in enumerate(order))
            for order in orders
        )
    return total


def _value(problem, point):
    """None if the point is no solution."""
    match problem:
        case {"type": "due-date"}:
            return _penalty(*(numbers(problem[key]) for key in JOB_FIELDS), point)
        case {"type": "max-cut"}:
            return sum(Fraction(weight) for u, v, weight in problem["edges"] if point[u] != point[v])
        case {"type": "independent-set"}:
            chosen = (Fraction(weight) for weight, bit in zip(problem["weights"], point, strict=True) if bit)
            return None if any(point[u] and point[v] for u, v in problem["edges"]) else sum(chosen)
        case {"solutions": listed}:
            return next((Fraction(value) for text, value in listed if _bits(text) == point), None)
    value = sum(Fraction(a) * math.prod(point[j] for j in among) for among, a in problem["objective"])
    return None if any(affine(row, point) > 0 for row in problem["constraints"]) else value


@lru_cache(maxsize=64)
def _solutions(described):
    problem = json.loads(described)
    size = len(problem.get("nodes") or problem.get("variables") or problem["processing_times"])
    if size > 6:
        raise TooLarge
    values = {point: _value(problem, point) for point in product((0, 1), repeat=size)}
    sense = problem.get("sense", "min" if problem["type"] == "due-date" else "max")
    return {x: value for x, value in values.items() if value is not None}, 1 if sense == "min" else -1


def solutions(problem):
    """The value of each solution, and the sign with which it is minimised."""
    return _solutions(json.dumps(problem))


def fault(problem, rule, point):
    values, sign = solutions(problem)
    distance, change = affine(rule["distance"], point), 0
    if distance < 0 or distance % 1:
        return "distance"
    if distance == 0:
        if "moves" in rule:
            image = {_bits(start): _bits(end) for start, end in rule["moves"]}.get(point)
        else:
            zeros, ones = rule["set"]["zeros"], rule["set"]["ones"]
            image = tuple(0 if j in zeros else 1 if j in ones else bit for j, bit in enumerate(point))
        if image not in values:
            return "image"
        if (change := values[image] - values[point]) != affine(rule["change"], point):
            return "change"
    return None if (sign * change < 0) == (affine(rule["inequality"], point) > 0) else "inequality"


def dominance(statement):
    problem, rules = statement["problem"], statement["rules"]
    values, _ = solutions(problem)
    removed = sum(any(affine(rule["inequality"], point) > 0 for rule in rules) for point in values)
    return (statement["solutions"], statement["removed"]) == (len(values), removed) and not any(
        fault(problem, rule, point) for rule in rules for point in values
    )


def counterexample(statement):
    problem, point = statement["problem"], _bits(statement["solution"])
    return point in solutions(problem)[0] and fault(problem, statement["rule"], point) == statement["fault"]


def optimum(statement):
    values, sign = solutions(statement["problem"])
    return values.get(_bits(statement["solution"])) == Fraction(statement["value"]) and all(
        sign * value >= sign * Fraction(statement["bound"]) for value in values.values()
    )


def _apart(pairs, coefficient=1):
    return [(frozenset(pair), coefficient) for pair in pairs]


def _members(family, jobs):
    """Rows (terms, least value). A job stands for its δ, and a set of two jobs for their X."""
    size = len(jobs)
    for order in permutations(jobs, 3) if family == "triangle" else []:
        yield _apart(pairwise(order)) + _apart([order[::2]], -1), 0
        yield _apart(combinations(order, 2), -1), -2
    for count in range(3, size + 1) if family == "clique" else []:
        for some, theta in product(combinations(jobs, count), range(1, count - 1)):
            early = [(j, count - 1 - 2 * theta) for j in some]
            yield early + _apart(combinations(some, 2), -1), -theta * (theta + 1)
    for order in permutations(jobs) if family == "hamiltonian-path" and size >= 3 else []:
        yield [(order[0], 1), (order[-1], 1), *_apart(pairwise(order))], 2
    for order in permutations(jobs) if family == "hamiltonian-cycle" else []:
        for end in order[2:-1]:
            cycle = _apart(pairwise([*order, order[0]]))
            yield [(order[0], 1), (end, 1), *_apart([(order[0], end)], -1), *cycle], 2
    for centre in jobs if family == "star" and size >= 3 else []:
        others = [j for j in jobs if j != centre]
        yield [(centre, 3 - size), *((j, 1) for j in others), *_apart((centre, j) for j in others)], 2


@lru_cache(maxsize=64)
def _relaxed_minimum(lengths, alpha, beta, families):
    jobs, program = range(len(lengths)), Program()
    if len(jobs) > 5:
        raise TooLarge
    program.variable("one", 1, 1)
    cost = []
    for j in jobs:
        program.variable(j, 0, 1)
        cost += [("one", beta[j] * lengths[j]), (j, -beta[j] * lengths[j])]
    for i, j in combinations(jobs, 2):
        x = frozenset((i, j))
        program.require([(i, 1), (j, 1), (x, 1)], upper=2)
        for a, b, c in ((i, j, x), (j, x, i), (x, i, j)):
            program.require([(a, 1), (b, 1), (c, -1)], lower=0)
        early, tardy = (min(rate[i] * lengths[j], rate[j] * lengths[i]) / 2 for rate in (alpha, beta))
        cost += [(i, early - tardy), (j, early - tardy), (x, -early - tardy), ("one", 2 * tardy)]
    for terms, least in {(frozenset(t), least) for one in families for t, least in _members(one, jobs)}:
        program.require(terms, lower=least)
    return program.minimum(cost)


def relaxation(statement):
    jobs = (tuple(numbers(statement[key])) for key in JOB_FIELDS)
    least = _relaxed_minimum(*jobs, tuple(statement["families"]))
    return Fraction(statement["bound"]) <= least and (
        statement["value"] is None or least <= Fraction(statement["value"])
    )


IS_TRUE = {
    "dominance": dominance,
    "dominance-counterexample": counterexample,
    "dominance-optimum": optimum,
    "due-date-relaxation": relaxation,
}
