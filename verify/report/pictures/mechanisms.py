"""A sequencing mechanism: when each type of each job runs on average, and what it is paid."""

from typing import Any

from certificates import Certificate

from ..canvas import INK, LIGHT_BLUE, ORANGE, Canvas, NothingToDraw, clipped
from ..charts import LABELLED_ROWS, Span, Strip, strips
from ..numbers import counted, label, outcome, rational
from .lotteries import draw_lottery

_NAMED_DEVIATIONS = 3
_ALTERNATING = (LIGHT_BLUE, "#c6b3e3")


def _type(entry: dict[str, str]) -> str:
    return f"({label(rational(entry['weight']))}, {label(rational(entry['processing_time']))})"


def _draw_types(canvas: Canvas, statement: dict[str, Any]) -> None:
    jobs, stated = statement["distribution"]["jobs"], statement["mechanism"]
    tempted = {(deviation["job"], deviation["type"]) for deviation in statement.get("deviations", ())}
    types = sorted(
        (job, rational(entry["processing_time"]), rational(entry["weight"]), own)
        for job, listed in enumerate(jobs)
        for own, entry in enumerate(listed["types"])
    )
    shown = sorted(sorted(types, key=lambda each: (each[0], each[3]) not in tempted)[:LABELLED_ROWS])
    rows = []
    for job, length, _, own in shown:
        start = rational(stated["expected_starts"][job][own])
        span = Span(start, start + length, ORANGE if (job, own) in tempted else _ALTERNATING[job % 2])
        name = f"{clipped(jobs[job]['name'], 110)} {_type(jobs[job]['types'][own])}"
        rows.append(Strip(name, [span], label(rational(stated["payments"][job][own]))))
    strips(canvas, rows, "time, from the expected start", headers=("job (weight, length)", "payment"))
    if tempted:
        canvas.legend([(ORANGE, "gains by a misreport, or by staying away")])
    if len(types) > len(shown):
        canvas.note(f"{len(shown)} of {len(types):,} types are shown.")


def _draw_outcome(canvas: Canvas, certificate: Certificate) -> None:
    if "outcome" in certificate.statement:
        jobs, reports = (
            certificate.statement["distribution"]["jobs"],
            certificate.statement["outcome"]["reports"],
        )
        types = [job["types"][own] for job, own in zip(jobs, reports, strict=True)]
        canvas.heading(f"For the reports {', '.join(map(_type, types))}")
        problem = {
            "jobs": [job["name"] for job in jobs],
            "processing_times": [entry["processing_time"] for entry in types],
        }
        draw_lottery(canvas, problem, certificate.proof["lottery"])


def optimum(certificate: Certificate) -> Canvas:
    statement = certificate.statement
    if "mechanism" not in statement:
        proved = statement["bound"] is None
        raise NothingToDraw("there is no such mechanism" if proved else "no mechanism was found in time")
    bound = None if statement["bound"] is None else rational(statement["bound"])
    kind = "deterministic" if statement["deterministic"] else "randomised"
    canvas = Canvas(f"A {kind} mechanism: {outcome('expected payment', rational(statement['value']), bound)}")
    _draw_types(canvas, statement)
    _draw_outcome(canvas, certificate)
    return canvas


def audit(certificate: Certificate) -> Canvas:
    statement = certificate.statement
    jobs, deviations = statement["distribution"]["jobs"], statement["deviations"]
    found = (
        counted(len(deviations), "deviation pays", "deviations pay") if deviations else "no deviation pays"
    )
    canvas = Canvas(f"A mechanism of expected payment {label(rational(statement['cost']))}: {found}")
    if not statement["realisable"]:
        canvas.note("No scheduling rule has these expected start times.", INK)
    for deviation in sorted(deviations, key=lambda each: -rational(each["gain"]))[:_NAMED_DEVIATIONS]:
        job, report = jobs[deviation["job"]], deviation["report"]
        how = "staying away" if report is None else f"reporting {_type(job['types'][report])}"
        who = f"{job['name']} of type {_type(job['types'][deviation['type']])}"
        canvas.note(f"Job {who} gains {label(rational(deviation['gain']))} by {how}.")
    _draw_types(canvas, statement)
    _draw_outcome(canvas, certificate)
    return canvas
