"""The minimum of a named formulation of a common due date instance lies between the bound and the value."""

from collections.abc import Sequence
from itertools import combinations

from ..formulations import BUILDERS, Jobs, distance_positions, pairs_of
from ..lp import Program, Row, check_interval, check_proof
from ..rationals import Rational
from ..reading import Node
from .due_date import common_denominator, read_problem, schedule_cost

SIDES = ("early", "tardy")


def _non_overlapping(p: Sequence[Rational], label: Node) -> Row:
    """Twice the inequality (Q1) or (Q2) of a set of jobs."""
    fields = label.fields("side", "jobs")
    side, chosen, n = fields["side"].choice(SIDES), sorted(fields["jobs"].indices(len(p))), len(p)
    distances = distance_positions(n, side)
    terms = {distances[j]: -2 * p[j] for j in chosen}
    weights = {j: 2 * p[j] * p[j] if side == "tardy" else 0 for j in chosen}  # of δ_j, or of 1 - δ_j
    for i, j in combinations(chosen, 2):
        terms[n + i * (2 * n - i - 1) // 2 + j - i - 1] = -p[i] * p[j]  # X_ij
        weights[i] += p[i] * p[j]
        weights[j] += p[i] * p[j]
    if side == "early":
        return Row(terms | weights, upper=0)
    return Row(terms | {j: -weight for j, weight in weights.items()}, upper=-sum(weights.values()))


def _check_shares(p: Sequence[Rational], side: str, point: Sequence[Rational], node: Node) -> None:
    """The point satisfies the inequality of every set, which is at most the sum of its jobs' loads."""
    n = len(p)
    present = [point[j] if side == "early" else 1 - point[j] for j in range(n)]
    loads = [-2 * p[j] * point[position] for j, position in enumerate(distance_positions(n, side))]
    if side == "tardy":
        loads = [load + 2 * p[j] * p[j] * present[j] for j, load in enumerate(loads)]
    pairs = pairs_of(n)
    common_denominator(node.vector(len(pairs)), node)
    for (i, j), differ, entry in zip(pairs, point[n:], node.items(), strict=False):
        whole, share = p[i] * p[j] * (present[i] + present[j] - differ), entry.rational(least=0)
        if share > whole:
            entry.reject(f"the share {share} is more than the pair's term {whole}")
        loads[i] += share
        loads[j] += whole - share
    for j, load in enumerate(loads):
        if load > 0:
            node.reject(f"job {j} is charged {load} more than its distance covers")


def check(statement: Node, proof: Node) -> str:
    given = ("jobs", "processing_times", "earliness_penalties", "tardiness_penalties", "due_date")
    fields = statement.fields(
        "formulation", "relaxed", *given, "value", "bound", optional=["completion_times"]
    )
    name, relaxed = fields["formulation"].choice(BUILDERS), fields["relaxed"].boolean()
    value, bound = fields["value"].rational(), fields["bound"].rational()
    problem = read_problem(fields)
    p = problem.lengths
    if not p or not all(p):
        fields["processing_times"].reject("a formulation needs at least one job, and no length of 0")
    if relaxed == ("completion_times" in fields):
        statement.reject("there must be completion times exactly when the formulation is not relaxed")
    common_denominator([*p, *problem.earliness, *problem.tardiness], statement)
    program = Program()
    BUILDERS[name](program, Jobs(*problem), statement)
    if relaxed:
        program.integer = [False] * len(program.integer)

    natural = name in ("f3", "f4")
    parts = proof.fields("search", *(["shares"] if natural else []))
    coefficients = 0

    def cut_rule(label: Node) -> Row:
        nonlocal coefficients
        row = _non_overlapping(p, label)
        coefficients += len(row.terms)
        label.within("rows", coefficients, "coefficients of the non-overlapping inequalities")
        return row

    verdict = check_proof(program, parts["search"], cut_rule if natural else None)
    check_interval(verdict, fields["value"], fields["bound"])
    if natural:
        for side, shares in parts["shares"].fields(*SIDES).items():
            _check_shares(p, side, verdict.solution or (), shares)

    subject = f"{'The linear relaxation of formulation' if relaxed else 'Formulation'} {name}"
    subject += f" for {len(p)} job{'' if len(p) == 1 else 's'} with common due date {problem.due}"
    minimum = f"{subject} has " + (
        f"minimum {value}" if bound == value else f"a minimum from {bound} to {value}"
    )
    if relaxed:
        return f"{minimum}."
    if (cost := schedule_cost(problem, fields["completion_times"])) > value:
        fields["value"].reject(f"the schedule costs {cost}, which is more than {value}")
    return f"{minimum}, and the schedule is feasible and costs {cost}."
