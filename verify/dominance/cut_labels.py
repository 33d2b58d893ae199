"""The inequalities that strengthen F2, as the certificate names them. Jobs count from 0 there."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import isqrt, lcm
from typing import Any

from certificates.rationals import Rational, Vector
from facets.cuts import separate, separation_is_exact
from facets.cuts.coordinates import ROOT, rooted_edges
from facets.cuts.tours import shortest_tour, tour_length

CUT_FAMILIES = ("triangle", "clique", "hamiltonian-path", "hamiltonian-cycle", "star")

Edge = tuple[int, int]
Label = dict[str, Any]


def _tour(edges: Iterable[Edge]) -> list[int]:
    """The nodes of a cycle in order, from the least."""
    neighbours = defaultdict(list)
    for u, v in edges:
        neighbours[u].append(v)
        neighbours[v].append(u)
    tour = [min(neighbours)]
    tour.append(min(neighbours[tour[0]]))
    while len(tour) < len(neighbours):
        tour.append(sum(neighbours[tour[-1]]) - tour[-2])
    return tour


def label_of(family: str, terms: Mapping[Edge, Rational], bound: Rational) -> Label:
    """The parameters of the family's member `terms <= bound`. The edge from the root to u stands for δ_u."""
    pairs = {edge: a for edge, a in terms.items() if ROOT not in edge}
    nodes = sorted({node for edge in pairs for node in edge})
    more: Label = {}
    if family == "triangle":
        signs = [pairs[edge] for edge in sorted(pairs)]
        more = {"form": 4 if bound else signs.index(1) + 1}
    elif family == "clique":
        more = {"theta": isqrt(int(bound))}
    elif family == "hamiltonian-path":
        nodes = _tour(terms)[1:]
    elif family == "hamiltonian-cycle":
        nodes = _tour(edge for edge, a in pairs.items() if a < 0)
        more = {"chord": [node - 1 for edge, a in pairs.items() if a > 0 for node in edge]}
    else:
        nodes = [node for node in nodes if all(node in edge for edge in pairs)]
    return {"family": family, "jobs": [node - 1 for node in nodes], **more}


def _spanning_tree_length(lengths: Sequence[Sequence[int]]) -> int:
    distances, total = dict(enumerate(lengths[0])), 0
    while distances:
        nearest = min(distances, key=distances.__getitem__)
        total += distances.pop(nearest)
        distances = {node: min(old, lengths[nearest][node]) for node, old in distances.items()}
    return total


def provably_satisfies(family: str, n: int, point: Vector) -> bool:
    """Whether the checker can confirm that a point of F2's relaxation satisfies the whole family."""
    if family not in ("hamiltonian-path", "hamiltonian-cycle"):
        return separation_is_exact(family, n) and not separate(family, point, limit=1)
    if n < (3 if family == "hamiltonian-path" else 4):
        return True
    unit = lcm(*(value.denominator for value in point))
    lengths = [[0] * (n + 1) for _ in range(n + 1)]
    for (u, v), value in zip(rooted_edges(n), point, strict=True):
        lengths[u][v] = lengths[v][u] = int(value * unit)
    wanted = 2 * unit
    if family == "hamiltonian-cycle":
        root, lengths = lengths[ROOT][1:], [row[1:] for row in lengths[1:]]
        wanted -= min(root[u] + root[v] - lengths[u][v] for u in range(n) for v in range(u))
    if _spanning_tree_length(lengths) >= wanted:
        return True
    return separation_is_exact(family, n) and tour_length(lengths, shortest_tour(lengths)) >= wanted
