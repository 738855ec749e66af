"""A fitted formula is compared with a numerical solution, far beyond where it might jump."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy.integrate import solve_ivp

from aode_solver.algebra.numeric import balls
from aode_solver.api.special import am
from aode_solver.formulas.simplifying import simplified
from aode_solver.functions import literal
from aode_solver.plotting import numeric
from aode_solver.problem import Find
from aode_solver.report import Role
from aode_terms.floats import compiled
from aode_terms.notation import text
from aode_terms.terms import substituted
from tests.solver.support import report, term


def answer(source, **options):
    (found,) = (s for s in report(source, Find.ALL, **options).solutions if s.fitted)
    assert found.role is Role.INITIAL
    return found


def value(formula, **values):
    with balls.precision():
        return complex(balls.Point()(substituted(formula, values)))


def assert_follows(right, start, reach):
    """The start is x, y and perhaps y', and the right side gives the next derivative."""
    x, *heights = start.split(", ")
    names = ["y", "y'", "y''"][: len(heights) + 1]
    conditions = ", ".join(f"{n}({x}) = {h}" for n, h in zip(names, heights, strict=False))
    found = answer(f"{names[-1]} = {right}, {conditions}")
    assert not found.nonnegative
    slope, first = compiled(term(right), ["x", *names]), [value(term(h)).real for h in heights]
    origin = value(term(x)).real
    for end in (origin - reach, origin + reach):
        path = solve_ivp(
            lambda t, y: [*y[1:], slope([t, *y])], (origin, end), first, "DOP853",
            np.linspace(origin, end, 12), rtol=1e-11, atol=1e-11,
        )  # fmt: skip
        assert path.success
        for t, y in zip(path.t, path.y[0], strict=True):
            assert value(found.explicit, x=Fraction(t)) == pytest.approx(y, abs=1e-6)


@pytest.mark.parametrize(
    ("right", "start", "reach"),
    [
        ("1/(2 + cos(x))", "pi, 0", 9),
        ("1/(3 + sin(2*x))^2", "5, 0", 9),
        ("1/(sin(x)^4 + cos(x)^4)", "0, 0", 9),
        ("1/((2 + cos(x))*(3 + sin(x)))", "0, 0", 9),
        ("1/(1 + sin(x))", "pi, 0", 1),
        ("1/(1 + 2*cos(x))", "pi, 0", 1),
        ("-1 - y^2", "pi/2, 0", 1),
        ("1/(2 + cos(x)) - y", "0, 0, 0", 9),
        ("3 + cos(y)", "0, 8", 6),
        ("3 + cos(y)", "0, pi", 6),
        ("2 - sin(pi*y)", "1, 7/2", 6),
        ("cos(y) + sin(y) - 3", "0, 4", 6),
        ("1/2 + cos(y)", "0, pi", 6),
        ("1 + sin(y)", "0, 1000", 6),
        ("(1 + cos(x))*(1 + sin(y))", "0, 0", 6),
        ("cos(y)", "0, 9", 6),
        ("x*cos(y)^2", "0, 10", 6),
        ("cos(y^2)^2/y", "0, 3", 6),
        ("cos(x)/(3*cos(y))", "0, 10", 6),
        ("sin(x)/(9*sin(y))", "0, -8", 6),
        ("-y'*sin(y)", "0, 0, 3", 6),
    ],
)
def test_an_angle_goes_on_through_its_periods(right, start, reach):
    assert_follows(right, start, reach)


@pytest.mark.parametrize(
    ("right", "start"),
    [
        ("-sin(y)", "0, 7, -3"),
        ("-sin(y)", "1, -20, -1/2"),
        ("-sin(y)", "0, 4, 0"),
        ("-sin(y)", "0, pi, 1"),
        ("-sin(y)", "0, 2*pi, -2"),
        ("-sin(2*y)", "0, 2, 1"),
        ("cos(y)", "0, 0, 0"),
        ("3*sin(y) - 4*cos(y)", "0, 1, 1"),
        ("sin(y)*(cos(y) - 2)", "0, 0, 4"),
        ("sqrt(3 + cos(y))", "0, 7"),
    ],
)
def test_a_pendulum_swings_or_goes_over_the_top(right, start):
    assert_follows(right, start, 7)


