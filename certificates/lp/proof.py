"""What a proof shows about a program: a solution, an improving ray, and a bound from a tree."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import mul

from ..long_numbers import common_denominator
from ..rationals import Rational, Vector
from ..reading import Node
from .program import Program, Row, read_sparse
from .tree import ScaledRow, check_tree, scaled


@dataclass(frozen=True)
class Verdict:
    status: str
    """optimal, infeasible, unbounded, or stopped when the proof settles none of these."""
    solution: Vector | None
    value: Rational | None
    bound: Rational | None


def _check_range(
    found: Rational, lower: Rational | None, upper: Rational | None, node: Node, what: str
) -> None:
    if lower is not None and found < lower:
        node.reject(f"{what} is {found}, below its lower bound {lower}")
    if upper is not None and found > upper:
        node.reject(f"{what} is {found}, above its upper bound {upper}")


def _activities(rows: Sequence[ScaledRow], point: Sequence[Rational], node: Node) -> list[Rational]:
    """Each row's sum at the point. Integers over one denominator add far faster than fractions."""
    scale = common_denominator((entry.denominator for entry in point), node)
    node.hold(len(point), scale.bit_length(), "the point over its common denominator")
    whole = [entry.numerator * (scale // entry.denominator) for entry in point]
    sums = (sum(map(mul, row.terms.values(), map(whole.__getitem__, row.terms))) for row in rows)
    return [total and Fraction(total, scale * row.scale) for total, row in zip(sums, rows, strict=True)]


def _check_point(program: Program, rows: Sequence[ScaledRow], point: Vector, node: Node) -> Rational:
    for j, entry in enumerate(point):
        _check_range(entry, program.lower[j], program.upper[j], node, f"variable {j}")
        if program.integer[j] and entry.denominator != 1:
            node.reject(f"variable {j} is {entry}, which is not an integer")
    for i, (row, found) in enumerate(zip(rows, _activities(rows, point, node), strict=True)):
        _check_range(found, row.lower, row.upper, node, f"row {i}")
    return _whole(program.constant + sum(c * point[j] for j, c in program.objective.items() if point[j]))


def check_solution(program: Program, point: Sequence[Rational], place: Node) -> Rational:
    """The objective value of a point, which must be feasible. `place` is named in a rejection."""
    if len(point) != len(program.integer):
        place.reject(f"expected {len(program.integer)} entries, found {len(point)}")
    return _check_point(program, [scaled(row, place) for row in program.rows], tuple(point), place)


def _check_ray(program: Program, rows: Sequence[ScaledRow], ray: Vector, node: Node) -> None:
    """No bound and no row stops the ray, and the objective improves along it."""

    def origin(side: Rational | None) -> int | None:
        return None if side is None else 0

    for j, entry in enumerate(ray):
        _check_range(entry, origin(program.lower[j]), origin(program.upper[j]), node, f"variable {j}")
    for i, (row, found) in enumerate(zip(rows, _activities(rows, ray, node), strict=True)):
        _check_range(found, origin(row.lower), origin(row.upper), node, f"row {i}")
    if program.sign * sum(c * ray[j] for j, c in program.objective.items()) >= 0:
        node.reject("the objective does not improve along the ray")


def _rounded_up(bound: Rational, objective: Mapping[int, Rational], integer: Sequence[bool]) -> Rational:
    """An objective on integer variables alone is a multiple of the gcd of its coefficients."""
    if not objective or not all(integer[j] for j in objective):
        return bound
    step = Fraction(
        math.gcd(*(c.numerator for c in objective.values())),
        math.lcm(*(c.denominator for c in objective.values())),
    )
    return -(-bound // step) * step


def _whole(value: Rational) -> Rational:
    return value.numerator if value.denominator == 1 else value


def _dense(node: Node, size: int) -> Vector:
    entries = read_sparse(node, size)
    return tuple(entries.get(j, 0) for j in range(size))


def check_proof(program: Program, proof: Node, cut_rule: Callable[[Node], Row] | None = None) -> Verdict:
    """Check every part that the proof has, and return what they show together."""
    fields = proof.fields(optional=("solution", "ray", "tree", *(("cuts",) if cut_rule else ())))
    cuts = [cut_rule(label) for label in fields["cuts"].items()] if cut_rule and "cuts" in fields else []
    rows = [scaled(row, proof) for row in (*program.rows, *cuts)]
    size = len(program.integer)
    solution = value = bound = None
    if "solution" in fields:
        solution = _dense(fields["solution"], size)
        value = _check_point(program, rows, solution, fields["solution"])
    if "ray" in fields:
        if solution is None or "tree" in fields:
            proof.reject("a ray needs a solution to start from, and no tree")
        _check_ray(program, rows, _dense(fields["ray"], size), fields["ray"])
        return Verdict("unbounded", solution, None, None)
    if "tree" in fields:
        least = check_tree(program, rows, fields["tree"])
        if least is None:
            return Verdict("infeasible", None, None, None)
        bound = _whole(
            program.sign * _rounded_up(least, program.objective, program.integer) + program.constant
        )
    return Verdict("optimal" if value is not None and value == bound else "stopped", solution, value, bound)


def check_interval(verdict: Verdict, value: Node, bound: Node) -> None:
    """The stated value and bound, each a rational or null, are the ones that the proof gives."""
    for node, proved in ((value, verdict.value), (bound, verdict.bound)):
        if (None if node.value is None else node.rational()) != proved:
            node.reject(f"the proof gives {'none' if proved is None else proved}, not {node.value or 'none'}")
