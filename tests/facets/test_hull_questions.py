import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from certificates import check
from facets import (
    Constraints,
    Equation,
    Generators,
    Inequality,
    InputError,
    certify_facet,
    certify_member,
    certify_valid,
    certify_vertex,
    face_dimension,
    hull,
)
from tests.polyhedron_cases import NUMBERS, TINY, as_ppl, cube, degenerate_systems, oracle_counts, polyhedra


@given(polyhedra(), st.data())
def test_inequalities_against_ppl(polyhedron, data):
    n, result = polyhedron.ambient_dimension, hull(polyhedron)
    arbitrary = st.builds(Inequality, st.tuples(*[TINY] * n), TINY)
    row = data.draw(st.one_of(arbitrary, st.sampled_from(result.facets)) if result.facets else arbitrary)
    valid = as_ppl(Constraints([row])).contains(as_ppl(polyhedron))
    face = Constraints(
        result.constraints.inequalities, [*result.equations, Equation(row.coefficients, row.bound)]
    )
    dimension = oracle_counts(face)[0]
    kind = "violated" if not valid else "facet" if 0 <= dimension == result.dimension - 1 else "not-facet"
    for certificate, expected in (
        (certify_facet(polyhedron, row), kind),
        (certify_valid(polyhedron, row), "valid" if valid else "violated"),
    ):
        assert certificate.kind == expected
        check(certificate)
    if valid:
        assert face_dimension(polyhedron, row) == dimension


@given(polyhedra(), st.data())
def test_membership_against_ppl(polyhedron, data):
    point = data.draw(st.tuples(*[NUMBERS["fractions"]] * polyhedron.ambient_dimension))
    certificate = certify_member(polyhedron, point)
    assert (certificate.kind == "inside") == as_ppl(polyhedron).contains(as_ppl(Generators([point])))
    check(certificate)


@given(degenerate_systems(), st.data())
def test_vertices(system, data):
    result = hull(system)
    for point in [*result.vertices, data.draw(st.tuples(*[TINY] * system.ambient_dimension))]:
        certificate = certify_vertex(system, point)
        assert (certificate.kind == "vertex") == (point in result.vertices and not result.lines)
        check(certificate)


def test_text_and_sympy_name_the_same_inequality():
    triangle = Generators([(0, 0), (1, 0), (0, 1)], names=["a", "b"])
    a, b = sympy.symbols("a b")
    assert certify_facet(triangle, "a <= 1 - b") == certify_facet(triangle, a + b <= 1)


def test_an_invalid_inequality_has_no_face():
    with pytest.raises(InputError, match=r"\(1, 1\) violates"):
        face_dimension(cube(2), "x1 + x2 <= 1")
