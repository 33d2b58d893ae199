"""Points and directions are distinct vertices and extreme rays. Nothing says that the list is complete."""

from ..polyhedra.faces import rank_of
from ..polyhedra.many_facets import read_generator, rows_of_facets
from ..polyhedra.statement import counted, read_polyhedron
from ..reading import Node


def check(statement: Node, proof: Node) -> str:
    proof.fields()
    fields = statement.fields("polyhedron", "vertices", "rays")
    polyhedron = read_polyhedron(fields["polyhedron"])
    if polyhedron.by_generators:
        fields["polyhedron"].reject("it must be given by inequalities")
    vertices, rays = fields["vertices"].items(), fields["rays"].items()
    if rays and not vertices:
        fields["rays"].reject("without a vertex the polyhedron might be empty, and have no rays")
    cone_rank = rank_of(polyhedron.rows)
    dimension, places = polyhedron.width - 1, vertices + rays
    generators = [read_generator(item, int(at < len(vertices)), dimension) for at, item in enumerate(places)]
    seen = set()
    # A vertex of the polyhedron is a facet of the cone of its inequalities.
    for tight, item in zip(
        rows_of_facets(polyhedron.rows, cone_rank, generators, places), places, strict=True
    ):
        if tight in seen:
            item.reject("it repeats an earlier entry")
        seen.add(tight)
    return (
        f"T{polyhedron.title[1:]} has the stated {counted(len(vertices), 'vertex', 'vertices')} and "
        f"{counted(len(rays), 'extreme ray')}{'' if cone_rank == polyhedron.width else ', up to its lines'}; "
        "this does not say that there are no others."
    )
