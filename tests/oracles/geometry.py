"""PPL's polyhedra, built from rationals. A row is a pair (a, b) that stands for a·x <= b or a·x = b."""

import math
from fractions import Fraction

import ppl


def numbers(texts):
    return [Fraction(text) for text in texts]


def whole(values):
    """The values as integers over one denominator, and that denominator."""
    scale = math.lcm(*(value.denominator for value in values))
    return [int(value * scale) for value in values], scale


def slack(row, point, weight=1):
    """With weight 0, how the slack changes along a direction."""
    return weight * row[1] - sum(a * x for a, x in zip(row[0], point, strict=True))


def excess(row):
    """A positive multiple of a·x - b."""
    (*coefficients, bound), _ = whole([*row[0], row[1]])
    return ppl.Linear_Expression(coefficients, -bound)


def generated(size, points, rays=(), lines=()):
    result = ppl.C_Polyhedron(size, "empty")
    for point in points:
        numerators, denominator = whole(point)
        result.add_generator(ppl.point(ppl.Linear_Expression(numerators, 0), denominator))
    for make, directions in ((ppl.ray, rays), (ppl.line, lines)):
        for direction in filter(any, directions if points else ()):
            result.add_generator(make(ppl.Linear_Expression(whole(direction)[0], 0)))
    return result


def constrained(size, inequalities=(), equations=()):
    result = ppl.C_Polyhedron(size, "universe")
    for row in inequalities:
        result.add_constraint(excess(row) <= 0)
    for row in equations:
        result.add_constraint(excess(row) == 0)
    return result


def rows_of(polyhedron):
    """A minimal system: its inequalities, and its equations."""
    parts = [], []
    for row in polyhedron.minimized_constraints():
        parts[row.is_equality()].append(
            ([-int(a) for a in row.coefficients()], int(row.inhomogeneous_term()))
        )
    return parts


def dimension(polyhedron):
    return -1 if polyhedron.is_empty() else polyhedron.affine_dimension()


def holds(polyhedron, point):
    return polyhedron.contains(generated(len(point), [point]))


def face(polyhedron, *rows):
    result = ppl.C_Polyhedron(polyhedron)
    for row in rows:
        result.add_constraint(excess(row) == 0)
    return result


def smallest_face(polyhedron, point):
    return face(polyhedron, *(row for row in rows_of(polyhedron)[0] if not slack(row, point)))
