"""A canvas as PNG or PDF, through matplotlib."""

import io
from functools import cache
from itertools import groupby
from typing import cast

import matplotlib
from matplotlib import font_manager, style
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle

from .canvas import WIDTH, Box, Canvas, Disc, Line, Point, Polygon, Text

_ALIGNMENT = {"start": "left", "middle": "center", "end": "right"}
_DOTS_PER_INCH = 144
# A figure of 72 units to the inch, so that a unit is also one of matplotlib's points.
_UNITS_PER_INCH = 72


@cache
def _characters() -> frozenset[int]:
    return frozenset(font_manager.get_font(font_manager.findfont("DejaVu Sans")).get_charmap())


def _drawable(text: str) -> str:
    """The one font that matplotlib always has lacks some scripts. Their code points tell names apart."""
    return "".join(char if ord(char) in _characters() else f"[{ord(char):X}]" for char in text)


def _corners(shape: Box | Polygon) -> list[Point]:
    if isinstance(shape, Polygon):
        return list(shape.corners)
    x, y, width, height, _ = shape
    return [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]


def _draw(axes: Axes, shape: Line | Disc | Text, layer: int) -> None:
    match shape:
        case Line((x1, y1), (x2, y2), colour, width, dashed):
            line = Line2D(
                [x1, x2], [y1, y2], color=colour, linewidth=width, solid_capstyle="butt", zorder=layer
            )
            if dashed:
                line.set_dashes([6 / width, 4 / width])
            axes.add_line(line)
        case Disc(centre, radius, fill, outline):
            axes.add_artist(Circle(centre, radius, facecolor=fill, edgecolor=outline, zorder=layer))
        case Text(x, _, text, anchor, size, colour, bold):
            axes.text(
                x,
                shape.baseline,
                _drawable(text),
                horizontalalignment=_ALIGNMENT[anchor],
                fontsize=size,
                fontweight="bold" if bold else "normal",
                color=colour,
                zorder=layer,
                parse_math=False,
            )


def image(canvas: Canvas, format: str) -> bytes:
    """The user's matplotlibrc is ignored: with `text.usetex` it would hand names to TeX."""
    with style.context("default"), matplotlib.rc_context({"pdf.fonttype": 42}):
        figure = Figure(figsize=(WIDTH / _UNITS_PER_INCH, canvas.height / _UNITS_PER_INCH))
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(canvas.height, 0))
        axes.set_axis_off()
        runs = groupby(canvas.shapes, key=lambda shape: isinstance(shape, Box | Polygon))
        for layer, (filled, run) in enumerate(runs):
            if filled:
                areas = cast(list[Box | Polygon], list(run))
                colours = [area.fill for area in areas]
                together = PolyCollection(list(map(_corners, areas)), facecolors=colours, linewidths=0)
                together.set_zorder(layer)
                axes.add_collection(together, autolim=False)
            else:
                for shape in run:
                    _draw(axes, cast(Line | Disc | Text, shape), layer)
        output = io.BytesIO()
        undated = {"CreationDate": None} if format == "pdf" else {}
        figure.savefig(output, format=format, dpi=_DOTS_PER_INCH, metadata=undated)
    return output.getvalue()
