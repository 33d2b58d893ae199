"""The minimum of a named formulation of a common due date instance lies between the bound and the value."""

from ..formulations.axes import check_search
from ..formulations.programs import BUILDERS, Jobs
from ..lp import Program, check_interval
from ..reading import Node
from .due_date import common_denominator, read_problem, schedule_cost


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
    axes = BUILDERS[name](program, Jobs(*problem), statement)
    check_interval(check_search(program, axes, relaxed, proof), fields["value"], fields["bound"])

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
