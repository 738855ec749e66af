import random

import pytest

from aode_solver.algebra.legendre import integer_point
from aode_solver.curves.adjoints import general_route
from aode_solver.curves.conics import VaryingConic
from aode_solver.curves.curve import Parametrization, Ratio
from aode_solver.curves.inversion import parameter_on_curve
from aode_solver.curves.parametrize import parametrize
from tests.solver.planting import a, c, curve, dense, implicit, t, x, y, z


def check(whole, found):
    """Substitute directly, which `is_proper_for` does not."""
    assert not found.value(whole.polynomial, whole).num
    assert found.y_ratio.degree(t) == whole.polynomial.degree(z)


@pytest.mark.parametrize(
    ("polynomial", "method"),
    [
        ("x*y' - y^3", "linearly"),
        ("y'^5 + x*y' - y", "linearly"),
        ("y'^2 - y^2*(y + x)", "parabola"),
        ("y'^2 + y^2 - x^2", "conic"),
        ("y'^5 - x*y^3", "Newton polygon"),
        ("(y' - 1)^4 + x*(y - x)^4 + (y - x)*(y' - 1)^2", "multiplicity 3"),
        ("((y - 1)^2 + y'^2)^3 - 4*x^2*(y - 1)^2*y'^2", "adjoint"),
        ("((y' + 1)^2 - x*y^3)^2 - 4*x*y^5*(y' + 1) - x*y^7", "adjoint"),
    ],
)
def test_each_method(polynomial, method):
    whole = curve(polynomial)
    found = parametrize(whole)
    check(whole, found)
    assert method in found.method
    assert not found.field.tower
    assert parameter_on_curve(whole, found).subs({y: found.y, z: found.z}) == t


@pytest.mark.parametrize("degree", [3, 4, 5])
def test_a_planted_curve_comes_back_small(degree):
    rng = random.Random(degree)
    den = dense(rng, 0, degree)
    whole = curve(implicit(dense(rng, 1, degree) / den, dense(rng, 1, degree) / den))
    found = parametrize(whole)
    check(whole, found)
    assert not found.field.tower
    assert found.y_ratio.degree(x) == 1
    assert len(repr(found.y)) < 30 * (degree + 1)


def test_the_general_route_takes_many_parameters():
    whole = curve("y'^3*(b*d*f + x) + a*g*y^3 + (a + b + g)*y^2*y' + d*f*x*y*y'")
    check(whole, general_route(whole, None))


def test_the_general_route_takes_algebraic_numbers():
    rng = random.Random(0)
    f = implicit((dense(rng, 1, 3) + a * c) / dense(rng, 0, 3), dense(rng, 1, 3))
    whole = curve(f.subs({a: curve("sqrt(2)").polynomial}))
    check(whole, parametrize(whole))


@pytest.mark.parametrize("seed", range(10))
def test_a_conic_with_a_point_needs_no_new_constants(seed):
    rng = random.Random(seed)
    p, q, u, v = (dense(rng, rng.randint(0, 2), 0) + seed % 2 * a for _ in range(4))
    whole = curve(p * (y * y - u * u) + q * (z * z - v * v))
    found = parametrize(whole)
    check(whole, found)
    assert not found.field.tower


@pytest.mark.parametrize(
    ("polynomial", "degree"),
    [("y^2 + y'^2 - 3", 2), ("y^2 + y'^2 + 1", 2), ("y^2 + y'^2 - x", 2), ("y^2 + y'^2 - a", 2)],
)
def test_a_conic_with_no_point_takes_one_square_root(polynomial, degree):
    whole = curve(polynomial)
    found = parametrize(whole)
    check(whole, found)
    assert found.field.degree == degree


@pytest.mark.parametrize(
    "polynomial",
    ["(x^2 + x + 3)*y^2 - (2*x^2 - 5)*y'^2 - 1", "(x^3 - x - 1)*y^2 + x*y'^2 - 2"],
)
def test_a_conic_that_needs_many_constants_says_so_first(polynomial):
    whole = curve(polynomial)
    with pytest.raises(VaryingConic):
        parametrize(whole)
    check(whole, parametrize(whole, None))


@pytest.mark.parametrize("seed", range(20))
def test_legendre_finds_a_point_where_one_was_planted(seed):
    rng = random.Random(seed)
    p, q, u, v = (rng.randint(1, 10**4) for _ in range(4))
    form = [p * 12, -q * 18, q * 18 * v * v - p * 12 * u * u]
    point = integer_point(form)
    assert any(point)
    assert sum(f * e * e for f, e in zip(form, point, strict=True)) == 0


@pytest.mark.parametrize("form", [[1, 1, 1], [1, 1, -3], [2, 3, -7]])
def test_legendre_finds_none_where_there_is_none(form):
    assert integer_point(form) is None


@pytest.mark.parametrize(("y_of_t", "z_of_t"), [(t**4, t**6), (t**2, t**3 + 1), (t**0, t**0)])
def test_improper_and_wrong_parametrizations_are_refused(y_of_t, z_of_t):
    claim = Parametrization(Ratio.of(y_of_t), Ratio.of(z_of_t), "")
    assert not claim.is_proper_for(curve("y'^2 - y^3"))
