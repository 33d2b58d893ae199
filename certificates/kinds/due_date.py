"""A schedule around a common due date has the stated cost, and no schedule costs less than the bound."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..due_date import EARLY, STRADDLING, TARDY, Job, on_time_bound, priced_bound, straddling_bound
from ..rationals import Rational
from ..reading import Node

Roles = tuple[frozenset[str], ...]
"""The roles that each job may still take."""


class Problem(NamedTuple):
    lengths: list[Rational]
    earliness: list[Rational]
    tardiness: list[Rational]
    due: Rational


def read_problem(fields: dict[str, Node]) -> Problem:
    size = len(fields["jobs"].names())
    fields["jobs"].within("dimension", size, "jobs")
    lengths, earliness, tardiness = (
        [entry.rational(least=0) for entry in fields[name].items(size)]
        for name in ("processing_times", "earliness_penalties", "tardiness_penalties")
    )
    return Problem(lengths, earliness, tardiness, fields["due_date"].rational(least=0))


def common_denominator(values: Iterable[Rational], place: Node) -> int:
    common, denominators = 1, [value.denominator for value in values]
    for denominator in dict.fromkeys(denominators):
        if common % denominator:
            common = math.lcm(common, denominator)
            place.within("digits", common.bit_length() * 3 // 10, "digits in a common denominator")
    place.hold(len(denominators), common.bit_length(), "numbers over their common denominator")
    return common


def divisor(values: Sequence[Rational], place: Node) -> Fraction:
    """The largest rational of which all the values are whole multiples, or 1 if they are all 0."""
    common = common_denominator(values, place)
    return Fraction(math.gcd(*(int(value * common) for value in values)) or 1, common)


def schedule_cost(problem: Problem, completion_times: Node) -> Rational:
    """The cost of the schedule, in which no job may start before 0 or before the previous one ends."""
    ends = completion_times.vector(len(problem.lengths))
    common_denominator(ends, completion_times)
    free_from: Rational = 0
    for start, end, job in sorted((end - problem.lengths[job], end, job) for job, end in enumerate(ends)):
        if start < free_from:
            completion_times.reject(f"job {job} starts at {start}, but the machine is free from {free_from}")
        free_from = end
    return sum(
        early * max(problem.due - end, 0) + tardy * max(end - problem.due, 0)
        for early, tardy, end in zip(problem.earliness, problem.tardiness, ends, strict=True)
    )


def leaf_bound(problem: Problem, roles: Roles, straddling: bool, leaf: Node) -> Fraction | None:
    """What the leaf's multipliers prove about the schedules with these roles; None if there are none."""
    fields = leaf.fields("multipliers", optional=["price"])
    multipliers = fields["multipliers"].vector(len(roles))
    price = fields["price"].rational(least=0) if "price" in fields else 0
    # Choose units in which every number is whole.
    per_time = common_denominator([*problem.lengths, problem.due], leaf)
    per_penalty = common_denominator([*problem.earliness, *problem.tardiness, *multipliers, price], leaf)
    per_cost = per_time * per_penalty
    # A job's cost is in these units, and may be a multiple of the due date or the total length.
    horizon = math.ceil(problem.due + sum(problem.lengths)) + 1
    leaf.hold(4 * len(roles), (per_cost * horizon).bit_length(), "the jobs' costs")
    jobs = [
        Job(
            int(length * per_time), int(early * per_penalty), int(tardy * per_penalty), int(m * per_cost), may
        )
        for length, early, tardy, m, may in zip(*problem[:3], multipliers, roles, strict=True)
    ]
    due = int(problem.due * per_time)
    if "price" in fields:
        bound = priced_bound(jobs, due, int(price * per_penalty), straddling, leaf)
    else:
        bound = (straddling_bound if straddling else on_time_bound)(jobs, due, leaf)
    return None if bound is None else Fraction(bound, per_cost)


def split(roles: Roles, branch: Node) -> tuple[Roles, Roles]:
    """The roles that remain when the job takes the named role, and when it does not."""
    fields = branch.fields("job", "role")
    job, role = fields["job"].index(len(roles)), fields["role"].choice((EARLY, TARDY, STRADDLING))
    if role not in roles[job] or len(roles[job]) == 1:
        branch.reject(f"it is already decided whether job {job} is {role}")
    taken = [may - {STRADDLING} if role == STRADDLING else may for may in roles]  # only one job straddles
    refused = list(roles)
    taken[job], refused[job] = frozenset({role}), roles[job] - {role}
    return tuple(taken), tuple(refused)


def check_tree(problem: Problem, straddling: bool, tree: Node, bound: Rational) -> None:
    """Every V-shaped schedule of one case, with a straddling job or without, costs at least `bound`."""
    # Each completion time differs from the due date by a whole combination of these times, so each cost is
    # a multiple of `grain`, and a bound may be rounded up to one.
    times = [*problem.lengths, problem.due] if straddling else problem.lengths
    grain = divisor(times, tree) * divisor([*problem.earliness, *problem.tardiness], tree)
    every_role = frozenset({EARLY, TARDY, STRADDLING} if straddling else {EARLY, TARDY})
    pending: list[Roles] = [(every_role,) * len(problem.lengths)]
    for node in tree.items():
        if not pending:
            node.reject("the tree is complete before this node")
        roles = pending.pop()
        if node.has("job"):
            taken, refused = split(roles, node)
            pending += [refused, taken]
            node.within("cells", len(pending) * len(roles), "roles held for open branches")
        elif (proved := leaf_bound(problem, roles, straddling, node)) is not None:
            rounded = math.ceil(Fraction(proved, grain)) * grain
            if rounded < bound:
                node.reject(f"the multipliers prove only {rounded}, not {bound}")
    if pending:
        tree.reject("the tree ends while a branch is still open")


def check(statement: Node, proof: Node) -> str:
    fields = statement.fields(
        "jobs",
        "processing_times",
        "earliness_penalties",
        "tardiness_penalties",
        "due_date",
        "completion_times",
        "value",
        "bound",
    )
    problem = read_problem(fields)
    common_denominator([*problem.lengths, *problem.earliness, *problem.tardiness], statement)
    value, bound = fields["value"].rational(), fields["bound"].rational()
    if (cost := schedule_cost(problem, fields["completion_times"])) != value:
        fields["value"].reject(f"the schedule costs {cost}, not {value}")
    if bound > value:
        fields["bound"].reject(f"{bound} is more than the cost {value} of the schedule")
    if proof.has("unrestricted"):
        # A later due date can only lower the optimum, and once all jobs fit before it none need straddle it.
        later = problem._replace(due=max(problem.due, sum(problem.lengths)))
        check_tree(later, False, proof.fields("unrestricted")["unrestricted"], bound)
    else:
        trees = proof.fields("on_time", "straddling")
        check_tree(problem, False, trees["on_time"], bound)
        check_tree(problem, True, trees["straddling"], bound)
    size = len(problem.lengths)
    subject = f"The schedule of {size} job{'' if size == 1 else 's'} with common due date {problem.due}"
    if bound == value:
        return f"{subject} costs {value}, which is optimal."
    return f"{subject} costs {value}, and no schedule costs less than {bound}."
