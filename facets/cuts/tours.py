"""Short tours of a complete graph whose integer lengths may be negative. A tour is a list of its nodes."""

from collections.abc import Sequence

Lengths = Sequence[Sequence[int]]

_STARTS = 8


def tour_length(lengths: Lengths, tour: Sequence[int]) -> int:
    return sum(lengths[tour[step - 1]][node] for step, node in enumerate(tour))


def shortest_tour(lengths: Lengths) -> list[int]:
    """Held and Karp's dynamic program, from the last node."""
    home = len(lengths) - 1
    # paths[visited][end] is the least length of a path from home through `visited` that stops at `end`.
    paths: list[dict[int, int]] = [{home: 0}]
    for visited in range(1, 1 << home):
        paths.append(
            {
                end: min([length + row[before] for before, length in paths[visited ^ 1 << end].items()])
                for end, row in enumerate(lengths)
                if visited >> end & 1
            }
        )
    tour, visited = [home], len(paths) - 1
    while visited:
        _, end = min((length + lengths[tour[-1]][end], end) for end, length in paths[visited].items())
        tour.append(end)
        visited ^= 1 << end
    return tour


def _nearest_neighbour(lengths: Lengths, start: int) -> list[int]:
    tour, rest = [start], [node for node in range(len(lengths)) if node != start]
    while rest:
        tour.append(min(rest, key=lengths[tour[-1]].__getitem__))
        rest.remove(tour[-1])
    return tour


def _reverse_segments(lengths: Lengths, tour: list[int]) -> bool:
    improved, size = False, len(tour)
    for first in range(1, size - 1):
        for last in range(first + 1, size):
            a, b, c, d = tour[first - 1], tour[first], tour[last], tour[(last + 1) % size]
            if lengths[a][c] + lengths[b][d] < lengths[a][b] + lengths[c][d]:
                tour[first : last + 1] = reversed(tour[first : last + 1])
                improved = True
    return improved


def _move_nodes(lengths: Lengths, tour: list[int]) -> bool:
    improved = False
    for node in tuple(tour):
        place, row = tour.index(node), lengths[node]
        del tour[place]
        detours = [
            row[tour[k - 1]] + row[after] - lengths[tour[k - 1]][after] for k, after in enumerate(tour)
        ]
        if min(detours) < detours[place % len(tour)]:
            place, improved = detours.index(min(detours)), True
        tour.insert(place, node)
    return improved


def improved_tour(lengths: Lengths, start: Sequence[int]) -> list[int]:
    """A local optimum for reversing a segment (2-opt) and for moving one node."""
    tour = list(start)
    while _reverse_segments(lengths, tour) or _move_nodes(lengths, tour):
        pass
    return tour


def short_tours(lengths: Lengths) -> list[list[int]]:
    """Local optima from several starts, shortest first."""
    starts = sorted({step * len(lengths) // _STARTS for step in range(_STARTS)})
    tours = [improved_tour(lengths, _nearest_neighbour(lengths, start)) for start in starts]
    return sorted(tours, key=lambda tour: tour_length(lengths, tour))
