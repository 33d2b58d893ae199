"""All facets of a cone: computed here when the cone is small, and otherwise from a checked list."""

from collections.abc import Sequence
from functools import reduce
from operator import and_, mul

from ..elimination import combination
from ..rationals import Vector, primitive
from ..reading import Node
from .faces import chosen, facet_rows, holders, rank_of
from .statement import Row
from .symmetries import add_orbit, read_symmetries


def double_description(rows: Sequence[Row], place: Node) -> list[str]:
    """The tight rows of each extreme ray of {y : row·y >= 0}, adding one row at a time."""
    width = len(rows[0]) if rows else 0
    place.within("cells", width * width, "entries in a basis")
    lines = [tuple(int(axis == line) for axis in range(width)) for line in range(width)]
    rays: dict[int, Row] = {}  # by the set of tight rows, as bits
    for index, row in enumerate(rows):
        bit = 1 << index
        slack = {tight: sum(map(mul, row, ray)) for tight, ray in rays.items()}
        pivot = next((line for line in lines if sum(map(mul, row, line))), None)
        if pivot is not None:
            # Half of one line becomes a ray; everything else slides along it until the row is tight.
            lines.remove(pivot)
            height = sum(map(mul, row, pivot))
            if height < 0:
                height, pivot = -height, tuple(-entry for entry in pivot)
            lines = [combination(height, line, sum(map(mul, row, line)), pivot) for line in lines]
            rays = {tight | bit: combination(height, ray, slack[tight], pivot) for tight, ray in rays.items()}
            rays[bit - 1] = pivot
        else:
            kept = {
                tight if slack[tight] else tight | bit: ray
                for tight, ray in rays.items()
                if slack[tight] >= 0
            }
            pairs = sum(value < 0 for value in slack.values()) * len(slack)
            place.spend("steps", pairs, "steps of double descriptions")
            for inside, outside in _adjacent_pairs(slack, width - len(lines) - 2):
                kept[inside & outside | bit] = combination(
                    slack[inside], rays[outside], slack[outside], rays[inside]
                )
            rays = kept
        place.within("cells", len(rays) * width, "entries in the double description")
    return [format(tight, f"0{len(rows)}b")[::-1] for tight in rays]


def _adjacent_pairs(slack: dict[int, int], needed: int) -> list[tuple[int, int]]:
    """Rays with positive and negative slack that share `needed` rows, which no third ray has all of."""
    pairs = []
    for outside in [tight for tight, value in slack.items() if value < 0]:
        near = [tight for tight in slack if (tight & outside).bit_count() >= needed and tight != outside]
        for inside in near:
            shared = inside & outside
            if slack[inside] > 0 and not any(third & shared == shared and third != inside for third in near):
                pairs.append((inside, outside))
    return pairs


def all_facets(vectors: Sequence[Vector], proof: Node) -> list[str]:
    """The tight rows of every facet of the cone that the vectors generate.

    The graph of facets and ridges is connected. So a non-empty list of facets, closed under symmetries, is
    complete if every ridge of one facet from each class lies in a second listed facet.
    """
    if proof.has("order"):
        fields = proof.fields("order", "then")
        order = fields["order"].indices(len(vectors), len(vectors))
        places = sorted(range(len(order)), key=order.__getitem__)
        facets = all_facets([vectors[index] for index in order], fields["then"])
        return ["".join([facet[place] for place in places]) for facet in facets]
    rows = [primitive(vector) for vector in vectors]
    if proof.value == {}:
        return double_description(rows, proof)
    fields = proof.fields("symmetries", "facets")
    symmetries, cone_rank = read_symmetries(fields["symmetries"], vectors), rank_of(rows)
    listed: dict[str, None] = {}
    classes = []
    for item in fields["facets"].items() or fields["facets"].reject("the list is empty"):
        entry = item.fields("normal", "ridges")
        tight = facet_rows(
            rows, cone_rank, entry["normal"].vector(len(rows[0]) if rows else 0), entry["normal"]
        )
        add_orbit(listed, tight, symmetries, item)
        classes.append((tight, entry["ridges"]))
    on_row, every_facet = holders(list(listed), len(rows)), (1 << len(listed)) - 1
    for tight, ridges in classes:
        own = chosen(on_row, tight)
        for ridge in all_facets(chosen(vectors, tight), ridges):
            holding = reduce(and_, chosen(own, ridge), every_facet)
            if not holding & (holding - 1):
                rows_of_ridge = chosen(chosen(range(len(rows)), tight), ridge)
                ridges.reject(
                    f"a facet is missing: only one that is listed holds the ridge of rows {rows_of_ridge}"
                )
    return list(listed)
