"""Five variants of the common due date problem, and a formulation of each.

Each program has an integer point for every block (docs/certificates/formulations.md), worth the block's
cost, and some block is optimal. So a lower bound on the program is one on every schedule.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..lp import Program
from ..rationals import Rational
from ..reading import Node
from .axes import Axes, Axis, add_axis, add_partition, add_variables
from .programs import Jobs, Terms, add_products, f3, f4


class Variant(NamedTuple):
    """What a problem does not have is 0."""

    machines: list[Jobs]
    setup_costs: Sequence[Rational]
    batch_rate: Rational
    width: Rational
    """Of the window, which begins at the due date."""


def _own_axis(program: Program, p: Sequence[Rational], tardy: bool, place: Node) -> Axis:
    return add_axis(program, p, add_partition(program, len(p), place), tardy, here=1)


def _times(variables: list[int], factors: Sequence[Rational], sign: int = 1) -> Terms:
    return [(variable, sign * factor) for variable, factor in zip(variables, factors, strict=True)]


def _charge_setups(program: Program, early: Axis, costs: Sequence[Rational]) -> None:
    program.minimise([*program.objective.items(), *_times(early.partition.flags, costs, -1)], sum(costs))


def setup(program: Program, variant: Variant, place: Node) -> Axes:
    jobs = variant.machines[0]
    axes = (f3 if jobs.d >= sum(jobs.p) else f4)(program, jobs, place)
    _charge_setups(program, axes["early"], variant.setup_costs)
    return axes


def setup_only(program: Program, variant: Variant, place: Node) -> Axes:
    p, alpha, _, d = variant.machines[0]
    early = _own_axis(program, p, False, place)
    program.add_row(_times(early.partition.flags, p), upper=d)
    program.minimise(_times(early.distances, alpha))
    _charge_setups(program, early, variant.setup_costs)
    return {"early": early}


def batch(program: Program, variant: Variant, place: Node) -> Axes:
    p, _, _, d = variant.machines[0]
    if d < sum(p):  # a job might then have to straddle d, which the program does not allow
        place.reject("batch delivery needs a due date of at least the total length")
    axes = setup_only(program, variant, place)
    last = program.add_variable(0, sum(p))
    program.add_row([(last, -1), *_times(axes["early"].partition.flags, p, -1)], upper=-sum(p))
    program.minimise([*program.objective.items(), (last, variant.batch_rate)])
    return axes


def machines(program: Program, variant: Variant, place: Node) -> Axes:
    axes: Axes = {}
    cost: Terms = []
    for number, (p, alpha, beta, _) in enumerate(variant.machines, 1):
        early = axes[f"early{number}"] = _own_axis(program, p, False, place)
        tardy = axes[f"tardy{number}"] = _own_axis(program, p, True, place)
        cost += _times(early.distances, alpha) + _times(tardy.distances, beta)
    for flags in zip(*(axis.partition.flags for axis in axes.values()), strict=True):
        program.add_row(dict.fromkeys(flags, 1), 1, 1)
    program.minimise(cost)
    return axes


def window(program: Program, variant: Variant, place: Node) -> Axes:
    p, alpha, beta, d = variant.machines[0]
    n, total, most = len(p), sum(p), min(d + variant.width, max(p))
    early, tardy = _own_axis(program, p, False, place), _own_axis(program, p, True, place)
    u, v = early.partition.flags, tardy.partition.flags
    a1, *bu = add_variables(program, 1 + n, d)
    a2, *bv = add_variables(program, 1 + n, most)
    f, g = (add_variables(program, n, 1, integer=True) for _ in range(2))
    program.add_row([*_times(u, p), (a1, 1)], upper=d)
    program.add_row([*_times(u, p, -1), *_times(v, p, -1), (a1, -1), (a2, 1)], upper=variant.width - total)
    for j in range(n):
        program.add_row({u[j]: 1, v[j]: 1, f[j]: 1}, upper=1)
        program.add_row(dict.fromkeys([*f, u[j], v[j]], -1), upper=-1)
        program.add_row({g[j]: 1, v[j]: -1}, upper=0)
    program.add_row(dict.fromkeys(f, 1), upper=1)
    program.add_row(dict.fromkeys(g, 1), upper=1)
    program.add_row([(a1, 1), *_times(f, [d - length for length in p])], upper=d)
    program.add_row([(a2, 1), *_times(g, p, -1)], upper=0)
    for j in range(n):
        program.add_row({tardy.distances[j]: 1, g[j]: total - p[j]}, upper=total)
    add_products(program, bu, a1, u, d)
    add_products(program, bv, a2, v, most)
    cost = _times(early.distances, alpha) + _times(tardy.distances, beta)
    program.minimise(cost + _times(bu, alpha) + _times(bv, beta, -1))
    return {"early": early, "tardy": tardy}