@pytest.mark.parametrize(
    ("right", "start", "reach"),
    [
        ("x^2 + y^2", "-1/4, 0", 1),
        ("x^2 - y^2", "0, 1/4", 1),
        ("(x - 1)^3 + y^2", "1/2, 0", 1),
        ("(2 - x)^3*y", "1, 1, 0", 2),
        ("-x^4*y", "-1, 1, 1", 2),
        ("-x*y' - y/2", "1, 1, 0", 3),
    ],
)
def test_bessel_functions_give_way_where_only_they_branch(right, start, reach):
    assert_follows(right, start, reach)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("y' = 1 + sin(y), y(0) = 0", "2*atan(x - 1) + pi/2"),
        ("y' = exp(x) (1 + sin(y)), y(0) = 0", "2*atan(exp(x) - 2) + pi/2"),
        ("y' = 1/(5 + 4 cos(x)), y(0) = 0", "x/3 - 2*atan(sin(x)/(cos(x) + 2))/3"),
        ("2x tan(y) + 1 + x^2 sec(y)^2 y' = 0, y(1) = pi/4", "-atan(1/x - 2/x^2)"),
        ("y'' = -g/L sin(y), y(0) = 0, y'(0) = v", "2*am(v*x/2, 4*g/(L*v^2))"),
        ("y'' + k x^2 y = 0, y(0) = 1, y'(0) = 0", "hyp0f1(3/4, -k*x^4/16)"),
        ("y' = x^2 + y^2, y(0) = 0", "x*besselj(3/4, x^2/2)/besselj(-1/4, x^2/2)"),
        ("y' = y/(1 + y), y(0) = -2", "lambertw(-2*exp(x - 2), -1)"),
        ("x y'' + (2 - x) y' - a y = 0, y(0) = 1", "hyp1f1(a, 2, x)"),
        ("x y'' + (2 - x) y' - y/3 = 0, y(0) = 1", "hyp1f1(1/3, 2, x)"),
        ("(1 - x^2) y'' - 2x y' + n (n + 1) y = 0, y(1) = 1", "legendrep(n, 0, x)"),
        ("y' = y, y(0) = acot(0)", "pi*exp(x)/2"),
        ("y' = y, y(0) = heaviside(0)", "exp(x)/2"),
        ("y' = dirac(x), y(0) = 0", "heaviside(x)"),
    ],
)
def test_the_formula_is_short(source, expected):
    assert text(answer(source).explicit) == expected


def test_conditions_at_two_points_are_fitted_on_a_continuous_family():
    found = answer("y'' + y = 1/(2 + cos(x)), y(0) = 0, y(3 pi/2) = 0")

    def from_rest(x):
        return mpmath.quad(lambda s: mpmath.sin(x - s) / (2 + mpmath.cos(s)), [0, x / 2, x])

    for x in (1, 4):
        expected = from_rest(x) + from_rest(1.5 * mpmath.pi) * mpmath.sin(x)
        assert value(found.explicit, x=x) == pytest.approx(float(expected))


def test_the_phase_of_an_amplitude_is_fitted_in_a_system():
    values = dict(answer("x' = y, y' = -sin(x), x(0) = 7, y(0) = 3").values)
    assert [value(values[name], t=0) for name in "xy"] == pytest.approx([7, 3])


def test_both_signs_of_a_root_are_continuous():
    found = report("y'^2 = 3/(2 + cos(x))^2, y(0) = 0", Find.ALL).solutions
    ends = sorted(value(s.explicit, x=term("2*pi")).real for s in found if s.fitted)
    assert ends == pytest.approx([-2 * np.pi, 2 * np.pi])


