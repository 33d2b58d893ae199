"""The jobs on one side of a reference point, and the non-overlapping inequalities that keep them apart."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from ..long_numbers import bits_of, require_short
from ..lp import Program, Row, Verdict, check_proof
from ..rationals import Rational
from ..reading import Node


class Partition(NamedTuple):
    """The positions of a 0/1 flag for each job, and of X for each pair: 1 if their flags differ."""

    flags: list[int]
    differ: dict[tuple[int, int], int]


class Axis(NamedTuple):
    p: Sequence[Rational]
    partition: Partition
    distances: list[int]
    tardy: bool
    """A tardy job's own length is part of its distance."""
    here: int
    """The value of a job's flag when it lies on this axis."""


Axes = dict[str, Axis]


def pairs_of(size: int) -> list[tuple[int, int]]:
    return list(combinations(range(size), 2))


def add_variables(program: Program, count: int, upper: Rational | None, integer: bool = False) -> list[int]:
    return [program.add_variable(0, upper, integer=integer) for _ in range(count)]


def add_partition(program: Program, n: int, place: Node) -> Partition:
    place.within("dimension", len(program.integer) + n * (n + 1) // 2, "partition variables")
    flags = add_variables(program, n, 1, integer=True)
    differ = {pair: program.add_variable(0, 1) for pair in pairs_of(n)}
    for (i, j), x in differ.items():
        for first, second, third, bound in ((1, -1, -1, 0), (-1, 1, -1, 0), (-1, -1, 1, 0), (1, 1, 1, 2)):
            program.add_row({flags[i]: first, flags[j]: second, x: third}, upper=bound)
    return Partition(flags, differ)


def _row(axis: Axis, terms: dict[int, Rational], weights: Mapping[int, Rational]) -> Row:
    """terms + Σ weights[j] y_j <= 0, where y_j is 1 if job j lies on the axis: its flag, or 1 minus that."""
    sign, upper = (1, 0) if axis.here else (-1, -sum(weights.values()))
    flags = {axis.partition.flags[j]: sign * weight for j, weight in weights.items() if weight}
    return Row(terms | flags, upper=upper)


def add_axis(program: Program, p: Sequence[Rational], partition: Partition, tardy: bool, here: int) -> Axis:
    """A distance for each job, which is 0 if the job lies elsewhere."""
    total = sum(p)
    axis = Axis(p, partition, add_variables(program, len(p), total), tardy, here)
    for j, distance in enumerate(axis.distances):
        program.rows.append(_row(axis, {distance: 1}, {j: -total if tardy else p[j] - total}))
    return axis


def _non_overlapping(axis: Axis, chosen: list[int]) -> Row:
    """Twice the inequality (Q1) or (Q2) of a set of jobs."""
    p = axis.p
    terms = {axis.distances[j]: -2 * p[j] for j in chosen}
    weights = {j: 2 * p[j] * p[j] if axis.tardy else 0 for j in chosen}
    for i, j in combinations(sorted(chosen), 2):
        terms[axis.partition.differ[i, j]] = -p[i] * p[j]
        weights[i] += p[i] * p[j]
        weights[j] += p[i] * p[j]
    return _row(axis, terms, weights)


def _check_shares(axis: Axis, point: Sequence[Rational], node: Node) -> None:
    """The point satisfies the inequality of every set, which is at most the sum of its jobs' loads."""
    p, (flags, differ) = axis.p, axis.partition
    y = [point[flag] if axis.here else 1 - point[flag] for flag in flags]
    loads = [2 * p[j] * (axis.tardy * p[j] * y[j] - point[at]) for j, at in enumerate(axis.distances)]
    require_short(node.vector(len(differ)), node)
    for ((i, j), x), entry in zip(differ.items(), node.items(), strict=True):
        whole, share = p[i] * p[j] * (y[i] + y[j] - point[x]), entry.rational(least=0)
        if share > whole:
            entry.reject(f"the share {share} is more than the pair's term {whole}")
        loads[i] += share
        loads[j] += whole - share
    for j, load in enumerate(loads):
        if load > 0:
            node.reject(f"job {j} is charged {load} more than its distance covers")


def check_search(program: Program, axes: Axes, relaxed: bool, proof: Node) -> Verdict:
    """A point and a lower bound, for the program with every non-overlapping inequality of these axes."""
    if relaxed:
        program.integer = [False] * len(program.integer)
    parts = proof.fields("search", *(["shares"] if axes else []))
    bits = 2 * max((bits_of(length) for axis in axes.values() for length in axis.p), default=0)
    proof.hold(len(program.integer), bits, "the terms of the pairs")
    coefficients = 0

    def cut_rule(label: Node) -> Row:
        nonlocal coefficients
        fields = label.fields("side", "jobs")
        axis = axes[fields["side"].choice(axes)]
        row = _non_overlapping(axis, fields["jobs"].indices(len(axis.p)))
        coefficients += len(row.terms)
        label.within("rows", coefficients, "coefficients of the non-overlapping inequalities")
        label.hold(coefficients, bits, "the non-overlapping inequalities")
        return row

    verdict = check_proof(program, parts["search"], cut_rule if axes else None)
    if verdict.solution is None or verdict.bound is None:
        parts["search"].reject("it must give a solution and a bound")
    if axes:
        for side, shares in parts["shares"].fields(*axes).items():
            _check_shares(axes[side], verdict.solution, shares)
    return verdict
