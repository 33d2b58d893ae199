"""The six formulations of the common due date problem. Each fills a program, and returns its axes."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

from ..long_numbers import bits_of
from ..lp import Program
from ..rationals import Rational
from ..reading import Node
from .axes import Axes, add_axis, add_partition, add_variables, pairs_of

Terms = list[tuple[int, Rational]]


class Jobs(NamedTuple):
    p: Sequence[Rational]
    alpha: Sequence[Rational]
    beta: Sequence[Rational]
    d: Rational


def _hold_costs(count: int, jobs: Jobs, place: Node) -> None:
    parts = (*jobs[:3], [jobs.d])
    place.hold(count, sum(max(map(bits_of, part)) for part in parts), "the objective")


def time_indexed(program: Program, jobs: Jobs, place: Node) -> Axes:
    p, alpha, beta, d = jobs
    if any(time.denominator != 1 for time in (*p, d)):
        place.reject("the time-indexed formulation needs integer times")
    begin, end = int(max(0, d - sum(p))), int(d + sum(p))
    place.within("dimension", len(p) * (end - begin), "time-indexed variables")
    place.within("rows", int(sum(p)) * (end - begin), "coefficients of the time-indexed formulation")
    _hold_costs(len(p) * (end - begin), jobs, place)
    cost: Terms = []
    running: dict[int, Terms] = {time: [] for time in range(begin, end)}  # from `time` to `time + 1`
    for j in range(len(p)):
        starts = range(begin, end - int(p[j]) + 1)
        x = add_variables(program, len(starts), 1, integer=True)
        program.add_row(dict.fromkeys(x, 1), 1, 1)
        for start, variable in zip(starts, x, strict=True):
            cost.append((variable, alpha[j] * max(d - start - p[j], 0) + beta[j] * max(start + p[j] - d, 0)))
            for time in range(start, start + int(p[j])):
                running[time].append((variable, 1))
    for terms in running.values():
        program.add_row(terms, upper=1)
    program.minimise(cost)
    return {}


def linear_ordering(program: Program, jobs: Jobs, place: Node) -> Axes:
    p, alpha, beta, d = jobs
    n, total = len(p), sum(p)
    place.within("dimension", n * (n + 5) // 2, "linear ordering variables")
    x = add_variables(program, n * (n - 1) // 2, 1, integer=True)
    e, t, s = (add_variables(program, n, None) for _ in range(3))
    for j in range(n):
        program.add_row({e[j]: -1, s[j]: -1}, upper=p[j] - d)
        program.add_row({t[j]: -1, s[j]: 1}, upper=d - p[j])
    for (i, j), precedes in zip(pairs_of(n), x, strict=True):
        program.add_row({s[j]: 1, s[i]: -1, precedes: -total}, upper=-p[j])
        program.add_row({s[i]: 1, s[j]: -1, precedes: total}, upper=total - p[i])
    program.minimise([*zip(e, alpha, strict=True), *zip(t, beta, strict=True)])
    return {}


def _ordered_costs(p: Sequence[Rational], rates: Sequence[Rational]) -> dict[tuple[int, int], Rational]:
    """What each pair costs when both lie on one side: the job with the lower ratio waits for the other."""
    outwards = sorted(range(len(p)), key=lambda j: Fraction(rates[j], p[j]), reverse=True)
    return {(min(i, j), max(i, j)): rates[j] * p[i] for i, j in combinations(outwards, 2)}


def f1(program: Program, jobs: Jobs, place: Node) -> Axes:
    p, alpha, beta, _ = jobs
    place.within("dimension", 1 << len(p), "partitions of the jobs")
    _hold_costs(1 << len(p), jobs, place)
    sides = _ordered_costs(p, beta), _ordered_costs(p, alpha)
    z = add_variables(program, 1 << len(p), 1, integer=True)
    program.add_row(dict.fromkeys(z, 1), 1, 1)
    costs = (
        sum(sides[early[i]][i, j] for i, j in sides[0] if early[i] == early[j])
        + sum(beta[j] * p[j] for j in range(len(p)) if not early[j])
        for early in product((0, 1), repeat=len(p))
    )
    program.minimise(zip(z, costs, strict=True))
    return {}


def f2(program: Program, jobs: Jobs, place: Node) -> Axes:
    p, alpha, beta, _ = jobs
    x = add_partition(program, len(p), place).differ  # δ_j is variable j
    _hold_costs(len(x), jobs, place)
    early, tardy = _ordered_costs(p, alpha), _ordered_costs(p, beta)
    cost: Terms = [(j, -beta[j] * p[j]) for j in range(len(p))]
    for (i, j), differ in x.items():
        cost += [(k, Fraction(sign * early[i, j], 2)) for k, sign in ((i, 1), (j, 1), (differ, -1))]
        cost += [(k, Fraction(-tardy[i, j], 2)) for k in (i, j, differ)]
    program.minimise(cost, sum(tardy.values()) + sum(beta[j] * p[j] for j in range(len(p))))
    return {}


def f3(program: Program, jobs: Jobs, place: Node) -> Axes:
    p, alpha, beta, _ = jobs
    partition = add_partition(program, len(p), place)
    early = add_axis(program, p, partition, tardy=False, here=1)
    tardy = add_axis(program, p, partition, tardy=True, here=0)
    program.minimise([*zip(early.distances, alpha, strict=True), *zip(tardy.distances, beta, strict=True)])
    return {"early": early, "tardy": tardy}


def add_products(program: Program, b: list[int], a: int, flags: list[int], most: Rational) -> None:
    """Rows that make b_j = a · flag_j, for 0 <= a <= `most`."""
    for result, flag in zip(b, flags, strict=True):
        program.add_row({result: 1, a: -1}, upper=0)
        program.add_row({result: 1, flag: -most}, upper=0)
        program.add_row({a: 1, result: -1, flag: most}, upper=most)


def f4(program: Program, jobs: Jobs, place: Node) -> Axes:
    p, alpha, beta, d = jobs
    n, total = len(p), sum(p)
    axes = f3(program, jobs, place)  # δ_j is variable j
    e, t = axes["early"].distances, axes["tardy"].distances
    a, *b = add_variables(program, 1 + n, d)
    gamma = add_variables(program, n, 1, integer=True)
    for j in range(n):
        program.add_row({e[j]: 1, j: p[j], a: 1}, upper=d)
    program.add_row([*enumerate(p), (a, 1)], upper=d)
    program.add_row(dict.fromkeys(gamma, 1), 1, 1)
    for j in range(n):
        program.add_row({j: 1, gamma[j]: 1}, upper=1)
    for j in range(n):
        program.add_row({t[j]: 1, gamma[j]: total - p[j]}, upper=total)
    for j in range(n):
        program.add_row({a: 1, gamma[j]: d}, upper=p[j] + d)
    add_products(program, b, a, list(range(n)), d)
    program.minimise(
        [*program.objective.items(), *((b[j], alpha[j] + beta[j]) for j in range(n)), (a, -sum(beta))]
    )
    return axes


BUILDERS = {
    "time-indexed": time_indexed,
    "linear-ordering": linear_ordering,
    "f1": f1,
    "f2": f2,
    "f3": f3,
    "f4": f4,
}
