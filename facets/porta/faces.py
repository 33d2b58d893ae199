"""How listed points and rays lie against listed rows, and the affine hull of a list. No hull is computed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from certificates.rationals import Vector, primitive

from ..formats.porta import listed_rays
from ..polyhedra import Constraints, Equation, Generators, Inequality

_BLOCK_ENTRIES = 2**20


@dataclass(frozen=True)
class Position:
    """For one row, indices into the points followed by the `listed_rays`."""

    violating: list[int]
    tight: list[int]


def _homogeneous(generators: Generators) -> list[tuple[int, ...]]:
    points = [primitive((*point, 1)) for point in generators.points]
    return points + [primitive((*ray, 0)) for ray in listed_rays(generators)]


def positions(rows: Sequence[Inequality | Equation], generators: Generators) -> Iterator[Position]:
    """A ray is tested against the row with right-hand side zero."""
    import numpy

    width = generators.ambient_dimension + 1
    vectors = _homogeneous(generators)
    forms = [primitive((*row.coefficients, -row.bound)) for row in rows]
    largest = [max((max(map(abs, entry)) for entry in part), default=0) + 1 for part in (vectors, forms)]
    exact_type = numpy.int64 if largest[0] * largest[1] * width < 2**63 else object
    columns = numpy.array(vectors, dtype=exact_type).reshape(-1, width).T
    step = 1 + _BLOCK_ENTRIES // (len(vectors) + 1)
    for start in range(0, len(rows), step):
        excesses = numpy.array(forms[start : start + step], dtype=exact_type) @ columns
        for row, excess in zip(rows[start : start + step], excesses, strict=True):
            violating = excess != 0 if isinstance(row, Equation) else excess > 0
            yield Position(violating.nonzero()[0].tolist(), (excess == 0).nonzero()[0].tolist())


def selection(generators: Generators, indices: Sequence[int]) -> Generators:
    """The points and rays with these indices, numbered as in a Position."""
    listed: list[Vector] = [*generators.points, *listed_rays(generators)]
    return Generators(
        [listed[index] for index in indices if index < len(generators.points)],
        [listed[index] for index in indices if index >= len(generators.points)],
        names=generators.names,
    )


def dimension_of(generators: Generators) -> int:
    from flint import fmpz_mat

    return int(fmpz_mat(_homogeneous(generators)).rank()) - 1 if generators.points else -1


def affine_hull(generators: Generators) -> Constraints:
    """Independent equations in reduced echelon form, so they depend only on the set. It must not be empty."""
    from flint import fmpz_mat

    basis, count = fmpz_mat(_homogeneous(generators)).nullspace()
    rows = fmpz_mat(basis.transpose().tolist()[:count]).rref()[0].tolist() if count else []
    equations = []
    for row in rows:
        sign = 1 if next(filter(None, row)) > 0 else -1
        *coefficients, constant = primitive(sign * int(value) for value in row)
        equations.append(Equation(coefficients, -constant))
    return Constraints(equations=equations, names=generators.names)
