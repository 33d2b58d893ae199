"""Integer points with weights, and integral parallelepipeds."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..long_numbers import limited_rank, longest
from ..rationals import dot
from ..reading import Node
from .branching import System, integers, require_inside

Point = tuple[int, ...]


def read_combination(node: Node, polyhedron: System) -> dict[Point, int]:
    """Distinct integer points of the polyhedron, with positive integer weights."""
    weights: dict[Point, int] = {}
    terms = node.items()
    node.spend("steps", len(terms) * len(polyhedron.rows) * polyhedron.dimension, "steps to test points")
    for term in terms:
        fields = term.fields("point", "weight")
        point = integers(fields["point"], polyhedron.dimension)
        require_inside(point, polyhedron, fields["point"])
        if point in weights:
            term.reject("the point is repeated")
        weights[point] = fields["weight"].integer(least=1)
        term.hold(len(point), weights[point].bit_length(), "the weighted sum of the points")
    return weights


def total(weights: Mapping[Point, int], dimension: int) -> Point:
    return tuple(sum(weight * point[axis] for point, weight in weights.items()) for axis in range(dimension))


def require_same_totals(before: Mapping[Point, int], after: Mapping[Point, int], size: int, at: Node) -> None:
    if total(before, size) != total(after, size):
        at.reject("the weighted sum of the points has changed")
    if sum(before.values()) != sum(after.values()):
        at.reject("the sum of the weights has changed")


@dataclass(frozen=True)
class Parallelepiped:
    """The points origin + Σ t_i edges[i] with every t_i in [0, 1]."""

    origin: Point
    edges: list[Point]
    place: Node

    def require_few_vertices(self) -> None:
        """Apart from `vertices`, so that a long list is refused before any of it is enumerated."""
        coordinates, what = len(self.origin) << len(self.edges), "coordinates of vertices"
        self.place.within("points", 2 ** len(self.edges), "vertices")
        self.place.within("cells", coordinates, what)
        self.place.hold(coordinates, max(map(longest, [self.origin, *self.edges])), what)
        self.place.spend("steps", coordinates, what)

    def vertices(self) -> set[Point]:
        found = {self.origin}
        for edge in self.edges:
            found |= {tuple(a + b for a, b in zip(vertex, edge, strict=True)) for vertex in found}
        return found

    def require_within(self, polyhedron: System) -> None:
        products = len(polyhedron.rows) * (1 + len(self.edges))
        self.place.spend("steps", products * polyhedron.dimension, "steps to test parallelepipeds")
        for position, (*normal, bound) in enumerate(polyhedron.rows):
            if dot(normal, self.origin) + sum(max(0, dot(normal, edge)) for edge in self.edges) > bound:
                self.place.reject(f"a vertex violates inequality {position}")

    def inequalities(self, node: Node) -> System:
        """Its description by rows, from a basis of normals of which normal i meets edge i and no other."""
        size = len(self.origin)
        normals = [integers(normal, size) for normal in node.items(size)]
        if limited_rank(normals, node) != size:
            node.reject("the normals are linearly dependent")
        rows = []
        for position, normal in enumerate(normals):
            heights = [dot(normal, edge) for edge in self.edges]
            if any(height <= 0 if edge == position else height != 0 for edge, height in enumerate(heights)):
                node.reject(f"normal {position} must be positive on its own edge and zero on the others")
            least = int(dot(normal, self.origin))
            rows += [(*normal, least + int(sum(heights))), (*(-entry for entry in normal), -least)]
        return System(size, rows)


def read_parallelepiped(node: Node, dimension: int) -> Parallelepiped:
    fields = node.fields("origin", "edges")
    edges = [integers(edge, dimension) for edge in fields["edges"].items()]
    if limited_rank(edges, node) != len(edges):
        fields["edges"].reject("the edges are linearly dependent")
    return Parallelepiped(integers(fields["origin"], dimension), edges, node)


def require_light(weights: Mapping[Point, int], special: set[Point], most: int, place: Node) -> int:
    """At most `most` points lie outside the special set, each with weight 1. Returns how many do."""
    others = [weight for point, weight in weights.items() if point not in special]
    if any(weight != 1 for weight in others):
        place.reject("a point that is no vertex has a weight above 1")
    if len(others) > most:
        place.reject(f"{len(others)} points are no vertices, which is more than {most}")
    return len(others)
