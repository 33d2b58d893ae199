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


def due_date(certificate: Certificate) -> Canvas:
    statement = certificate.statement
    if "completion_times" not in statement:
        raise NothingToDraw("a linear relaxation has no schedule to draw")
    if not statement["jobs"]:
        raise NothingToDraw("there are no jobs")
    ends, lengths, earliness, tardiness = (
        rationals(statement[key])
        for key in ("completion_times", "processing_times", "earliness_penalties", "tardiness_penalties")
    )
    due, rows = rational(statement["due_date"]), []
    total: Rational = 0
    for job in sorted(range(len(ends)), key=lambda job: (ends[job], -lengths[job])):
        start, end = ends[job] - lengths[job], ends[job]
        colour = LIGHT_BLUE if end <= due else GREEN if start < due else LIGHT_ORANGE
        total += (cost := earliness[job] * max(due - end, 0) + tardiness[job] * max(end - due, 0))
        rows.append(Strip(statement["jobs"][job], [Span(start, end, colour)], label(cost)))
    value, bound = rational(statement["value"]), rational(statement["bound"])
    subject = f"{counted(len(ends), 'job')} around a common due date"
    if "formulation" in statement:
        canvas = Canvas(f"{subject}: cost {label(total)}")
        canvas.note(f"From formulation {statement['formulation']}, with {outcome('value', value, bound)}.")
    else:
        canvas = Canvas(f"{subject}: {outcome('cost', value, bound)}")
    # Time 0 is left out when it would squeeze the jobs into a corner.
    first = rows[0].spans[0].start
    origin = first if first > sum(lengths) else 0
    strips(
        canvas, rows, "time", marks=[(due, f"due date {label(due)}")], headers=("job", "cost"), start=origin
    )
    used = [row.spans[0].colour for row in rows]
    canvas.legend(
        [(colour, f"{role} ({used.count(colour):,})") for colour, role in _ROLES.items() if colour in used]
    )
    return canvas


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
