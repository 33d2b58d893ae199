"""Answers as JSON values and as lines of text."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from certificates.rationals import Rational, rational_to_text

from .auditing import Audit, Deviation
from .distribution import JobType, TypeDistribution
from .mechanisms import Allocation, Mechanism
from .smith import virtual_weights
from .solving import MechanismAnswer

Description = tuple[dict[str, object], list[str]]

_LINES_SHOWN = 200


def decimal(number: Rational, places: int) -> str:
    whole, part = divmod(abs(round(number * 10**places)), 10**places)
    return f"{'-' * (number < 0)}{rational_to_text(whole)}.{part:0{places}}"


def exact_and_decimal(number: Rational) -> str:
    if number.denominator == 1:
        return rational_to_text(number)
    relation = "about " * bool(10**8 % number.denominator)
    shown = decimal(number, 8)
    return f"{rational_to_text(number)} ({relation}{shown if relation else shown.rstrip('0')})"


def _cell(number: Rational | None) -> str:
    """Exact while that is readable. --json is always exact."""
    if number is None:
        return "-"
    text = rational_to_text(number)
    return text if len(text) <= 15 or number.denominator == 1 else f"~{decimal(number, 6)}"


def _fraction(number: Rational | None) -> Fraction | None:
    return None if number is None else Fraction(number)


def _shortened(lines: list[str]) -> list[str]:
    hidden = len(lines) - _LINES_SHOWN
    return lines if hidden <= 0 else [*lines[:_LINES_SHOWN], f"  and {hidden:,} more, which --json gives"]


def _table(
    columns: Sequence[str], rows: Iterable[tuple[str, Sequence[Rational | None]]]
) -> tuple[list[object], list[str]]:
    """Each row is a job's name and a number for each column."""
    listed = list(rows)
    records: list[object] = [
        {"job": name, **dict(zip(columns, map(_fraction, numbers), strict=True))} for name, numbers in listed
    ]
    cells = [["job", *columns], *([name, *map(_cell, numbers)] for name, numbers in listed)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
    return records, _shortened(lines)


def describe_mechanism(mechanism: Mechanism) -> Description:
    given = mechanism.distribution
    records, lines = _table(
        ("weight", "processing_time", "probability", "start_time", "payment"),
        (
            (
                given.names[j],
                (
                    *given.types[j][i],
                    given.probabilities[j][i],
                    mechanism.expected_starts[j][i],
                    mechanism.payments[j][i],
                ),
            )
            for j, i in given.type_positions()
        ),
    )
    return {"payments": records}, ["Expected start time and payment of each type:", *lines]


def describe_answer(answer: MechanismAnswer) -> Description:
    data: dict[str, object] = {
        "status": answer.status,
        "value": _fraction(answer.value),
        "bound": _fraction(answer.bound),
    }
    lines = [f"Status: {answer.status}"]
    if answer.status != "infeasible":
        value = "no mechanism found" if answer.value is None else exact_and_decimal(answer.value)
        lines.append(f"Expected total payment: {value}")
    if answer.status == "stopped":
        lines.append(f"Bound: {exact_and_decimal(answer.bound or 0)}")
    payments, table = describe_mechanism(answer.mechanism) if answer.mechanism else ({"payments": None}, [])
    return data | payments, lines + table


def describe_virtual_weights(distribution: TypeDistribution) -> Description:
    rows = zip(distribution.names, virtual_weights(distribution), strict=True)
    columns = ("weight", "probability", "virtual_weight", "expected_processing_time", "ratio")
    records, lines = _table(columns, ((name, entry) for name, row in rows for entry in row))
    return {"virtual_weights": records}, ["Jobs run by decreasing ratio, which is ironed:", *lines]


def _type_json(job_type: JobType) -> dict[str, Fraction]:
    return {key: Fraction(number) for key, number in job_type._asdict().items()}


def describe_deviation(distribution: TypeDistribution, found: Deviation) -> tuple[dict[str, object], str]:
    name, types = distribution.names[found.job], distribution.types[found.job]
    others = {
        distribution.names[job]: distribution.types[job][own]
        for job, own in enumerate(found.profile or ())
        if job != found.job
    }
    data: dict[str, object] = {
        "job": name,
        "type": _type_json(types[found.type]),
        "report": None if found.report is None else _type_json(types[found.report]),
        "others": None if found.profile is None else {job: _type_json(t) for job, t in others.items()},
        "gain": Fraction(found.gain),
    }
    amount = exact_and_decimal(found.gain)
    text = f"job {name} of type {types[found.type]} "
    text += (
        f"loses {amount} by taking part"
        if found.report is None
        else f"gains {amount} by reporting {types[found.report]}"
    )
    return data, text + (
        " when " + ", ".join(f"{job} reports {t}" for job, t in others.items()) if others else ""
    )


def describe_audit(mechanism: Mechanism, found: Audit) -> Description:
    verdicts = {
        "individually_rational": ("Individually rational", found.individually_rational),
        "incentive_compatible": ("Incentive compatible", found.incentive_compatible),
        "monotone": ("Start times monotone in the weights", found.monotone),
        "realisable": ("Some scheduling rule has these start times", found.realisable),
    }
    ranked = sorted(found.deviations, key=lambda deviation: -deviation.gain)
    described = [describe_deviation(mechanism.distribution, deviation) for deviation in ranked]
    data: dict[str, object] = {key: holds for key, (_, holds) in verdicts.items()}
    data |= {"value": Fraction(mechanism.cost), "deviations": [entry for entry, _ in described]}
    lines = [f"{title}: {'yes' if holds else 'no'}" for title, holds in verdicts.values()]
    if described:
        lines += ["Deviations, the greatest first:", *_shortened([f"  {text}" for _, text in described])]
    payments, table = describe_mechanism(mechanism)
    return data | payments, [*lines, f"Expected total payment: {exact_and_decimal(mechanism.cost)}", *table]


def describe_allocation(
    distribution: TypeDistribution, allocation: Allocation, seed: int | None
) -> Description:
    names = distribution.names
    records, table = _table(
        ("weight", "processing_time", "start_time", "payment"),
        (
            (
                names[job],
                (*distribution.types[job][own], allocation.start_times[job], allocation.payments[job]),
            )
            for job, own in enumerate(allocation.reports)
        ),
    )
    schedules = [(Fraction(weight), [names[job] for job in order]) for weight, order in allocation.lottery]
    data: dict[str, object] = {
        "reports": records,
        "schedules": [{"weight": weight, "order": order} for weight, order in schedules],
    }
    lines = ["For these reports:", *table, "Lottery over schedules:"]
    lines += [f"  {rational_to_text(weight)}  {', '.join(order)}" for weight, order in schedules]
    if seed is not None:
        drawn = [names[job] for job in allocation.lottery.draw(seed=seed)]
        data |= {"seed": seed, "drawn": drawn}
        lines.append(f"Drawn with seed {seed}: {', '.join(drawn)}")
    return data, lines
