"""The charts that pictures are made of: strips along an axis, signed bars, and a grid of numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from certificates.rationals import Rational

from .canvas import (
    BLUE,
    INK,
    LIGHT_BLUE,
    LIGHT_ORANGE,
    MARGIN,
    MUTED,
    ORANGE,
    PALE,
    RULE,
    WHITE,
    WIDTH,
    Box,
    Canvas,
    Line,
    Text,
    clipped,
    text_width,
)
from .numbers import counted, label, magnitude, round_step, share

# Light enough to carry dark text.
_PALETTE = (
    *("#9cc3e8", "#f6b884", "#9fd6ac", "#eea3a8", "#c6b3e3", "#d8bfa5"),
    *("#f3c1e0", "#e3df8b", "#94dadd", "#b9c0c9", "#c3e29a", "#fbd98a"),
)
_GRADIENT = ((42, 74, 140), (64, 160, 178), (178, 220, 140), (250, 205, 90), (214, 88, 52))
_ROW, _HEIGHT_OF_THIN_ROWS = 24, 320
LABELLED_ROWS = 40
DISTINCT_COLOURS = len(_PALETTE)


def colours(count: int) -> list[str]:
    """Distinct colours for a few things, and a gradient for many."""
    if count <= DISTINCT_COLOURS:
        return list(_PALETTE[:count])
    found = []
    for position in range(count):
        stop, rest = divmod(position / count * (len(_GRADIENT) - 1), 1)
        mixed = (
            a + (b - a) * rest for a, b in zip(_GRADIENT[int(stop)], _GRADIENT[int(stop) + 1], strict=True)
        )
        found.append("#" + "".join(f"{round(0.6 * channel + 102):02x}" for channel in mixed))
    return found


class Span(NamedTuple):
    start: Rational
    end: Rational
    colour: str
    text: str = ""
    copies: int = 1
    """It is this many equal pieces, back to back."""


class Strip(NamedTuple):
    name: str
    spans: Sequence[Span]
    remark: str = ""


@dataclass(frozen=True)
class Axis:
    low: Rational
    high: Rational
    left: float
    right: float

    def __call__(self, value: Rational) -> float:
        return self.left + (self.right - self.left) * share(value - self.low, self.high - self.low)

    def ticks(self, most: int = 8) -> tuple[list[tuple[float, str]], Rational]:
        """Positions with labels, and the value that the labels count from: 0, unless they grow too long."""
        while True:
            step = round_step(self.high - self.low, most)
            for origin in (0, self.low):
                steps = range(
                    math.ceil((self.low - origin) / step), math.floor((self.high - origin) / step) + 1
                )
                ticks = [(self(origin + step * count), label(step * count)) for count in steps]
                if not any("≈" in text for _, text in ticks):
                    break
            room = abs(self.right - self.left) * share(step, self.high - self.low)
            if most == 2 or all(text_width(text, 11) + 10 <= room for _, text in ticks):
                return ticks, origin
            most -= 1


def _draw_span(canvas: Canvas, span: Span, left: float, right: float, y: float, height: float) -> None:
    width = right - left
    apart = span.copies * 5 <= int(width)
    pieces = span.copies if apart else 1
    piece = width / pieces
    text = span.text if apart or span.copies == 1 else f"{label(span.copies)} × {span.text}"
    gap = 1 if piece >= 4 and height >= 8 else 0
    for start in (left + piece * count for count in range(pieces)):
        canvas.add(Box(start, y, max(piece - gap, 1), height, span.colour))
        if text and height >= 14 and (piece >= 60 or text_width(text[:20], 11) + 3 <= piece):
            canvas.add(Text(start + piece / 2, y + height / 2, clipped(text, piece - 3, 11), "middle", 11))


def strips(
    canvas: Canvas,
    rows: Sequence[Strip],
    quantity: str,
    *,
    marks: Sequence[tuple[Rational, str]] = (),
    headers: tuple[str, str] = ("", ""),
    start: Rational = 0,
) -> None:
    """A Gantt chart. With many rows, they are thin and have no names. A mark is a labelled vertical line."""
    values = [start, *(at for at, _ in marks)]
    values += [value for row in rows for span in row.spans[:2] for value in span[:2]]
    values += [row.spans[-1].end for row in rows if row.spans]
    labelled = len(rows) <= LABELLED_ROWS
    names = [clipped(row.name, 210) for row in rows if labelled]
    remarks = [clipped(row.remark, 150) for row in rows if labelled]
    left = MARGIN + 8 + max(text_width(text) for text in [*names, headers[0] * labelled])
    right = WIDTH - MARGIN - 10 - max(20, *(text_width(text) for text in [*remarks, headers[1] * labelled]))
    low, high = min(values), max(values)
    axis = Axis(low, high if high > low else low + 1, left, right)
    marks = [(at, "; ".join(text for other, text in marks if other == at)) for at in sorted(dict(marks))]
    top = canvas.y + 10 + max(15 * len(marks), 14 * any(headers) * labelled)
    step = _ROW if labelled else _HEIGHT_OF_THIN_ROWS / len(rows)
    bottom = top + step * len(rows) + (2 if labelled else 6)
    ticks, origin = axis.ticks()
    for x, text in ticks:
        canvas.add(
            Line((x, top), (x, bottom + 4), RULE, 0.7), Text(x, bottom + 13, text, "middle", 11, MUTED)
        )
    if labelled:
        canvas.add(Text(left - 8, top - 7, headers[0], "end", 11, MUTED))
        canvas.add(Text(right + 10, top - 7, headers[1], "start", 11, MUTED))
    for position, (name, remark) in enumerate(zip(names, remarks, strict=True)):
        y = top + step * (position + 0.5)
        canvas.add(Text(left - 8, y, name, "end"), Text(right + 10, y, remark, colour=MUTED))
    for position, row in enumerate(rows):
        last = None
        for span in row.spans:
            x, end = axis(span.start), axis(span.end)
            # Of the spans within one pixel only the first is drawn, which bounds the picture's size.
            if last != (last := (int(x), int(end))):
                y = top + step * position + 2 * labelled
                _draw_span(canvas, span, x, end, y, step - 4 if labelled else max(step, 5))
    for position, (at, text) in enumerate(marks):
        x, y, text = axis(at), top - 15 * (len(marks) - position) + 6, clipped(text, 300, 11)
        canvas.add(Line((x, y - 6), (x, bottom), INK, 1.3, dashed=True))
        flipped = x + 5 + text_width(text, 11) > right
        canvas.add(Text(x - 5 if flipped else x + 5, y, text, "end" if flipped else "start", 11))
    caption = f"{quantity}, counted from {label(origin)}" if origin else quantity
    canvas.add(Line((left, bottom), (right, bottom), MUTED))
    canvas.add(Text((left + right) / 2, bottom + 29, caption, "middle", 11, MUTED))
    canvas.y = bottom + 40
    if not labelled:
        canvas.note(f"Each of the {len(rows):,} jobs has a thin row of its own.")


def bars(
    canvas: Canvas,
    entries: Sequence[tuple[str, Rational]],
    what: str,
    *,
    left: float = MARGIN,
    width: float = WIDTH - 2 * MARGIN,
    most: int = 30,
) -> None:
    """Signed bars in the given order. Of too many, zeros go first and then the smallest."""
    ranked = sorted(range(len(entries)), key=lambda position: -magnitude(entries[position][1]))
    kept = ranked if len(entries) <= most // 2 + 1 else [at for at in ranked[:most] if entries[at][1]]
    shown = [entries[position] for position in sorted(kept)]
    names = [clipped(name, 0.4 * width) for name, _ in shown]
    texts = [label(value) for _, value in shown]
    start = left + 8 + max(map(text_width, names), default=0)
    end = max(left + width - 8 - max(map(text_width, texts), default=0), start + 10)
    values = [0, *(value for _, value in shown)]
    axis = Axis(min(values), max(values), start, end)
    zero, top = axis(0), canvas.y + 6
    for position, ((_, value), name, text) in enumerate(zip(shown, names, texts, strict=True)):
        y, tip = top + 19 * position, axis(value)
        if value:
            canvas.add(Box(min(zero, tip), y + 2, max(abs(tip - zero), 1), 15, BLUE if value > 0 else ORANGE))
        canvas.add(
            Text(start - 8, y + 9.5, name, "end"), Text(max(zero, tip) + 5, y + 9.5, text, colour=MUTED)
        )
    canvas.y = top + 19 * len(shown) + 4
    canvas.add(Line((zero, top), (zero, canvas.y - 4), MUTED))
    if rest := [entries[position][1] for position in ranked[len(kept) :]]:
        text = f"{counted(len(rest), 'other ' + what if shown else what)}: "
        text += f"within ±{label(magnitude(rest[0]))}" if rest[0] else "0"
        canvas.add(Text(left, canvas.y + 8, clipped(text, width, 11), size=11, colour=MUTED))
        canvas.y += 20


def grid(
    canvas: Canvas,
    rows: Sequence[str],
    columns: Sequence[str],
    values: Sequence[Sequence[Rational | None]],
    *,
    left: float = MARGIN,
    width: float = WIDTH - 2 * MARGIN,
) -> None:
    """Numbers in cells that are coloured by their sign."""
    names = [clipped(name, 0.25 * width, 11) for name in rows]
    start = left + 6 + max(text_width(name, 11) for name in names)
    cell, top = min((left + width - start) / len(columns), 100), canvas.y + 22
    for position, name in enumerate(columns):
        canvas.add(
            Text(start + cell * (position + 0.5), top - 9, clipped(name, cell, 11), "middle", 11, MUTED)
        )
    for line, (name, row) in enumerate(zip(names, values, strict=True)):
        y = top + 20 * line
        canvas.add(Text(start - 6, y + 10, name, "end", 11, MUTED))
        for position, value in enumerate(row):
            fill = (
                WHITE if value is None else PALE if not value else LIGHT_BLUE if value > 0 else LIGHT_ORANGE
            )
            canvas.add(Box(start + cell * position, y, cell - 1, 19, fill))
            if value is not None:
                x, text = start + cell * (position + 0.5), clipped(label(value), cell, 11)
                canvas.add(Text(x, y + 10, text, "middle", 11, INK if value else MUTED))
    canvas.y = top + 20 * len(rows) + 6
