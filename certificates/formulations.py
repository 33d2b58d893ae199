"""The six formulations of the common due date problem, built from the jobs. Jobs count from 0."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

from .long_numbers import bits_of
from .lp import Program
from .rationals import Rational
from .reading import Node

Terms = list[tuple[int, Rational]]


class Jobs(NamedTuple):
    p: Sequence[Rational]
    alpha: Sequence[Rational]
    beta: Sequence[Rational]
    d: Rational


def _variables(program: Program, count: int, upper: Rational | None, integer: bool = False) -> list[int]:
    return [program.add_variable(0, upper, integer=integer) for _ in range(count)]


def _hold_costs(count: int, jobs: Jobs, place: Node) -> None:
    parts = (*jobs[:3], [jobs.d])
    place.hold(count, sum(max(map(bits_of, part)) for part in parts), "the objective")


def pairs_of(size: int) -> list[tuple[int, int]]:
    return list(combinations(range(size), 2))


def time_indexed(program: Program, jobs: Jobs, place: Node) -> None:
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
        x = _variables(program, len(starts), 1, integer=True)
        program.add_row(dict.fromkeys(x, 1), 1, 1)
        for start, variable in zip(starts, x, strict=True):
            cost.append((variable, alpha[j] * max(d - start - p[j], 0) + beta[j] * max(start + p[j] - d, 0)))
            for time in range(start, start + int(p[j])):
                running[time].append((variable, 1))
    for terms in running.values():
        program.add_row(terms, upper=1)
    program.minimise(cost)


def linear_ordering(program: Program, jobs: Jobs, place: Node) -> None:
    p, alpha, beta, d = jobs
    n, total = len(p), sum(p)
    place.within("dimension", n * (n + 5) // 2, "linear ordering variables")
    x = _variables(program, n * (n - 1) // 2, 1, integer=True)
    e, t, s = (_variables(program, n, None) for _ in range(3))
    for j in range(n):
        program.add_row({e[j]: -1, s[j]: -1}, upper=p[j] - d)
        program.add_row({t[j]: -1, s[j]: 1}, upper=d - p[j])
    for (i, j), precedes in zip(pairs_of(n), x, strict=True):
        program.add_row({s[j]: 1, s[i]: -1, precedes: -total}, upper=-p[j])
        program.add_row({s[i]: 1, s[j]: -1, precedes: total}, upper=total - p[i])
    program.minimise([*zip(e, alpha, strict=True), *zip(t, beta, strict=True)])


def _ordered_costs(p: Sequence[Rational], rates: Sequence[Rational]) -> dict[tuple[int, int], Rational]:
    """What each pair costs when both lie on one side: the job with the lower ratio waits for the other."""
    outwards = sorted(range(len(p)), key=lambda j: Fraction(rates[j], p[j]), reverse=True)
    return {(min(i, j), max(i, j)): rates[j] * p[i] for i, j in combinations(outwards, 2)}


def f1(program: Program, jobs: Jobs, place: Node) -> None:
    p, alpha, beta, _ = jobs
    place.within("dimension", 1 << len(p), "partitions of the jobs")
    _hold_costs(1 << len(p), jobs, place)
    sides = _ordered_costs(p, beta), _ordered_costs(p, alpha)
    z = _variables(program, 1 << len(p), 1, integer=True)
    program.add_row(dict.fromkeys(z, 1), 1, 1)
    costs = (
        sum(sides[early[i]][i, j] for i, j in sides[0] if early[i] == early[j])
        + sum(beta[j] * p[j] for j in range(len(p)) if not early[j])
        for early in product((0, 1), repeat=len(p))
    )
    program.minimise(zip(z, costs, strict=True))


def _partition(program: Program, n: int, place: Node) -> dict[tuple[int, int], int]:
    """δ_j is variable j. Returns the variable X of each pair."""
    place.within("dimension", n * (n + 1) // 2, "partition variables")
    _variables(program, n, 1, integer=True)
    x = {pair: program.add_variable(0, 1) for pair in pairs_of(n)}
    for (i, j), differ in x.items():
        for first, second, third, bound in ((1, -1, -1, 0), (-1, 1, -1, 0), (-1, -1, 1, 0), (1, 1, 1, 2)):
            program.add_row({i: first, j: second, differ: third}, upper=bound)
    return x


def f2(program: Program, jobs: Jobs, place: Node) -> None:
    p, alpha, beta, _ = jobs
    x = _partition(program, len(p), place)
    early, tardy = _ordered_costs(p, alpha), _ordered_costs(p, beta)
    cost: Terms = [(j, -beta[j] * p[j]) for j in range(len(p))]
    for (i, j), differ in x.items():
        cost += [(k, Fraction(sign * early[i, j], 2)) for k, sign in ((i, 1), (j, 1), (differ, -1))]
        cost += [(k, Fraction(-tardy[i, j], 2)) for k in (i, j, differ)]
    program.minimise(cost, sum(tardy.values()) + sum(beta[j] * p[j] for j in range(len(p))))


def distance_positions(n: int, side: str) -> range:
    """Where F3 and F4 keep e ("early") or t ("tardy"): after δ and X."""
    first = n * (n + 1) // 2 + (0 if side == "early" else n)
    return range(first, first + n)


def f3(program: Program, jobs: Jobs, place: Node) -> None:
    """All but the non-overlapping inequalities."""
    p, alpha, beta, _ = jobs
    n, total = len(p), sum(p)
    _partition(program, n, place)
    e, t = _variables(program, n, total), _variables(program, n, total)
    for j in range(n):
        program.add_row({e[j]: 1, j: p[j] - total}, upper=0)
    for j in range(n):
        program.add_row({t[j]: 1, j: total}, upper=total)
    program.minimise([*zip(e, alpha, strict=True), *zip(t, beta, strict=True)])


def f4(program: Program, jobs: Jobs, place: Node) -> None:
    """All but the non-overlapping inequalities."""
    p, alpha, beta, d = jobs
    n, total = len(p), sum(p)
    f3(program, jobs, place)
    e, t = distance_positions(n, "early"), distance_positions(n, "tardy")
    a, *b = _variables(program, 1 + n, d)
    gamma = _variables(program, n, 1, integer=True)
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
    for j in range(n):
        program.add_row({b[j]: 1, a: -1}, upper=0)
        program.add_row({b[j]: 1, j: -d}, upper=0)
        program.add_row({a: 1, b[j]: -1, j: d}, upper=d)
    program.minimise(
        [*program.objective.items(), *((b[j], alpha[j] + beta[j]) for j in range(n)), (a, -sum(beta))]
    )


BUILDERS = {
    "time-indexed": time_indexed,
    "linear-ordering": linear_ordering,
    "f1": f1,
    "f2": f2,
    "f3": f3,
    "f4": f4,
}
