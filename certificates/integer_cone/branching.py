"""Case distinctions over the integer points of a system, and the polyhedra that statements hold."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..long_numbers import longest
from ..rationals import dot, primitive
from ..reading import Node

Row = tuple[int, ...]
"""`(a1, ..., an, b)` stands for a · x <= b."""


@dataclass(frozen=True)
class Switch:
    """A condition: the rows `off` hold if direction · x <= 0, and the rows `on` hold if it is at least 1."""

    direction: tuple[int, ...]
    off: Sequence[Row]
    on: Sequence[Row]


@dataclass(frozen=True)
class System:
    """The integer points that satisfy all rows and all switches."""

    dimension: int
    rows: Sequence[Row]
    switches: Sequence[Switch] = ()


def integers(node: Node, length: int) -> tuple[int, ...]:
    return tuple(entry.integer() for entry in node.items(length))


def negated(vector: Sequence[int]) -> tuple[int, ...]:
    return tuple(-entry for entry in vector)


def read_polyhedron(node: Node) -> System:
    """Rational inequalities, each scaled to integers with no common factor."""
    fields = node.fields("dimension", "inequalities")
    dimension = fields["dimension"].count(1)
    node.within("dimension", dimension, "coordinates")
    node.spend("cells", dimension, "coordinates of all polyhedra")
    return System(dimension, [primitive(row.vector(dimension + 1)) for row in fields["inequalities"].items()])


def require_inside(point: Sequence[int], polyhedron: System, place: Node) -> None:
    for position, row in enumerate(polyhedron.rows):
        if dot(row[:-1], point) > row[-1]:
            place.reject(f"the point violates inequality {position}")


def _require_contradiction(terms: Node, rows: Sequence[Row], dimension: int) -> None:
    """A non-negative combination of the rows reads 0 <= b with b < 0."""
    total, listed = [0] * (dimension + 1), terms.items()
    terms.spend("steps", len(listed) * len(total), "steps to add up rows")
    for term in listed:
        position, multiplier = term.items(2)
        row, factor = rows[position.index(len(rows))], multiplier.integer(least=1)
        term.hold(len(total), factor.bit_length() + longest(row), "a sum of rows")
        total = [entry + factor * addend for entry, addend in zip(total, row, strict=True)]
    if any(total[:-1]):
        terms.reject("the variables do not cancel")
    if total[-1] >= 0:
        terms.reject(f"0 <= {total[-1]} is no contradiction")


def cells(system: System, steps: Node) -> list[list[Row]]:
    """The rows of each kept leaf of a tree in preorder. Every point of the system lies in exactly one."""
    kept: list[list[Row]] = []
    rows: list[Row] = []
    # Each branch that awaits its step: how many rows it inherits, and the rows that it adds.
    pending = [(0, list(system.rows))]
    for step in steps.items():
        if not pending:
            step.reject("the tree has already ended")
        inherited, added = pending.pop()
        rows[inherited:] = added
        if step.value == "keep":
            held = sum(len(row) + row[-1].bit_length() // 64 for row in rows)
            step.spend("cells", held, "entries in the rows of the kept leaves")
            kept.append(list(rows))
            continue
        if step.has("farkas"):
            _require_contradiction(step.fields("farkas")["farkas"], rows, system.dimension)
            continue
        if step.has("switch"):
            switch = system.switches[step.fields("switch")["switch"].index(len(system.switches))]
            threshold = 0
        else:
            fields = step.fields("split", "at")
            switch = Switch(integers(fields["split"], system.dimension), (), ())
            threshold = fields["at"].integer()
        held = (len(rows) - len(system.rows) + len(pending)) * system.dimension
        step.within("cells", held, "entries in the rows of the open branches")
        pending.append((len(rows), [(*negated(switch.direction), -threshold - 1), *switch.on]))
        pending.append((len(rows), [(*switch.direction, threshold), *switch.off]))
    if pending:
        steps.reject("the tree ends before all of its branches do")
    return kept
