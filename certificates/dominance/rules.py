"""An operation with its formulas, and the four ways in which it can fail at a solution."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ..rationals import Rational
from ..reading import Node
from .problems import Affine, Bits, Problem, read_affine, read_bits

FAULTS = {
    "distance": "its distance is not a natural number",
    "image": "its image is not a solution",
    "change": "its formula is not the change of the objective",
    "inequality": "its inequality does not remove exactly the dominated solutions",
}


@dataclass(frozen=True)
class Rule:
    place: Node
    name: str
    distance: Affine
    """The operation applies where this is 0."""
    change: Affine
    inequality: Affine
    """Violated where this is positive."""
    settings: Mapping[int, int]
    moves: Mapping[Bits, Bits] | None

    def image(self, point: Bits) -> Bits:
        if self.moves is None:
            return tuple(self.settings.get(j, bit) for j, bit in enumerate(point))
        if point not in self.moves:
            self.place.reject(f"the operation applies to {shown(point)}, but has no move from there")
        return self.moves[point]


def shown(point: Bits) -> str:
    return "".join(map(str, point))


def read_pattern(node: Node, size: int) -> dict[int, int]:
    fields = node.fields("zeros", "ones")
    zeros, ones = fields["zeros"].indices(size), fields["ones"].indices(size)
    if set(zeros) & set(ones):
        node.reject("a variable is both 0 and 1")
    return dict.fromkeys(zeros, 0) | dict.fromkeys(ones, 1)


def read_rule(node: Node, size: int) -> Rule:
    formulas = ("distance", "change", "inequality")
    fields = node.fields("name", "moves" if node.has("moves") else "set", *formulas)
    (name,) = Node([fields["name"].value], fields["name"].path).names()
    distance, change, inequality = (read_affine(fields[key], size) for key in formulas)
    if "set" in fields:
        return Rule(node, name, distance, change, inequality, read_pattern(fields["set"], size), None)
    pairs = [entry.items(2) for entry in fields["moves"].items()]
    moves = {read_bits(point, size): read_bits(image, size) for point, image in pairs}
    if len(moves) != len(pairs):
        fields["moves"].reject("two moves start from the same vector")
    return Rule(node, name, distance, change, inequality, {}, moves)


def first_fault(
    problem: Problem, rule: Rule, point: Bits, value: Callable[[Bits], Rational | None]
) -> str | None:
    """`point` is a solution. `value` gives the objective, or None at a vector that is no solution."""
    distance, dominated = rule.distance.at(point), False
    if distance < 0 or distance.denominator != 1:
        return "distance"
    if distance == 0:
        before, after = value(point), value(rule.image(point))
        if before is None or after is None:
            return "image"
        if after - before != rule.change.at(point):
            return "change"
        dominated = problem.sign * after < problem.sign * before
    return None if (rule.inequality.at(point) > 0) == dominated else "inequality"
