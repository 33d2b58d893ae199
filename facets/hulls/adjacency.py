"""Adjacency decomposition: visit one facet of each class, and turn it about each of its ridges.

The ridges are the facets of the facet. The double description method finds them when that is cheap, and
otherwise this same method does, under the facet's own symmetries.
"""

import heapq
from collections.abc import Iterable, Sequence
from fractions import Fraction
from operator import mul
from random import Random

import numpy as np

from ..deadline import Deadline
from ..errors import Stopped
from ..linear_algebra import IntegerRow, null_space
from . import kernels
from .cone import Cone, exact_product
from .double_description import Description, combination, double_description, machine_bound
from .masks import mask_of, members
from .orbits import Orbits
from .strategy import quick_ray_limit, ray_limit_under
from .symmetry import Array, Group, symmetry_group


class Frontier:
    """The classes found so far with their sizes, and which still wait for a visit, smallest facet first."""

    def __init__(self) -> None:
        self.sizes: dict[int, int] = {}
        self.done: set[int] = set()
        self._waiting: list[tuple[int, int]] = []

    def add(self, classes: dict[int, int]) -> list[int]:
        new = [mask for mask in classes if mask not in self.sizes]
        self.sizes.update((mask, classes[mask]) for mask in new)
        self.put_back(new)
        return new

    def put_back(self, masks: Iterable[int]) -> None:
        for mask in masks:
            heapq.heappush(self._waiting, (mask.bit_count(), mask))

    def take(self, most: int) -> list[int]:
        taken: list[int] = []
        while self._waiting and len(taken) < most:
            if (mask := heapq.heappop(self._waiting)[1]) not in self.done:
                taken.append(mask)
        return taken

    @property
    def complete(self) -> bool:
        return len(self.done) == len(self.sizes)


def supporting_normal(cone: Cone, beyond: IntegerRow, deadline: Deadline) -> IntegerRow | None:
    """A normal that is non-negative on the cone and negative on `beyond`, unless that lies in the cone."""
    for axis, value in enumerate(beyond):
        if value and all(row[axis] * value <= 0 for row in cone.rows):
            return tuple((-1 if value > 0 else 1) * (other == axis) for other in range(cone.rank))
    from ..membership import combination_or_separator

    return combination_or_separator(cone.rows, beyond, deadline)[1]


def first_facet(
    cone: Cone, deadline: Deadline, beyond: IntegerRow | None = None, seed: int = 0
) -> int | None:
    """A facet that cuts off `beyond`, or any facet. Tilt a supporting plane until it is pinned.

    Seed 0 tilts in sparse directions, which is quickest. Other seeds lead to other facets.
    """
    chance = Random(seed)
    beyond = beyond or tuple(-sum(column) for column in zip(*cone.rows, strict=True))
    normal = supporting_normal(cone, beyond, deadline)
    if normal is None:
        return None
    while True:
        heights = cone.slacks(normal)
        tight = [position for position, height in enumerate(heights) if not height]
        directions = null_space([beyond, *(cone.rows[position] for position in tight)], cone.rank)
        if not directions:
            return mask_of(tight)
        weights = [chance.randint(1, 99) * chance.choice((1, -1)) for _ in directions] if seed else [1]
        direction = [sum(map(mul, weights, column)) for column in zip(*directions, strict=True)]
        pairs = zip(heights, cone.slacks(direction), strict=True)
        height, slope = min(((h, s) for h, s in pairs if s), key=lambda pair: Fraction(pair[0], abs(pair[1])))
        normal = combination(abs(slope), normal, height if slope > 0 else -height, direction)


def true_facets(cone: Cone, attempt: Description, most: int | None = None) -> list[IntegerRow]:
    """The normals of an unfinished double description that already belong to the whole cone."""
    normals = attempt.normal_array()
    for row in cone.array[::-1]:
        if len(normals):
            normals = normals[exact_product(normals, row) >= 0]
    found = []
    for normal in map(tuple, normals[:most].tolist()):
        tight = [cone.rows[position] for position in members(cone.tight(normal))]
        if len(null_space(tight, cone.rank)) == 1:
            found.append(normal)
    return found


