"""The facets of a cone, by whichever method suits it."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ..errors import require_within
from ..linear_algebra import IntegerRow
from .cone import Cone
from .double_description import Description, double_description
from .run import Run
from .strategy import LONG_RUN_RAY_LIMIT, UNLIMITED, is_usable, quick_ray_limit, ray_limit_under

if TYPE_CHECKING:
    from .orbits import Orbits


@dataclass(frozen=True)
class Enumeration:
    """Facets by their tight rows: all of them with their normals, or one of each class under `orbits`."""

    cone: Cone
    complete: bool
    sizes: dict[int, int]
    normals: list[IntegerRow] | None = None
    orbits: "Orbits | None" = None

    @staticmethod
    def listing(cone: Cone, complete: bool, facets: dict[int, IntegerRow]) -> "Enumeration":
        return Enumeration(cone, complete, dict.fromkeys(facets, 1), list(facets.values()))

    @cached_property
    def all_facets(self) -> dict[int, IntegerRow]:
        """Every facet's normal, in the coordinates of the surrounding space."""
        cone = self.cone
        if self.orbits is None:
            masks, normals = list(self.sizes), self.normals or []
        else:
            from .orbits import to_masks

            require_within("rows", sum(self.sizes.values()), "facets or vertices to list one by one")
            masks, normals = [], []
            for mask, size in self.sizes.items():
                tight, found = self.orbits.expand(cone, mask, size)
                masks += to_masks(tight)
                normals += map(tuple, found.tolist())
        return dict(zip(masks, map(cone.lift, normals) if cone.rank < cone.width else normals, strict=True))


def _listed(cone: Cone, description: Description) -> Enumeration:
    if description.finished:
        return Enumeration.listing(
            cone, True, dict(zip(description.masks(), description.normals(), strict=True))
        )
    from .adjacency import true_facets

    return Enumeration.listing(
        cone, False, {cone.tight(normal): normal for normal in true_facets(cone, description)}
    )


def enumerate_facets(cone: Cone, run: Run) -> Enumeration:
    attempt = double_description(cone, run.deadline, ray_limit=quick_ray_limit(len(cone.rows)))
    if attempt.finished or run.deadline.expired():
        return _listed(cone, attempt)
    from .exploration import explore
    from .orbits import Orbits
    from .symmetry import Group, symmetry_group

    group = symmetry_group(cone, run.deadline) if run.symmetry else Group(len(cone.rows))
    group = group if is_usable(group) else Group(len(cone.rows))
    limit = min(ray_limit_under(group), LONG_RUN_RAY_LIMIT if run.is_long else UNLIMITED)
    if limit > quick_ray_limit(len(cone.rows)):
        if run.progress:
            run.progress(f"double description; the symmetry group has order {group.order}")
        attempt = double_description(cone, run.deadline, ray_limit=limit)
        if attempt.finished or run.deadline.expired():
            return _listed(cone, attempt)
    working = cone.in_small_coordinates()
    frontier = explore(working, group, run)
    return Enumeration(cone, frontier.complete, frontier.sizes, orbits=Orbits(working, group))
