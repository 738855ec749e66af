"""A formula meets its conditions, or fails to, only with evidence."""

import pytest

from aode_solver.algebra.numeric import balls
from aode_solver.checking.clauses.meeting import _stays_open, depends_on_an_integral
from aode_solver.checking.conditions import Start, hold
from aode_solver.report import Role
from tests.solver.checking.guards.support import admitted, check, family
from tests.solver.support import problem, term


@pytest.mark.parametrize(
    ("source", "answer"),
    [("y' = 0, y(0) = 1", "t^2 + 5; 1"), ("y' = 1, y'(0) = 1", "exp(y - x) = 0")],
)
def test_a_curve_that_does_not_reach_the_point_meets_no_condition_there(source, answer):
    with balls.precision():
        assert not hold(Start(problem(source), family(answer)).meets())


@pytest.mark.parametrize(
    ("source", "answer"),
    [("y' = I y, y(0) = 1", "1/(x - x)"), ("y y' = -x, y(0) = 0", "(x^2 + y^2)*(y - 5) = 0")],
)
def test_no_infinite_or_distant_point_lies_beside_the_start(source, answer):
    with balls.precision():
        assert not list(Start(problem(source), family(answer)).beside(0))


@pytest.mark.parametrize(("value", "meets"), [("0", True), ("1/2", False), ("1", False)])
def test_a_condition_at_an_impulse_is_about_the_moment_before(value, meets):
    found = admitted(f"y' = dirac(x), y(0) = {value}", "heaviside(x)", Role.INITIAL)
    assert bool(found) is meets


@pytest.mark.parametrize(
    ("source", "claim"),
    [
        ("y'' = 2y^3, y(0) = -1, y(2) = 1", "y = 1/(x - 1)"),
        ("y'' = abs(x^2 - 1), y(-2) = -2/3, y(2) = -2/3", "y = x^4/12 - x^2/2"),
    ],
)
def test_a_formula_that_fails_between_the_conditions_does_not_meet_them(source, claim):
    found = check(source, claim)
    assert (found.holds, found.meets_initial) == (True, False)


@pytest.mark.parametrize(
    ("source", "claim"),
    [
        ("y' = 1, y(0) = 0", "x = t, y = t"),
        ("x y' = -y^2, y(0) = -1/1000", "y = 1/log(x)"),
        ("x y' + y = exp(x^2), y(0) = 1", "y = integral(exp(s^2), s, 0, x)/x"),
        ("y'^2 = -1, y(0) = 0", "y = I x"),
        ("y'^2 = -1, y(0) = 0", "y = I (x^2 + x)/x - I"),
    ],
)
def test_without_evidence_nothing_is_said_of_the_conditions(source, claim):
    found = check(source, claim)
    assert (found.holds, found.meets_initial) == (True, None)


def test_an_integral_that_cancels_does_not_shield_a_wrong_value():
    integral = "integral(exp(s^2), s, 0, 1)"
    assert depends_on_an_integral(term(f"{integral} + 1"))
    assert not depends_on_an_integral(term(f"2*({integral} + 1) - 2*{integral}"))


@pytest.mark.parametrize(
    ("top", "is_open"), [("cos(x)", True), ("integral(cos(s), s, 0, x)", False)]
)
def test_the_drawn_value_of_an_integral_shows_no_pole(top, is_open):
    start = Start(problem("x y' + y = cos(x), y(0) = 1"), family("sin(x)/x"))
    assert _stays_open(start, 0, term(f"{top}/x - 1")) is is_open