@pytest.mark.parametrize("a", [2, -2])
def test_an_assumption_chooses_the_continuous_form(a):
    found = answer(f"assume {a} a > 2\ny' = 1/(a + cos(x)), y(0) = 0")
    expected = mpmath.quad(lambda s: 1 / (a + mpmath.cos(s)), [0, 2, 5])
    assert value(found.explicit, a=a, x=5) == pytest.approx(float(expected))


def test_a_costly_form_does_not_lose_one_that_is_verified():
    found = answer("assume a > 1\ny' = a + cos(y), y(0) = 7")
    assert value(found.explicit, a=2, x=term("2*pi/sqrt(3)")) == pytest.approx(7 + 2 * np.pi)


def test_a_step_names_no_constant_that_is_numbered_later():
    (general,) = (s for s in report("y'' = -sin(y)", Find.ALL, steps=True).solutions if s.constants)
    assert "Choose the constant in this equation anew." in [step.text for step in general.steps]


@pytest.mark.parametrize(("formula", "expected"), [("acot(x)", np.pi / 2), ("heaviside(x)", 0.5)])
def test_a_function_has_one_value_at_its_jump(formula, expected):
    f = term(formula)
    drawn = numeric.evaluate(f, numeric.Point({"x": 0}))
    assert [value(f, x=0), compiled(f, ["x"])([0]), drawn] == pytest.approx([expected] * 3)


def test_a_step_has_no_value_on_a_ball_around_its_jump():
    with balls.precision():
        assert not balls.Point()(term("heaviside(sin(pi))")).is_finite()


@pytest.mark.parametrize("m", [Fraction(-2), Fraction(4, 9), Fraction(1), Fraction(3)])
def test_the_amplitude_is_the_integral_of_dn(m):
    for x in (-9, 3, 11):
        parts = mpmath.linspace(0, x, 12)
        expected = complex(mpmath.quad(lambda s: mpmath.ellipfun("dn", s, m=float(m)), parts))
        f = substituted(term("am(x, m)"), {"x": x, "m": m})
        found = [value(f), numeric.evaluate(f, numeric.Point({})), complex(am(x, m).evalf())]
        assert found == pytest.approx([expected] * 3)


@pytest.mark.parametrize("right", ["x log(2x)", "x log(x/3)^2", "x log(a x)", "x log(-2x)"])
def test_a_resonant_logarithm_keeps_its_constant(right):
    found = report(f"x^2 y'' - x y' + y = {right}", Find.ALL).solutions
    assert [s.has_integral for s in found if s.role is Role.GENERAL] == [False]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("y' = 1 - sqrt(y), y(0) = 0", "(lambertw(-exp(-x/2 - 1)) + 1)^2"),
        ("y'' = -y', y(0) = 0, y'(1000) = 1", "exp(1000)*(1 - exp(-x))"),
        (
            "y'' + w^2 y = dirac(x - a), y(0) = 0, y'(0) = 0",
            "-heaviside(-a)*sin(w*(x - a))/w + sin(w*(x - a))*heaviside(x - a)/w",
        ),
        (
            "y'' + y = heaviside(t - a), y(0) = 0, y'(0) = 0",
            "heaviside(-a)*(cos(a - t) - cos(t)) + (1 - cos(a - t))*heaviside(t - a)",
        ),
    ],
)
def test_a_start_may_be_a_branch_point_or_steep_or_on_either_side_of_a_step(source, expected):
    assert text(answer(source).explicit) == expected


@pytest.mark.parametrize("branch", ["", ", -1"])
def test_both_real_branches_of_lambertw_meet_at_minus_one(branch):
    with balls.precision():
        assert simplified(literal(term(f"lambertw(-exp(-1){branch})"))) == -1
        assert simplified(literal(term(f"lambertw(10^-200 - exp(-1){branch})"))) != -1
