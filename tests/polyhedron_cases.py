"""Small random polyhedra, damaged text, and PPL as the judge of whether two descriptions agree."""

from fractions import Fraction

import pytest
from hypothesis import strategies as st

from certificates.rationals import primitive
from facets import Constraints, Equation, Generators, Inequality

SMALL = st.integers(-3, 3) | st.builds(Fraction, st.integers(-5, 5), st.integers(1, 3))


def vectors(dimension, most, entries=SMALL, least=0):
    return st.lists(st.tuples(*[entries] * dimension), min_size=least, max_size=most)


@st.composite
def generator_sets(draw, entries=SMALL, dimension=None):
    dimension = dimension or draw(st.integers(1, 4))
    rays, lines = ([row for row in draw(vectors(dimension, most, entries)) if any(row)] for most in (2, 1))
    return Generators(draw(vectors(dimension, 7, entries, least=1)), rays, lines)


@st.composite
def systems(draw, entries=SMALL, dimension=None, most=7):
    dimension = dimension or draw(st.integers(1, 4))
    return Constraints(
        [Inequality(row[1:], row[0]) for row in draw(vectors(dimension + 1, most, entries, least=1))],
        [Equation(row[1:], row[0]) for row in draw(vectors(dimension + 1, 1, entries))],
    )


@st.composite
def damaged(draw, text):
    """The text after a few insertions, deletions and replacements."""
    pieces = st.sampled_from(
        [
            *'0123456789-+*/=<>.,;:()[]"#%xe \t\n',
            "",
            "\n\n",
            "END",
            "end",
            "begin",
            "(hex)",
            "9" * 30,
            "²",
            "٣",
        ]
    )
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(text)))
        text = text[:start] + draw(pieces) + text[start + draw(st.sampled_from([0, 1, 1, 5, 40])) :]
    return text


def as_ppl(polyhedron):
    ppl = pytest.importorskip("ppl")

    def form(values, constant=0):
        return ppl.Linear_Expression(list(values), constant)

    if isinstance(polyhedron, Constraints):
        result = ppl.C_Polyhedron(polyhedron.ambient_dimension, "universe")
        for row in (*polyhedron.inequalities, *polyhedron.equations):
            *coefficients, bound = primitive((*row.coefficients, row.bound))
            excess = form(coefficients, -bound)
            result.add_constraint(excess == 0 if isinstance(row, Equation) else excess <= 0)
        return result
    result = ppl.C_Polyhedron(polyhedron.ambient_dimension, "empty")
    for point in polyhedron.points:
        *numerators, denominator = primitive((*point, 1))
        result.add_generator(ppl.point(form(numerators), denominator))
    for make, rows in ((ppl.ray, polyhedron.rays), (ppl.line, polyhedron.lines)):
        for row in filter(any, rows if polyhedron.points else ()):
            result.add_generator(make(form(primitive(row))))
    return result


def same_set(first, second):
    return as_ppl(first) == as_ppl(second)
