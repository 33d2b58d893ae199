"""A polygon, with a point and the line of an inequality."""

from collections.abc import Sequence
from fractions import Fraction

from certificates.rationals import Rational, dot

from ..canvas import (
    BLUE,
    LIGHT_BLUE,
    MUTED,
    ORANGE,
    RULE,
    WHITE,
    Canvas,
    Disc,
    Line,
    Point,
    Polygon,
    Text,
    clipped,
)
from ..charts import Axis
from ..numbers import label

Row = tuple[list[Rational], Rational]
Pair = Sequence[Rational]

_LEFT, _RIGHT, _HEIGHT = 150, 610, 300
_MARKED_CORNERS = 100


def _corners(points: Sequence[Pair]) -> list[Pair]:
    """The vertices in order, by Andrew's monotone chain."""
    ordered = sorted({tuple(point) for point in points})
    corners: list[Pair] = []
    for sweep in (ordered, ordered[::-1]):
        chain: list[Pair] = []
        for x, y in sweep:
            while len(chain) > 1:
                (x0, y0), (x1, y1) = chain[-2:]
                if (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0):
                    break
                chain.pop()
            chain.append((x, y))
        corners += chain[:-1]
    return corners or [ordered[0]]


def _axis(values: Sequence[Rational], left: float, right: float) -> Axis:
    margin = Fraction(max(values) - min(values), 8) or 1
    return Axis(min(values) - margin, max(values) + margin, left, right)


def _crossings(row: Row, across: Axis, up: Axis) -> list[Pair]:
    """Where the inequality's line meets the frame."""
    frame = [(across.low, up.low), (across.high, up.low), (across.high, up.high), (across.low, up.high)]
    found: list[Pair] = []
    for start, end in zip(frame, [*frame[1:], frame[0]], strict=True):
        here, there = (row[1] - dot(row[0], corner) for corner in (start, end))
        if here != there and here * there <= 0:
            found.append(
                tuple(a + Fraction(here, here - there) * (b - a) for a, b in zip(start, end, strict=True))
            )
    return sorted(found, key=tuple)


def draw_plane(
    canvas: Canvas,
    names: Sequence[str],
    points: Sequence[Pair],
    *,
    row: Row | None = None,
    point: Pair | None = None,
) -> None:
    corners = _corners(points)
    top, bottom = canvas.y + 26, canvas.y + 26 + _HEIGHT
    xs, ys = zip(*corners, *([point] if point else []), strict=True)
    across, up = _axis(xs, _LEFT, _RIGHT), _axis(ys, bottom, top)

    def at(pair: Pair) -> Point:
        return across(pair[0]), up(pair[1])

    def caption(name: str, origin: Rational) -> str:
        return clipped(name, 200) + (f", counted from {label(origin)}" if origin else "")

    ticks, origin = across.ticks()
    for x, text in ticks:
        canvas.add(Line((x, top), (x, bottom), RULE, 0.7), Text(x, bottom + 10, text, "middle", 11, MUTED))
    canvas.add(Text((_LEFT + _RIGHT) / 2, bottom + 27, caption(names[0], origin), "middle"))
    ticks, origin = up.ticks()
    for y, text in ticks:
        canvas.add(Line((_LEFT, y), (_RIGHT, y), RULE, 0.7), Text(_LEFT - 6, y, text, "end", 11, MUTED))
    canvas.add(Text(_LEFT - 14, top - 12, caption(names[1], origin)))
    outline = list(map(at, corners))
    canvas.add(Polygon(outline, LIGHT_BLUE))
    canvas.add(*(Line(outline[place - 1], corner, BLUE, 1.5) for place, corner in enumerate(outline)))
    if row and (ends := _crossings(row, across, up)):
        canvas.add(Line(at(ends[0]), at(ends[-1]), ORANGE, 2, dashed=True))
    if len(outline) <= _MARKED_CORNERS:
        canvas.add(*(Disc(corner, 3.5, BLUE, WHITE) for corner in outline))
    if point:
        x, y = at(point)
        canvas.add(Disc((x, y), 5, ORANGE, WHITE))
        canvas.add(Text(x + 9, y - 9, clipped(f"({label(point[0])}, {label(point[1])})", 170, 11), size=11))
    canvas.y = bottom + 40