class Decomposer:
    """Finds neighbours and ridges. It remembers hard faces, which different paths reach again."""

    def __init__(self, deadline: Deadline, symmetry: bool) -> None:
        self.deadline, self.symmetry = deadline, symmetry
        self._solved: dict[Cone, tuple[Orbits, dict[int, int]]] = {}

    def _attempt(self, cone: Cone, face: int | None, ray_limit: int) -> Description:
        description = double_description(cone, self.deadline, face=face, ray_limit=ray_limit)
        if not description.finished and self.deadline.expired():
            raise Stopped("the ridges of a facet were not yet known.")
        return description

    def solve(self, cone: Cone) -> Description | tuple[Orbits, dict[int, int]]:
        """All facets of a cone that is past the quick limit: listed, or as classes with their sizes."""
        if cone not in self._solved:
            group = symmetry_group(cone, self.deadline) if self.symmetry else Group(len(cone.rows))
            limit = ray_limit_under(group)
            if (
                limit > quick_ray_limit(len(cone.rows))
                and (listed := self._attempt(cone, None, limit)).finished
            ):
                return listed
            orbits, frontier = Orbits(cone, group), Frontier()
            start = first_facet(cone, self.deadline)
            frontier.add(orbits.classes_of([] if start is None else [start]))
            while facets := frontier.take(1):
                frontier.add(self.neighbours(orbits, facets))
            self._solved[cone] = orbits, frontier.sizes
        return self._solved[cone]

    def _normals(self, cone: Cone, facet: int) -> tuple[IntegerRow, Array]:
        """The normal of the facet, and one for each of its ridges."""
        attempt = self._attempt(cone, facet, quick_ray_limit(facet.bit_count()))
        if attempt.finished:
            return cone.inward(attempt.lines[0], facet), attempt.normal_array()
        face = cone.face(facet)
        solved = self.solve(face)
        if isinstance(solved, Description):
            normals = solved.normal_array()
        else:
            parts = [solved[0].expand(face, mask, size)[1] for mask, size in solved[1].items()]
            normals = np.concatenate([np.zeros((0, face.rank), np.int64), *parts])
        lifted = np.zeros((len(normals), cone.rank), normals.dtype)
        lifted[:, face.columns] = normals.reshape(len(normals), face.rank)
        return cone.normal(facet), lifted

    def neighbours(
        self, orbits: Orbits, facets: Iterable[int], beyond: IntegerRow | None = None
    ) -> dict[int, int]:
        """The classes next to these facets; with `beyond`, only those that cut it off."""
        cone, found = orbits.cone, {}
        for facet in facets:
            if self.deadline.expired():
                raise Stopped("some facets were not yet visited.")
            normal, ridges = self._normals(cone, facet)
            if len(ridges):
                found.update(orbits.classes(_rotated(cone, normal, ridges, beyond or (0,) * cone.rank)))
        return found


def _rotated(cone: Cone, facet: IntegerRow, ridges: Array, beyond: Sequence[int]) -> Array:
    largest = max(int(abs(ridges).max()), *map(abs, facet))
    if (
        cone.array.dtype != object
        and largest <= machine_bound(cone)
        and largest * sum(map(abs, beyond)) <= 2**30
    ):
        matrices = (np.ascontiguousarray(matrix, np.int64) for matrix in ([facet], ridges, [beyond]))
        return kernels.rotate(cone.array, *matrices)
    heights, tight = cone.slacks(facet), []
    for ridge in ridges.tolist():
        slacks = cone.slacks(ridge)
        slack, height = 1, 0
        for own_slack, own_height in zip(slacks, heights, strict=True):
            if own_height and own_slack * height < slack * own_height:
                slack, height = own_slack, own_height
        if not any(beyond) or sum(map(mul, beyond, combination(height, ridge, slack, facet))) < 0:
            tight.append([s * height == slack * h for s, h in zip(slacks, heights, strict=True)])
    return np.array(tight, np.uint8).reshape(len(tight), len(heights))
