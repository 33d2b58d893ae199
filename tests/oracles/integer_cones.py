"""Statements about integer cones, decided by PPL and by listing integer points."""

import math
from fractions import Fraction
from itertools import product

import ppl

from . import TooLarge
from .geometry import constrained, generated, holds, numbers, slack
from .programs import Program

MOST_POINTS = 2000
WINDOW = 9  # where a polyhedron is unbounded, a counterexample is sought up to this size


def _rows(polyhedron):
    return [(row[:-1], row[-1]) for row in map(numbers, polyhedron["inequalities"])]


def _is_inside(point, polyhedron):
    return all(slack(row, point) >= 0 for row in _rows(polyhedron))


def _integer_points(polyhedron):
    """And whether these are all of them."""
    body, ranges = constrained(polyhedron["dimension"], _rows(polyhedron)), []
    if body.is_empty():
        return [], True
    for axis in range(polyhedron["dimension"]):
        ends = (body.maximize(sign * ppl.Variable(axis)) for sign in (-1, 1))
        low, high = (int(end["sup_n"]) // int(end["sup_d"]) if end["bounded"] else WINDOW for end in ends)
        ranges.append(range(-low, high + 1))
    if math.prod(max(0, each.stop - each.start) for each in ranges) > MOST_POINTS:
        raise TooLarge
    return [point for point in product(*ranges) if _is_inside(point, polyhedron)], body.is_bounded()


def _vertices(parallelepiped):
    """None unless it is integral and its edges are independent."""
    origin, edges = numbers(parallelepiped["origin"]), list(map(numbers, parallelepiped["edges"]))
    found = [
        tuple(
            x + sum(t * edge[axis] for t, edge in zip(bits, edges, strict=True))
            for axis, x in enumerate(origin)
        )
        for bits in product((0, 1), repeat=len(edges))
    ]
    is_proper = generated(len(origin), found).affine_dimension() == len(edges)
    return found if is_proper and all(x.denominator == 1 for vertex in found for x in vertex) else None


def _inner_vertices(statement):
    """Those of each parallelepiped, or None unless all are proper and lie in the polyhedron."""
    lists = list(map(_vertices, statement["parallelepipeds"]))
    fit = all(one and all(_is_inside(vertex, statement["polyhedron"]) for vertex in one) for one in lists)
    return lists if fit else None


def _terms(combination):
    return [(tuple(numbers(term["point"])), Fraction(term["weight"])) for term in combination]


def _is_rewriting(given, rewritten, size, is_inside):
    def totals(terms):
        return [sum(weight * (*point, 1)[axis] for point, weight in terms) for axis in range(size + 1)]

    return (
        totals(given) == totals(rewritten)
        and len(dict(rewritten)) == len(rewritten)
        and all(
            weight >= 0 and is_inside(point) and all(x.denominator == 1 for x in (*point, weight))
            for point, weight in given + rewritten
        )
    )


def _is_rewriting_in_polyhedron(statement):
    polyhedron = statement["polyhedron"]
    given, rewritten = _terms(statement["given"]), _terms(statement["rewritten"])
    return _is_rewriting(given, rewritten, polyhedron["dimension"], lambda x: _is_inside(x, polyhedron))


def _is_light(terms, vertices, most):
    others = [weight for point, weight in terms if point not in vertices]
    return set(others) <= {1} and len(others) <= most


def small_support(statement):
    most = 2 ** statement["polyhedron"]["dimension"]
    return _is_rewriting_in_polyhedron(statement) and len(statement["rewritten"]) <= most


def vertex_weights(statement):
    size, vertices = statement["dimension"], _vertices(statement["parallelepiped"])
    rewritten = _terms(statement["rewritten"])
    return (
        vertices is not None
        and _is_rewriting(_terms([statement]), rewritten, size, lambda x: holds(generated(size, vertices), x))
        and _is_light(rewritten, vertices, 2**size)
    )


def normal_form(statement):
    lists, most = _inner_vertices(statement), 4 ** statement["polyhedron"]["dimension"]
    vertices, rewritten = {vertex for one in lists or [] for vertex in one}, _terms(statement["rewritten"])
    return (
        lists is not None
        and _is_rewriting_in_polyhedron(statement)
        and _is_light(rewritten, vertices, most)
        and sum(point in vertices for point, _ in rewritten) <= most
    )


def cover(statement):
    if (lists := _inner_vertices(statement)) is None:
        return False
    bodies = [generated(statement["polyhedron"]["dimension"], vertices) for vertices in lists]
    points, is_complete = _integer_points(statement["polyhedron"])
    if not all(any(holds(body, point) for body in bodies) for point in points):
        return False
    if not is_complete:
        raise TooLarge
    return True


def integer_cone(statement):
    target = statement["target"]
    listings = list(map(_integer_points, statement["sources"]))
    points = {point[: target["dimension"]] for listed, _ in listings for point in listed}
    program = Program()
    for point in points:
        program.variable(point, integer=True)
    for normal, bound in _rows(target):
        program.require([(point, -slack((normal, 0), point)) for point in points], upper=bound)
    # The fewest summands: with that objective the search ends if there is any sum.
    meets = program.minimum([(point, 1) for point in points]) < math.inf
    if not meets and statement["meets"] and not all(is_complete for _, is_complete in listings):
        raise TooLarge
    return meets == statement["meets"]


IS_TRUE = {
    "small-support": small_support,
    "vertex-weights": vertex_weights,
    "parallelepiped-cover": cover,
    "cone-normal-form": normal_form,
    "integer-cone": integer_cone,
}
