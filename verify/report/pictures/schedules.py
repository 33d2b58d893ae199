"""Gantt charts: a schedule around its due date, and the timetables of machines."""

from fractions import Fraction
from typing import Any

from certificates import Certificate
from certificates.rationals import Rational

from ..canvas import GREEN, LIGHT_BLUE, LIGHT_ORANGE, RULE, Canvas, NothingToDraw
from ..charts import DISTINCT_COLOURS, LABELLED_ROWS, Span, Strip, colours, strips
from ..numbers import counted, label, outcome, rational, rationals

_MARKED_DEADLINES = 5
_OBJECTIVES = {"cost": "cost", "makespan": "makespan", "tardy-weight": "tardy weight"}
_ROLES = {LIGHT_BLUE: "early or on time", GREEN: "straddles the due date", LIGHT_ORANGE: "tardy"}
_WINDOW_ROLES = {LIGHT_BLUE: "early", GREEN: "completes in the window", LIGHT_ORANGE: "tardy"}
_VARIANTS = {
    "setup": "setup costs",
    "setup-only": "setup costs and no tardiness penalties",
    "batch": "batch delivery",
    "window": "a common due window",
}


def _require_schedule(statement: dict[str, Any]) -> list[Rational]:
    if "completion_times" not in statement:
        raise NothingToDraw("a linear relaxation has no schedule to draw")
    if not statement["jobs"]:
        raise NothingToDraw("there are no jobs")
    return rationals(statement["completion_times"])


def _placed(data: dict[str, Any], job: int, end: Rational) -> tuple[Span, Rational]:
    """A job's bar and its own cost. `data` is a statement about one machine, or one machine of several."""

    def entry(key: str) -> Rational:
        return rational(data[key][job]) if key in data else 0

    start, due = end - entry("processing_times"), rational(data["due_date"])
    last = rational(data.get("window_end", data["due_date"]))
    if "window_end" in data:
        colour = LIGHT_BLUE if end < due else GREEN if end <= last else LIGHT_ORANGE
    else:
        colour = LIGHT_BLUE if end <= due else GREEN if start < due else LIGHT_ORANGE
    if end <= last:
        return Span(start, end, colour), entry("earliness_penalties") * max(due - end, 0)
    return Span(start, end, colour), entry("tardiness_penalties") * (end - last) + entry("setup_costs")


def _job_rows(statement: dict[str, Any]) -> tuple[list[Strip], Rational]:
    """One row for each job, and the sum of their costs."""
    ends = _require_schedule(statement)
    placed = [(*_placed(statement, job, end), statement["jobs"][job]) for job, end in enumerate(ends)]
    placed.sort(key=lambda each: (each[0].end, each[0].start))
    return [Strip(name, [span], label(cost)) for span, cost, name in placed], sum(each[1] for each in placed)


def _draw(
    canvas: Canvas, rows: list[Strip], marks: list[tuple[Rational, str]], header: str, roles: dict[str, str]
) -> Canvas:
    spans = [span for row in rows for span in row.spans]
    # Time 0 is left out when it would squeeze the jobs into a corner.
    first = min(span.start for span in spans)
    origin = first if first > sum(span.end - span.start for span in spans) else 0
    strips(canvas, rows, "time", marks=marks, headers=(header, "cost"), start=origin)
    used = [span.colour for span in spans]
    canvas.legend(
        [(colour, f"{role} ({used.count(colour):,})") for colour, role in roles.items() if colour in used]
    )
    return canvas


def due_date(certificate: Certificate) -> Canvas:
    statement = certificate.statement
    rows, total = _job_rows(statement)
    due, value, bound = (rational(statement[key]) for key in ("due_date", "value", "bound"))
    subject = f"{counted(len(rows), 'job')} around a common due date"
    if "formulation" in statement:
        canvas = Canvas(f"{subject}: cost {label(total)}")
        canvas.note(f"From formulation {statement['formulation']}, with {outcome('value', value, bound)}.")
    else:
        canvas = Canvas(f"{subject}: {outcome('cost', value, bound)}")
    return _draw(canvas, rows, [(due, f"due date {label(due)}")], "job", _ROLES)


def _several_machines(statement: dict[str, Any], result: str) -> Canvas:
    ends, machines = _require_schedule(statement), statement["machines"]
    canvas = Canvas(f"{counted(len(ends), 'job')} on {counted(len(machines), 'machine')}: {result}")
    busy: dict[int, list[tuple[Span, Rational]]] = {}
    for machine, end, job in sorted(zip(statement["assignment"], ends, range(len(ends)), strict=True)):
        span, cost = _placed(machines[machine], job, end)
        busy.setdefault(machine, []).append((span._replace(text=statement["jobs"][job]), cost))
    rows, dates = [], set()
    for machine, placed in list(busy.items())[:LABELLED_ROWS]:
        dates.add(due := rational(machines[machine]["due_date"]))
        spans, costs = zip(*placed, strict=True)
        rows.append(Strip(f"{machine + 1}, due {label(due)}", spans, label(sum(costs))))
    marks = [(due, f"due date {label(due)}") for due in dates if len(dates) <= _MARKED_DEADLINES]
    _draw(canvas, rows, marks, "machine", _ROLES)
    if len(busy) < len(machines):
        canvas.note(f"Idle, and not drawn: {counted(len(machines) - len(busy), 'machine')}.")
    if len(rows) < len(busy):
        canvas.note(f"The first {len(rows)} of {len(busy):,} busy machines are shown.")
    return canvas


