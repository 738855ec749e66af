"""The dependencies that the differential field finds, and what it claims about them."""

import pytest

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import variable
from aode_solver.algebra.numeric.balls import Point
from aode_solver.budget import Budget, Exhausted
from aode_solver.functions import DifferentialField, literal
from aode_solver.problem import EquationError, Find
from aode_solver.report import Verdict
from aode_terms.notation import text
from tests.solver.support import report, term


def field_of(*sources, near=None):
    return DifferentialField(*(literal(term(s)) for s in sources), near=near)


@pytest.mark.parametrize(
    "source",
    [
        "exp(2*x) - exp(x)^2",
        "exp(1/(x*(x + 1)))*exp(1/(x + 1)) - exp(1/x)",
        "exp(a/(a + b))*exp(b/(a + b)) - exp(1)",
        "log(4) - 2*log(2)",
        "log(2809) - 2*log(53)",
        "log(-2) - log(2) - I*pi",
        "log(exp(x)) - x",
        "cos(pi/2)",
        "4*sin(pi/12) - sqrt(6) + sqrt(2)",
        "8*cos(pi/7)*cos(2*pi/7)*cos(4*pi/7) + 1",
        "4*atan(1) - pi",
        "3*acos(1/2) - pi",
        "sin(a)^2 + cos(a)^2 - 1",
        "sin(3*x + y) - sin(3*x)*cos(y) - cos(3*x)*sin(y)",
        "tan(atan(x) + pi) - x",
        "exp(I*x) - cos(x) - I*sin(x)",
        "sinh(asinh(x)) - x",
        "x^(n + 1) - x*x^n",
        "4^x - exp(2*x*log(2))",
        "(-8)^(1/3) + 2",
        "sqrt((exp(1) - 3)^2) + exp(1) - 3",
        "abs(x)^2 - x^2",
        "f(sin(x)^2) - f(1 - cos(x)^2)",
        "erf(-x) + erf(x) + erf(0)",
        "besselj(-1, x) + besselj(1, x)",
        "lambertw(x)*exp(lambertw(x)) - x",
        "sn(x, m)^2 + cn(x, m)^2 - 1",
    ],
)
def test_identities_that_need_no_condition(source):
    field = field_of(source)
    assert field.is_zero(literal(term(source))) is True
    assert field.conditions == ()


@pytest.mark.parametrize(
    ("source", "conditions"),
    [
        ("log(x^2) - 2*log(x)", {"x"}),
        ("sqrt(x^2) - x", {"x"}),
        ("abs(x - 9) + x - 9", {"9 - x"}),
        ("sqrt(x*y) - sqrt(x)*sqrt(y)", {"x", "y"}),
        ("log(-x) - log(x) - I*pi", {"x"}),
        ("sqrt(1 - cos(x)^2) - sin(x)", {"sin(x)"}),
    ],
)
def test_identities_that_hold_near_a_point_say_where(source, conditions):
    f = literal(term(source))
    assert field_of(source).is_zero(f) is not True
    field = field_of(source, near=Point())
    assert field.is_zero(f) is True
    assert {text(expanded(c)) for c in field.conditions} == conditions


@pytest.mark.parametrize(
    ("sources", "independent"),
    [
        (["pi"], True),
        (["exp(1)", "exp(2)"], True),
        (["log(2)", "log(8)"], True),
        (["exp(x)", "log(x)", "sin(a*x)", "f'(x)", "x^n"], True),
        (["pi", "exp(1)"], False),
        (["log(x*y)", "log(x)"], False),
        (["besselj(1/2, x)"], False),
        (["atan(1/2)", "atan(1/3)"], False),
    ],
)
def test_independence_is_claimed_only_with_a_proof(sources, independent):
    assert field_of(*sources).independent is independent


def test_an_unknown_identity_is_undecided():
    source = "atan(1/2) + atan(1/3) - pi/4"
    assert field_of(source).is_zero(literal(term(source))) is None
    (component,) = report(f"y' = ({source}) y + 1").components
    assert component.strong_rational is Verdict.UNDECIDED


@pytest.mark.parametrize(
    ("source", "verdict"),
    [
        ("y' = (sin(a)^2 + cos(a)^2 - 1) y + 1", Verdict.FOUND),
        ("log(3) x y' = log(9) y", Verdict.FOUND),
        ("y' = (cosh(x)^2 - sinh(x)^2) y/x", Verdict.FOUND),
        ("y' = pi y", Verdict.NONE),
        ("y' = log(6) y", Verdict.NONE),
        ("x y' = pi exp(1) y", Verdict.UNDECIDED),
    ],
)
def test_verdicts_respect_the_constants(source, verdict):
    assert report(source).components[0].strong_rational is verdict


@pytest.mark.parametrize(
    "source", ["(log(9) - 2 log(3)) y' = y", "(sin(2x) - 2 sin(x) cos(x)) y' = sin(y)"]
)
def test_a_derivative_that_cancels_is_noticed(source):
    with pytest.raises(EquationError):
        report(source)


def test_a_function_is_no_constant():
    f, x = literal(term("sin(x)")), variable("x")
    assert f.has(x) and not f.mentions(x)
    assert f.diff(x) == literal(term("cos(x)")) and not f.partial(x)
    assert f.subs({x: 2 * x}) == literal(term("sin(2*x)"))


def test_a_budget_stops_a_huge_expansion():
    with Budget(100_000), pytest.raises(Exhausted):
        field_of("sin(90*(x + y + z + w))", "sin(x + y + z + w)")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("y' + y = cos(x)", "(cos(x) + sin(x))/2"),
        ("y' + f(x) y = g(x)", "integral(exp(integral(f(x), x))*g(x), x)"),
    ],
)
def test_equations_over_a_wider_field_are_solved(source, expected):
    found = report(source, Find.ALL)
    assert expected in text(found.solutions[0].explicit)


@pytest.mark.parametrize(
    ("source", "expected"),
    [("y' = {} y + 1", "x + c"), ("y'' = {} y + sin(x)", "c1*x + c2 - sin(x)")],
)
def test_a_coefficient_that_vanishes_by_an_identity_is_dropped(source, expected):
    (solution,) = report(source.format("(sin(a)^2 + cos(a)^2 - 1)"), Find.ALL).solutions
    assert text(solution.explicit) == expected
