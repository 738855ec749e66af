"""Steps, impulses and corners, where each side may solve the equation while the whole does not."""

import pytest

from aode_solver.algebra.numeric.balls import Point
from aode_solver.checking.distributions import Piecewise, Unreadable
from aode_solver.checking.joins import joined
from aode_solver.checking.locus import Jet
from aode_solver.checking.substitution import substitute
from aode_solver.checking.vanishing import Outcome, State
from aode_solver.equation import assumed_in
from aode_solver.report import Role
from tests.solver.checking.guards.support import (
    PARTIAL,
    admitted,
    check,
    equation,
    family,
    point,
    region,
)
from tests.solver.support import problem, term


@pytest.mark.parametrize(
    ("source", "claim"),
    [
        # The place of the jump is no single known point.
        ("y' = dirac(x^3 + x)", "y = heaviside(x^3 + x)/(3x^2 + 1)"),
        ("y' = dirac(x^3 + x)", "y = 0"),
        ("y' = dirac(a x)", "y = heaviside(a x)/a"),
        ("y' = dirac(x - y)", "y = heaviside(x)"),
        ("y' = 0", "y = dirac(x)"),
        ("y' = 1", "y + dirac(y) = x"),
        # A relation does not show by how much y or y' jumps.
        ("y' = dirac(x)", "y^3 + y = c"),
        ("y'' = 0", "2y = x heaviside(x)"),
        # The impulse meets something that jumps with it.
        ("y' = heaviside(x) dirac(x)", "y = 0"),
        ("y' = y dirac(x)", "y = 1 + heaviside(x)"),
        ("y'^2 = 1 + dirac(x)", "y = x"),
        ("exp(y' - dirac(x)) = 1", "y = heaviside(x)"),
        ("heaviside(x) y' + y = dirac(x)", "y = 0"),
        (f"{PARTIAL}u_x = u dirac(x)", "u = 0"),
        (f"{PARTIAL}u_x = dirac(x)", "2u = 2 heaviside(x)"),
        # The second derivative of a step is no multiple of the impulse.
        (f"{PARTIAL}u_xx + u_t = dirac(x)", "u = (x + 1) heaviside(x)"),
    ],
)
def test_a_jump_that_cannot_be_read_is_neither_confirmed_nor_refuted(source, claim):
    assert check(source, claim).holds is None


def test_the_sides_of_steps_keep_their_region():
    assert region(admitted("y' = abs(a) heaviside(x)", "a*x*heaviside(x)")) == ["a"]


def test_a_formula_with_steps_is_not_fitted_outside_its_region():
    source = "y' = abs(x + 2) heaviside(x) + heaviside(-x) abs(x + 2), y(-3) = 1/2"
    assert admitted(source, "(x + 2)^2/2", Role.INITIAL) is None


def test_a_solution_must_hold_off_the_front_too():
    assert check(f"{PARTIAL}u_x = dirac(x)", "u = heaviside(x) + x").holds is False


@pytest.mark.parametrize(
    ("source", "claim"),
    [
        # The equation is singular at the corner, or the solution has a pole there.
        ("x y' = y", "y = abs(x)"),
        ("y' = y/x", "y = abs(x)"),
        ("y'' + y'/x = y/x^2", "y = abs(x)"),
        ("y'' = 2y'^2/y", "y = 1/abs(x)"),
        # Nothing jumps.
        ("y'' = abs(x)", "y = abs(x)^3/6"),
        # The equation itself jumps.
        ("y' = abs(x)/x", "y = abs(x)"),
        # The corner lies outside the assumed region.
        ("assume x > 0\ny'^2 = 1", "y = abs(x + 1)"),
        ("assume x > 0\ny' = 0", "y = heaviside(x + 1)"),
    ],
)
def test_a_corner_that_does_no_harm_bounds_no_region(source, claim):
    found = check(source, claim)
    assert found.holds and "It holds" not in found.message