def variant(certificate: Certificate) -> Canvas:
    statement = certificate.statement
    value, problem = rational(statement["value"]), statement["problem"]
    result = outcome("cost", value, rational(statement["bound"]))
    if problem == "machines":
        return _several_machines(statement, result)
    (rows, total), due = _job_rows(statement), rational(statement["due_date"])
    canvas = Canvas(f"{counted(len(rows), 'job')} with {_VARIANTS[problem]}: {result}")
    if problem == "window":
        end = rational(statement["window_end"])
        marks = [(due, f"window opens {label(due)}"), (end, f"window closes {label(end)}")]
        return _draw(canvas, rows, marks, "job", _WINDOW_ROLES)
    if problem == "batch":
        canvas.note(f"Delivering the tardy jobs together costs {label(value - total)}.")
    return _draw(canvas, rows, [(due, f"due date {label(due)}")], "job", _ROLES)


def _windows(statement: dict[str, Any]) -> Canvas:
    """With no schedule to show, the data that rule one out."""
    proved = statement["bound"] == "infinity"
    canvas = Canvas("There is no schedule" if proved else "No schedule was found in time")
    tasks = [
        (job, machine, task)
        for position, job in enumerate(statement["jobs"])
        for machine in statement["machines"]
        if (task := machine["tasks"][position]) is not None
    ]
    rows = []
    for job, machine, task in tasks[:LABELLED_ROWS]:
        release, length = rational(task["release_time"]), rational(task["processing_time"])
        deadline = release if task["deadline"] is None else rational(task["deadline"])
        spans = [Span(release, deadline, RULE)] if deadline > release else []
        spans.append(Span(release, release + length, LIGHT_BLUE, label(length)))
        machines = "any number" if machine["count"] is None else label(rational(machine["count"]))
        rows.append(
            Strip(f"{label(rational(job['count']))} × {job['name']} on {machine['name']}", spans, machines)
        )
    if not rows:
        raise NothingToDraw("there is no schedule, and no machine can run any job")
    strips(canvas, rows, "time", headers=("jobs", "machines"))
    canvas.legend([(LIGHT_BLUE, "one job, started at its release"), (RULE, "until its deadline")])
    if len(tasks) > len(rows):
        canvas.note(
            f"The first {len(rows)} of {len(tasks):,} pairs of a job type and a machine type are shown."
        )
    return canvas


def timetables(certificate: Certificate) -> Canvas:
    statement, configurations = certificate.statement, certificate.proof["configurations"]
    if statement["value"] is None:
        return _windows(statement)
    jobs, machines = statement["jobs"], statement["machines"]
    if not configurations:
        raise NothingToDraw("the schedule runs no job")
    palette, rows, deadlines = colours(len(jobs)), [], set()
    left, used = rationals(job["count"] for job in jobs), 0
    for configuration in sorted(configurations, key=lambda each: -rational(each["count"])):
        machine, count, spans = machines[configuration["machine"]], int(configuration["count"]), []
        for run in configuration["runs"]:
            job, start, end = run["job"], rational(run["start"]), rational(run["end"])
            task = machine["tasks"][job]
            copies = Fraction(end - start, rational(task["processing_time"]))
            whole = copies.numerator if copies.denominator == 1 else 1
            spans.append(Span(start, end, palette[job], jobs[job]["name"], whole))
            left[job] -= count * copies
            if task["deadline"] is not None:
                deadlines.add((rational(task["deadline"]), jobs[job]["name"]))
        rows.append(Strip(f"{label(count)} × {machine['name']}", spans))
        used += count
    result = outcome(
        _OBJECTIVES[statement["objective"]], rational(statement["value"]), rational(statement["bound"])
    )
    canvas = Canvas(f"{counted(len(rows), 'timetable')} on {counted(used, 'machine')}: {result}")
    horizon = max((span.end for row in rows for span in row.spans), default=0)
    marks = [(time, f"{name} due {label(time)}") for time, name in sorted(deadlines) if time <= 2 * horizon]
    shown = rows[:LABELLED_ROWS]
    strips(
        canvas,
        shown,
        "time",
        marks=marks if len(marks) <= _MARKED_DEADLINES else (),
        headers=("machines", ""),
    )
    if len(jobs) <= DISTINCT_COLOURS:
        canvas.legend([(colour, job["name"]) for colour, job in zip(palette, jobs, strict=True)])
    if tardy := [f"{label(rest)} × {job['name']}" for job, rest in zip(jobs, left, strict=True) if rest]:
        canvas.note(f"Tardy, and not drawn: {', '.join(tardy)}.")
    if len(rows) > len(shown):
        canvas.note(f"The {len(shown)} most used timetables are shown.")
    return canvas
