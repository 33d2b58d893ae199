import itertools

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from certificates.limits import VARIABLE
from certificates.rationals import dot
from facets import Constraints, Equation, Generators, Inequality, InputError, Stopped
from facets.formats.porta import listed_rays
from facets.porta.faces import affine_hull, dimension_of, positions
from facets.porta.integer_points import integer_points
from facets.porta.projection import project
from tests.polyhedron_cases import SMALL, as_ppl, generator_sets, systems


def assert_is_projection(system, axes, **options):
    ppl = pytest.importorskip("ppl")
    projection = project(system, axes, **options)
    expected = as_ppl(system)
    for axis in axes:
        expected.unconstrain(ppl.Variable(axis))
        assert not any(row.coefficients[axis] for row in (*projection.inequalities, *projection.equations))
    assert as_ppl(projection) == expected


@given(systems(dimension=4), st.permutations(range(4)), st.integers(0, 3), st.booleans())
def test_projection_agrees_with_ppl(system, order, count, chernikov):
    assert_is_projection(system, order[:count], chernikov=chernikov)


@given(st.randoms(use_true_random=True))
def test_chernikovs_rules_lose_nothing_on_degenerate_systems(random):
    rows = [Inequality(random.choices([-1, 0, 1], k=6), random.choice([0, 1, 1])) for _ in range(16)]
    assert_is_projection(Constraints(rows), random.sample(range(6), 4))


def test_projection_stops_at_its_limits(monkeypatch):
    cross = Constraints([Inequality(signs, 1) for signs in itertools.product((1, -1), repeat=4)])
    with pytest.raises(Stopped):
        project(cross, [0], time_limit=0)
    monkeypatch.setenv(VARIABLE, "cells=50")
    with pytest.raises(InputError, match="--limit cells"):
        project(cross, [0, 1])


@given(
    systems(dimension=3, most=3), st.tuples(*[st.integers(-3, 0)] * 3), st.tuples(*[st.integers(0, 3)] * 3)
)
def test_integer_points_agree_with_brute_force(system, lower, upper):
    box = itertools.product(*(range(least, most + 1) for least, most in zip(lower, upper, strict=True)))
    expected = [
        point
        for point in box
        if all(row.slack(point) >= 0 for row in system.inequalities)
        and not any(row.slack(point) for row in system.equations)
    ]
    found = integer_points(system, lower, upper)
    assert found.complete and list(found.points) == expected


def test_integer_points_skip_what_the_rows_exclude(monkeypatch):
    one_of_sixty = Constraints(equations=[Equation([1] * 60, 1)])
    assert len(integer_points(one_of_sixty, [0] * 60, [10**30] * 60).points) == 60
    assert integer_points(Constraints(equations=[Equation([2, 2], 1)]), [0, 0], [10**30] * 2).points == ()
    everything = Constraints(ambient_dimension=60)
    assert not integer_points(everything, [0] * 60, [1] * 60, time_limit=0).complete
    monkeypatch.setenv(VARIABLE, "points=100")
    with pytest.raises(InputError, match="--limit points"):
        integer_points(everything, [0] * 60, [1] * 60)


WIDE = SMALL | st.just(2**40)


@given(systems(WIDE, dimension=3), generator_sets(WIDE, dimension=3))
def test_positions_agree_with_the_definition(system, generators):
    rows = [*system.inequalities, *system.equations]
    for row, position in zip(rows, positions(rows, generators), strict=True):
        slacks = [*map(row.slack, generators.points)]
        slacks += [-dot(row.coefficients, ray) for ray in listed_rays(generators)]
        assert position.tight == [index for index, slack in enumerate(slacks) if slack == 0]
        assert position.violating == [
            index for index, slack in enumerate(slacks) if slack < 0 or (slack and isinstance(row, Equation))
        ]


@given(generator_sets())
def test_the_affine_hull_agrees_with_sympy(generators):
    directions = [(*row, 0) for row in (*generators.rays, *generators.lines)]
    vectors = sympy.Matrix([*((*point, 1) for point in generators.points), *directions])
    equations = [(*row.coefficients, -row.bound) for row in affine_hull(generators).equations]
    assert dimension_of(generators) == vectors.rank() - 1
    assert len(equations) == sympy.Matrix(equations).rank() == vectors.cols - vectors.rank()
    assert all((vectors * sympy.Matrix(row)).is_zero_matrix for row in equations)
    assert dimension_of(Generators(rays=generators.rays, names=generators.names)) == -1
