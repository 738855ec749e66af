import pytest

from aode_solver.algebra.field import variables
from aode_solver.algebra.polynomials import primitive
from aode_solver.ode.algebraic.darboux import VectorField, invariant_curves
from tests.solver.support import element

x, y = variables("x", "y")


def curves(dx, dy, degree):
    field = VectorField(x, y, dx, dy)
    found = list(invariant_curves(field, degree))
    assert all(field(c.polynomial) == c.cofactor * c.polynomial for c in found)
    return [c.polynomial for c in found]


def normal(polynomial):
    return primitive(element(polynomial), x, y)


@pytest.mark.parametrize(
    ("dx", "dy", "expected"),
    [
        ("x*(1 - a*y)", "y*(b*x - d)", {"x", "y"}),
        ("x + y", "y - x", {"x^2 + y^2"}),
        ("1", "a*x + b*y", {"a*b*x + b^2*y + a"}),
        ("1", "x + y^2", set()),
    ],
)
def test_all_curves_of_a_field(dx, dy, expected):
    assert set(curves(element(dx), element(dy), 3)) == set(map(normal, expected))


@pytest.mark.parametrize(
    ("curve", "degree"),
    [("y^2 - x^3 - a*x - b", 3), ("y^2 - sqrt(2)*x^2 - sqrt(a)", 2), ("x^4 + y^4 - x*y - 1", 4)],
)
def test_a_planted_curve_appears_at_its_degree(curve, degree):
    f = element(curve)
    dx, dy = f - (x + 1) * f.diff(y), 2 * f + (x + 1) * f.diff(x)
    assert normal(curve) in curves(dx, dy, degree)
    assert normal(curve) not in curves(dx, dy, degree - 1)


def test_the_search_ends_where_a_first_integral_appears():
    assert set(curves(x, 2 * y, 10)) == {x, y}
