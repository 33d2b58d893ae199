"""Cutting patterns."""

from collections import Counter

from certificates import Certificate
from certificates.rationals import Rational

from ..canvas import LIGHT_ORANGE, RULE, Canvas, NothingToDraw
from ..charts import DISTINCT_COLOURS, LABELLED_ROWS, Span, Strip, colours, strips
from ..numbers import counted, label, outcome, rational, rationals

_Pattern = tuple[Rational, tuple[tuple[Rational, int], ...]]


def patterns(certificate: Certificate) -> Canvas:
    statement = certificate.statement
    sizes = rationals(item["size"] for item in statement["items"])
    capacities = rationals(each["capacity"] for each in statement["bins"])
    # The certificate has no names, so item types of one size look alike and their patterns share a row.
    counts: Counter[_Pattern] = Counter()
    for pattern in certificate.proof["patterns"]:
        held: Counter[Rational] = Counter()
        for item, copies in pattern["items"]:
            held[sizes[item]] += int(copies)
        counts[capacities[pattern["bin"]], tuple(sorted(held.items(), reverse=True))] += int(pattern["count"])
    if not counts:
        raise NothingToDraw("no item is demanded")
    distinct = sorted(set(sizes), reverse=True)
    colour, rows = dict(zip(distinct, colours(len(distinct)), strict=True)), []
    shown = counts.most_common(LABELLED_ROWS)
    for (capacity, contents), count in shown:
        spans: list[Span] = []
        load: Rational = 0
        for size, copies in contents:
            spans.append(Span(load, load := load + size * copies, colour[size], label(size), copies))
        waste = [Span(load, capacity, RULE)] if load < capacity else []
        rows.append(Strip(f"{label(count)} ×", spans + waste, label(capacity - load)))
    value, bound = rational(statement["value"]), rational(statement["bound"])
    title = f"{counted(counts.total(), 'bin')} in {counted(len(counts), 'pattern')}"
    if [each["cost"] for each in statement["bins"]] != ["1"]:
        canvas = Canvas(f"{title}: {outcome('cost', value, bound)}")
    else:
        canvas = Canvas(f"{title}: {'optimal' if value == bound else f'at least {label(bound)} are needed'}")
    strips(canvas, rows, "size", headers=("bins", "waste"))
    key = [(colour[size], f"size {label(size)}") for size in distinct if len(distinct) <= DISTINCT_COLOURS]
    canvas.legend([*key, (RULE, "waste")])
    if len(counts) > len(shown):
        covered = counted(sum(count for _, count in shown), "bin")
        canvas.note(f"The {len(shown)} most used patterns are shown. They fill {covered}.")
    return canvas


def oversized(certificate: Certificate) -> Canvas:
    statement = certificate.statement
    size = rational(statement["items"][certificate.proof["item"]]["size"])
    capacity = max(rationals(each["capacity"] for each in statement["bins"]))
    canvas = Canvas("There is no packing: an item fits no bin")
    rows = [
        Strip("the item", [Span(0, size, LIGHT_ORANGE, label(size))]),
        Strip("the largest bin", [Span(0, capacity, RULE, label(capacity))]),
    ]
    strips(canvas, rows, "size")
    return canvas
