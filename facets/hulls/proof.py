"""Certificates for hulls.

At each face the checker can run its own double description, or check a list of classes and go on to their
ridges. The prover runs the same double description compiled, and so knows which is less work.
"""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from certificates import Certificate
from certificates.rationals import vector_to_text

from ..deadline import Deadline
from ..errors import Stopped
from ..linear_algebra import IntegerRow
from ..polyhedra import Generators
from ..statements import polyhedron_json, rows_json, vectors_json
from .classes import orbit_leaders
from .cone import Cone
from .double_description import Description, double_description
from .enumeration import Enumeration
from .hull import Hull
from .strategy import UNLIMITED

if TYPE_CHECKING:
    from .symmetry import Group

Lift = Callable[[Sequence[int]], IntegerRow]

_FEW_ROWS = 16
# One unit of work takes the checker about 60 ns.
_TRIFLING_WORK = 200_000
_RAYS_WORTH_SPLITTING = 3_000


class _Prover:
    def __init__(self, deadline: Deadline, symmetry: bool, progress: Callable[[str], None] | None) -> None:
        self.deadline, self.symmetry, self.progress = deadline, symmetry, progress
        self.faces = 0
        self._decomposer: Any = None

    def _work(self, cone: Cone, ray_limit: int, face: int | None = None) -> int:
        description = double_description(cone, self.deadline, face=face, ray_limit=ray_limit)
        if self.deadline.expired():
            raise Stopped("the proof of completeness was not finished.")
        return description.work if description.finished else UNLIMITED

    def _classes(self, cone: Cone, known: Enumeration | None) -> tuple["Group", dict[int, int]]:
        from .adjacency import Decomposer
        from .symmetry import Group, symmetry_group

        if known and known.orbits and known.orbits.group.order > 1:
            return known.orbits.group, known.sizes
        if known:
            masks = list(known.sizes)
        else:
            solved = double_description(cone, self.deadline, ray_limit=_RAYS_WORTH_SPLITTING)
            self._decomposer = self._decomposer or Decomposer(self.deadline, self.symmetry)
            found = solved if solved.finished else self._decomposer.solve(cone)
            if not isinstance(found, Description):
                return found[0].group, found[1]
            masks = found.masks()
        group = symmetry_group(cone, self.deadline) if self.symmetry else Group(len(cone.rows))
        return group, orbit_leaders(masks, len(cone.rows), group.generators())

    def _splitting_pays(
        self, cone: Cone, group: "Group", sizes: dict[int, int], work: int, many_rays: bool
    ) -> bool:
        if many_rays and group.order >= 4:
            return True
        work = self._work(cone, UNLIMITED) if many_rays else work
        size = len(cone.rows)
        work -= (sum(sizes.values()) + 2 * cone.rank**2) * size * len(group.generators()) // 2
        for facet in sizes:
            work -= cone.rank * (size + 2 * cone.rank**2) + self._work(cone, UNLIMITED, facet)
            if work <= 0:
                return False
        return bool(sizes)

    def node(self, cone: Cone, lift: Lift, known: Enumeration | None = None) -> dict[str, Any]:
        self.faces += 1
        if self.progress:
            self.progress(f"proof of completeness: {self.faces:,} faces")
        whole: dict[str, Any] = {}
        if len(cone.rows) <= max(_FEW_ROWS, cone.rank + 2):
            return whole
        # With the kernels loaded, work is counted the same way in every run, so the bytes are too.
        from . import kernels  # noqa: F401

        work = self._work(cone, _RAYS_WORTH_SPLITTING)
        if work <= _TRIFLING_WORK:
            return whole
        group, sizes = self._classes(cone, known)
        if not self._splitting_pays(cone, group, sizes, work, work == UNLIMITED):
            return whole
        facets = []
        for mask in sorted(sizes):
            face = cone.face(mask)
            ridges = self.node(face, lambda normal, face=face: lift(face.lift(normal)))  # type: ignore[misc]
            facets.append({"normal": vector_to_text(lift(cone.normal(mask))), "ridges": ridges})
        return {"symmetries": [list(permutation) for permutation in group.generators()], "facets": facets}


def certify_found(result: Hull) -> Certificate:
    """That what was found is there: one facet of each class, or each vertex and ray. It is quick."""
    statement: dict[str, Any] = {"polyhedron": polyhedron_json(result.source)}
    if isinstance(result.source, Generators):
        facets = rows_json(facet_class.representative for facet_class in result.classes)
        return Certificate("some-facets", statement | {"facets": facets, "symmetries": []}, {})
    found = {"vertices": vectors_json(result.vertices), "rays": vectors_json(result.rays)}
    return Certificate("some-vertices", statement | found, {})


def certify_hull(
    result: Hull, *, time_limit: float | None = None, progress: Callable[[str], None] | None = None
) -> Certificate:
    """Of kind "hull": both descriptions are complete and minimal.

    For a stopped run it is of kind "some-facets" or "some-vertices", and covers what was found.
    """
    if not result.complete:
        return certify_found(result)
    found = result._found
    prover = _Prover(Deadline(time_limit), result._symmetry, progress)
    statement = {
        "polyhedron": polyhedron_json(result.source),
        "vertices": vectors_json(result.vertices),
        "rays": vectors_json(result.rays),
        "lines": vectors_json(result.lines),
        "equations": rows_json(result.equations),
        "facets": rows_json(facet_class.representative for facet_class in result.classes),
        "symmetries": [list(permutation) for permutation in result.symmetries],
    }
    proof = prover.node(found.cone, found.cone.lift, found)
    if not isinstance(result.source, Generators):
        # The checker numbers the rows in lexicographic order, which is not our order for inequalities.
        position = {row: place for place, row in enumerate(sorted(result._rows))}
        proof = {"order": [position[row] for row in result._rows], "then": proof}
    return Certificate("hull", statement, {"cone": proof})
