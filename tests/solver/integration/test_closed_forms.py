import pytest

from aode_solver.algebra.field import variables
from aode_solver.functions import closed_form, derivative, exp, oriented, substitute
from aode_solver.presentation.level_curves import level_curves
from aode_solver.presentation.writing import written
from aode_terms.notation import text
from tests.solver.support import term

X, Y, C = variables("x", "y", "c")


def form(source):
    return closed_form(term(source))


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("exp(x)*exp(2*x)/exp(-y)", "exp(y + 3*x)"),
        ("x*x^a/sqrt(x)", "x^(a + 1/2)"),
        ("sqrt(x^2 - 1)/((x - 1)*(x + 1))", "1/sqrt(x^2 - 1)"),
        ("sqrt(2)*sqrt(3)*x", "sqrt(6)*x"),
        ("sqrt(-1/(x - 1))", "1/sqrt(1 - x)"),
        ("exp(2*log(x) + x)", "x^2*exp(x)"),
        ("atan(1 - x)", "-atan(x - 1)"),
    ],
)
def test_writing(source, expected):
    assert text(written(form(source), Y, X, C)) == expected


def test_an_exponential_cancels_its_reciprocal():
    f = form("x^2/2 - a*log(x) + log(x + 1)/2")
    assert exp(f) * exp(-f) == 1


def test_substitution_reaches_inside_functions():
    f = substitute(form("atan(x) + sqrt(x^2 + 1)"), {X: Y / X})
    assert f == form("atan(y/x) + sqrt(x^2 + y^2)/x")


def test_an_integral_is_taken_at_another_point_and_differentiated_by_a_parameter():
    f = form("integral(exp(x^3*y), x)")
    assert derivative(substitute(f, {X: X + 1}), X) == form("exp((x + 1)^3*y)")
    assert derivative(f, Y) == form("integral(x^3*exp(x^3*y), x)")


def test_inverse_functions_are_made_real_and_finite_at_a_point():
    f = form("log(x - 1) + atan(y/x) + atanh(y)")
    turned = oriented(f, {X: X * 0, Y: X * 0 + 2}, X, Y)
    names = {text(written(g, Y, X)) for g in turned.generators()}
    assert names == {"log(1 - x)", "atan(x/y)", "atanh(1/y)"}
    assert all(derivative(turned, v) == derivative(f, v) for v in (X, Y))


@pytest.mark.parametrize(
    ("integral", "expected"),
    [
        ("log(y) - x^2", "c*exp(x^2)"),
        ("atan(y) - x", "tan(x + c)"),
        ("atan(y/sqrt(a^2 - y^2)) - x", "a*sin(x + c)"),
        ("log(y + sqrt(y^2 - 1)) - x", "cosh(x + c)"),
        ("log(y) + y - x", "lambertw(c*exp(x))"),
        ("y*exp(x/y)", "-x/lambertw(c*x)"),
    ],
)
def test_level_curves_solved_for_y(integral, expected):
    assert text(written(level_curves(form(integral), Y, C, X).explicit, X, C)) == expected


def test_level_curves_that_stay_implicit():
    curves = level_curves(form("log(y)/3 + y^2/6 - x/3 + 5"), Y, C, X)
    assert curves.explicit is None
    assert text(written(curves.implicit, Y, X, C)) == "2*log(y) + y^2 - 2*x - c"
