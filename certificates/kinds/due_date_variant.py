"""In a variant of the common due date problem, a schedule costs the value and none less than the bound.

If relaxed, there is no schedule, and the minimum of the variant's linear relaxation lies between the two.
"""

from ..formulations import variants
from ..formulations.axes import check_search
from ..formulations.programs import Jobs
from ..formulations.variants import Variant
from ..long_numbers import require_short
from ..lp import Program, check_interval
from ..rationals import Rational
from ..reading import Node

COLUMNS = ("processing_times", "earliness_penalties", "tardiness_penalties")
MACHINE = (*COLUMNS, "due_date")
WITHOUT_TARDINESS = (*COLUMNS[:2], "due_date")
PROBLEMS = {  # the formulation, and the problem's own fields
    "setup": (variants.setup, (*MACHINE, "setup_costs")),
    "setup-only": (variants.setup_only, (*WITHOUT_TARDINESS, "setup_costs")),
    "batch": (variants.batch, (*WITHOUT_TARDINESS, "batch_rate")),
    "machines": (variants.machines, ("machines",)),
    "window": (variants.window, (*MACHINE, "window_end")),
}


def _column(fields: dict[str, Node], key: str, size: int) -> tuple[Rational, ...]:
    return fields[key].vector(size, least=0) if key in fields else (0,) * size


def _read_machine(fields: dict[str, Node], size: int) -> Jobs:
    p, alpha, beta = (_column(fields, key, size) for key in COLUMNS)
    if not p or not all(p):
        fields["processing_times"].reject("a formulation needs at least one job, and no length of 0")
    return Jobs(p, alpha, beta, fields["due_date"].rational(least=0))


def _read_variant(fields: dict[str, Node], size: int, statement: Node) -> Variant:
    listed = (
        [each.fields(*MACHINE) for each in fields["machines"].items()] if "machines" in fields else [fields]
    )
    if not listed:
        fields["machines"].reject("there must be at least one machine")
    machines = [_read_machine(machine, size) for machine in listed]
    d = machines[0].d
    setups = _column(fields, "setup_costs", size)
    rate = fields["batch_rate"].rational(least=0) if "batch_rate" in fields else 0
    end = fields["window_end"].rational(least=d) if "window_end" in fields else d
    numbers = [number for p, alpha, beta, due in machines for number in (*p, *alpha, *beta, due)]
    require_short([*numbers, *setups, rate, end], statement)
    return Variant(machines, setups, rate, end - d)


def _schedule_cost(variant: Variant, fields: dict[str, Node], size: int) -> Rational:
    """On each machine, no job may start before 0 or before the previous one ends."""
    times, placed = fields["completion_times"], [0] * size
    ends = times.vector(size)
    require_short(ends, times)
    if "assignment" in fields:
        placed = [entry.index(len(variant.machines)) for entry in fields["assignment"].items(size)]
    free_from: list[Rational] = [0] * len(variant.machines)
    cost = variant.batch_rate * max(max(ends) - variant.machines[0].d, 0)
    for end, j, k in sorted(zip(ends, range(size), placed, strict=True)):
        p, alpha, beta, d = variant.machines[k]
        if end - p[j] < free_from[k]:
            times.reject(f"job {j} starts at {end - p[j]}, but its machine is free from {free_from[k]}")
        free_from[k] = end
        cost += alpha[j] * max(d - end, 0) + beta[j] * max(end - d - variant.width, 0)
        cost += variant.setup_costs[j] if end > d else 0
    return cost


def _subject(name: str, variant: Variant, size: int) -> str:
    count, d = len(variant.machines), variant.machines[0].d
    dates = f"common due date {d}" if all(each.d == d for each in variant.machines) else "their own due dates"
    setting = {
        "setup": f"with setup costs and {dates}",
        "setup-only": f"with setup costs, no tardiness penalties and {dates}",
        "batch": f"with {dates} and batch delivery at rate {variant.batch_rate}",
        "machines": f"on {count} machine{'s' * (count != 1)} with {dates}",
        "window": f"with common due window [{d}, {d + variant.width}]",
    }
    return f"{size} job{'s' * (size != 1)} {setting[name]}"


def check(statement: Node, proof: Node) -> str:
    common = ("problem", "relaxed", "jobs", "value", "bound")
    known = [key for _, keys in PROBLEMS.values() for key in keys]
    fields = statement.fields(*common, optional=[*known, "completion_times", "assignment"])
    name, relaxed = fields["problem"].choice(PROBLEMS), fields["relaxed"].boolean()
    build, own = PROBLEMS[name]
    schedule = ["completion_times", "assignment"] if name == "machines" else ["completion_times"]
    statement.fields(*common, *own, *([] if relaxed else schedule))
    value, bound = fields["value"].rational(), fields["bound"].rational()
    size = len(fields["jobs"].names())
    variant = _read_variant(fields, size, statement)
    program = Program()
    axes = build(program, variant, statement)
    verdict, subject = check_search(program, axes, relaxed, proof), _subject(name, variant, size)
    if relaxed:
        check_interval(verdict, fields["value"], fields["bound"])
        minimum = f"minimum {value}" if bound == value else f"a minimum from {bound} to {value}"
        return (
            f"The linear relaxation of formulation {name} for {subject} has {minimum}, "
            f"so no schedule costs less than {bound}."
        )
    if bound != verdict.bound:
        fields["bound"].reject(f"the proof gives {verdict.bound}, not {bound}")
    if (cost := _schedule_cost(variant, fields, size)) != value:
        fields["value"].reject(f"the schedule costs {cost}, not {value}")
    outcome = "which is optimal" if bound == value else f"and no schedule costs less than {bound}"
    return f"The schedule of {subject} costs {value}, {outcome}."