@pytest.mark.parametrize(
    ("source", "claim"),
    [
        ("y' = 0, y(0) = 1", "y = 1 + heaviside(x - 1)"),
        ("y' = 0, y(0) = 1", "y = 1 + (x - 1) heaviside(x - 1)"),
        ("y' = 0, y(0) = 1", "y = 1 + heaviside(x^3 + x - 1)"),
        ("y' = 0, y(0) = 1", "y = 1 + heaviside(-x)"),
        ("y' = 0, y(0) = 2", "y = 1 + heaviside(x - 1)"),
        ("y' = 0, y(0) = 1", "y = 1 + heaviside(a^2 x - 1)"),
        ("y' = 0, y(0) = 1", "y = 1 + heaviside(x - sin(a x) - 5)"),
        ("y' = 0, y(0) = 1", "y = 1 + heaviside(besselj(0, x) - 2 + x/1000)"),
        ("y' = y^2, y(0) = 1", "y = 1/(1 - x) + heaviside(x - 1)"),
    ],
)
def test_a_formula_whose_first_piece_solves_the_problem_is_not_confirmed_whole(source, claim):
    assert check(source, claim).holds is not True


def test_a_family_with_a_step_is_not_called_a_particular_solution():
    assert check("y' = heaviside(x), y'(1) = 1", "y = c + x heaviside(x)").role is Role.GENERAL


def test_a_formula_by_pieces_keeps_its_region():
    found = check("y' = -sqrt(y) heaviside(x), y(0) = 1", "y = (2 - x heaviside(x))^2/4")
    assert "It holds where 2 - x >= 0." in found.message


def test_a_step_of_unknown_direction_is_not_given_one():
    assert check("y' = heaviside(a x) - heaviside(-x)", "y = 0").holds is not True


def test_a_wrong_side_refutes_even_if_the_jump_cannot_be_read():
    assert check("y' = y dirac(x)", "y = x").holds is False


def test_a_jump_that_cannot_be_read_is_not_called_infinite():
    found = substitute(equation("heaviside(x) y' + y = dirac(x)"), family("0"))
    assert found.outcome.state is State.UNDECIDED


def test_neither_an_impulse_in_the_unknown_nor_a_curve_is_split_at_points():
    assert Piecewise.of(equation("y' = heaviside(x)"), family("t^3; 0")) is None
    with pytest.raises(Unreadable):
        Piecewise.of(equation("y' = 1"), family("y - x + integral(dirac(y), y) = 0"))


@pytest.mark.parametrize(("a", "state"), [(1, State.HOLDS), (-1, State.UNDECIDED)])
def test_the_region_of_a_later_side_must_hold_at_the_start(a, state):
    asked, ramp = equation("y' = abs(a) heaviside(x)"), family("a*x*heaviside(x)")
    assert substitute(asked, ramp, first=[point(a=a, x=-1)]).outcome.state is state


@pytest.mark.parametrize(
    ("source", "y", "conditions", "state"),
    [
        ("y' = 0", "heaviside(x)", (), State.FAILS),
        # The solution is not claimed at the step.
        ("assume x > 0\ny' = 0", "heaviside(x + 1)", (), State.HOLDS),
        ("y' = 0", "heaviside(x + 1)", (term("x"),), State.HOLDS),
        ("2 sqrt(x) y' = 1", "sqrt(x) + heaviside(x + 1)", (), State.HOLDS),
        ("3y' = x^(-2/3)", "x^(1/3) + heaviside(x)", (), State.HOLDS),
        # The equation is singular on one side.
        ("heaviside(x) y' = 0", "heaviside(x)", (), State.HOLDS),
        ("heaviside(-x) y' = 0", "heaviside(x)", (), State.HOLDS),
        # Whether it is singular cannot be found out.
        ("y' = y (y - 1) besselj(y, 1)", "heaviside(x)", (), State.UNDECIDED),
    ],
)
def test_a_jump_refutes_just_where_the_solution_has_to_be_continuous(source, y, conditions, state):
    with assumed_in(asked := problem(source)):
        sides = Outcome(State.HOLDS, witness=Point(), conditions=conditions)
        assert joined(asked.expressions, [Jet(asked.unknown, family(y))], sides).state is state


def test_an_impulse_at_an_unknown_place_is_not_left_to_the_plain_check():
    with pytest.raises(Unreadable):
        Piecewise.of(equation("y' = dirac(x^3 + x)"), family("0"))
