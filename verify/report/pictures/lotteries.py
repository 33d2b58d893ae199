"""Answers about the scheduling polytope: lotteries, faces, lines and violated sets."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any

from certificates import Certificate
from certificates.rationals import Rational

from ..canvas import LIGHT_BLUE, LIGHT_ORANGE, Canvas
from ..charts import DISTINCT_COLOURS, Span, Strip, colours, strips
from ..numbers import counted, fraction_label, label, rational, rationals, share

_SCHEDULES = 20
_DRAWN_SPANS = 100_000
_DONE_BY_THEN: dict[str, Rational] = {"start": 0, "half": Fraction(1, 2), "completion": 1}


def _back_to_back(lengths: Sequence[Rational], looks: Sequence[tuple[str, str]]) -> list[Span]:
    ends = list(accumulate(lengths, initial=0))
    return [Span(start, end, *look) for start, end, look in zip(ends, ends[1:], looks, strict=False)]


def draw_lottery(
    canvas: Canvas, statement: dict[str, Any], proof: dict[str, Any], most: int = _SCHEDULES
) -> None:
    names, lengths = statement["jobs"], rationals(statement["processing_times"])
    weights = rationals(schedule["weight"] for schedule in proof["schedules"])
    most = min(most, max(_DRAWN_SPANS // len(names), 2))
    likeliest = set(sorted(range(len(weights)), key=lambda position: -weights[position])[:most])
    order, rows = list(proof["order"]), []
    few = len(names) <= DISTINCT_COLOURS
    colour = dict(zip(sorted(order) if few else order, colours(len(order)), strict=True))
    for position, (schedule, weight) in enumerate(zip(proof["schedules"], weights, strict=True)):
        for start, middle, end in schedule["moves"]:
            order[start:end] = order[middle:end] + order[start:middle]
        if position in likeliest:
            spans = _back_to_back(
                [lengths[job] for job in order], [(colour[job], names[job]) for job in order]
            )
            rows.append(Strip(fraction_label(weight), spans, _percent(weight)))
    strips(canvas, rows, "time", headers=("probability", ""))
    if few:
        canvas.legend([(colour[job], name) for job, name in enumerate(names)])
    else:
        canvas.note("A job's colour gives its place in the lottery's first schedule, from blue to red.")
    if len(rows) < len(weights):
        together = _percent(sum(weights[position] for position in likeliest))
        canvas.note(f"The {len(rows)} likeliest of {len(weights):,} schedules are shown: {together} in all.")


def _percent(weight: Rational) -> str:
    return f"{100 * share(weight, 1):.1f}%" if 1000 * weight >= 1 else "<0.1%"


def lottery(certificate: Certificate) -> Canvas:
    statement, proof = certificate.statement, certificate.proof
    schedules, jobs = counted(len(proof["schedules"]), "schedule"), counted(len(statement["jobs"]), "job")
    canvas = Canvas(f"A lottery over {schedules} of {jobs}")
    draw_lottery(canvas, statement, proof)
    return canvas


def face(certificate: Certificate) -> Canvas:
    statement = certificate.statement
    names, lengths, blocks = statement["jobs"], rationals(statement["processing_times"]), statement["blocks"]
    canvas = Canvas(f"The smallest face that holds the point has dimension {statement['dimension']}")
    if blocks:
        canvas.note(
            f"Its schedules run {counted(len(blocks), 'block')} of jobs in this order, each in any order."
        )
        looks = [
            ((LIGHT_BLUE, LIGHT_ORANGE)[position % 2], ", ".join(names[job] for job in block))
            for position, block in enumerate(blocks)
        ]
        spans = _back_to_back([sum(lengths[job] for job in block) for block in blocks], looks)
        strips(canvas, [Strip("blocks", spans)], "time")
    canvas.heading("The point as a lottery")
    draw_lottery(canvas, statement, certificate.proof, _SCHEDULES // 2)
    return canvas


def _wanted_starts(statement: dict[str, Any]) -> tuple[list[Rational], list[Rational]]:
    lengths, done = rationals(statement["processing_times"]), _DONE_BY_THEN[statement["times"]]
    return [
        time - done * length for time, length in zip(rationals(statement["point"]), lengths, strict=True)
    ], lengths


def _draw_point(
    canvas: Canvas, statement: dict[str, Any], chosen: set[int], marks: Sequence[tuple[Rational, str]] = ()
) -> None:
    starts, lengths = _wanted_starts(statement)
    rows = [
        Strip(
            statement["jobs"][job],
            [Span(starts[job], starts[job] + lengths[job], LIGHT_ORANGE if job in chosen else LIGHT_BLUE)],
        )
        for job in sorted(range(len(starts)), key=lambda job: 2 * starts[job] + lengths[job])
    ]
    strips(canvas, rows, "time at which the point puts each job", marks=marks)


def line(certificate: Certificate) -> Canvas:
    statement = certificate.statement
    if not statement["interval"]:
        canvas = Canvas("The line through this point misses the scheduling polytope")
        _draw_point(canvas, statement, set())
        return canvas
    ends = list(map(label, rationals(statement["interval"])))
    canvas = Canvas(f"The line is in the scheduling polytope for t from {ends[0]} to {ends[1]}")
    for end, proof in zip(ends, certificate.proof["lotteries"], strict=True):
        canvas.heading(f"The lottery at t = {end}")
        draw_lottery(canvas, statement, proof, _SCHEDULES // 2)
    return canvas


def violation(certificate: Certificate) -> Canvas:
    statement, inequality = certificate.statement, certificate.proof["inequality"]
    (starts, lengths), jobs = _wanted_starts(statement), inequality["jobs"]
    length, lower = sum(lengths[job] for job in jobs), inequality["side"] == "lower"
    weights = {job: lengths[job] if length else 1 for job in jobs}
    middles = sum(weight * (starts[job] + Fraction(lengths[job], 2)) for job, weight in weights.items())
    mean = Fraction(middles, sum(weights.values()))
    limit = Fraction(length, 2) if lower else sum(lengths) - Fraction(length, 2)
    too, more, most, end = (
        ("early", "earlier", "earliest", "first") if lower else ("late", "later", "latest", "last")
    )
    canvas = Canvas(f"No lottery has this mean: a set of {counted(len(jobs), 'job')} is too {too}")
    canvas.note(
        f"The set's centre of work is {more} than if the set ran {end}."
        f" Its inequality is violated by {label(rational(certificate.proof['amount']))}."
    )
    marks = [
        (mean, f"the set's centre: {label(mean)}"),
        (limit, f"{most} possible: {label(limit)}"),
    ]
    _draw_point(canvas, statement, set(jobs), marks)
    canvas.legend([(LIGHT_ORANGE, "in the set"), (LIGHT_BLUE, "other jobs")][: 1 + (len(jobs) < len(starts))])
    return canvas
