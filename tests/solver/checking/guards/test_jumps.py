"""Steps, impulses and corners, where each side may solve the equation while the whole does not."""

import pytest

from aode_solver.report import Role
from tests.solver.checking.guards.support import PARTIAL, admitted, check, region


@pytest.mark.parametrize(
    ("source", "claim"),
    [
        # The place of the jump is no single known point.
        ("y' = dirac(x^3 + x)", "y = heaviside(x^3 + x)/(3x^2 + 1)"),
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
        ("y'' = 2y'^2/y", "y = 1/abs(x)"),
        # The equation itself jumps.
        ("y' = abs(x)/x", "y = abs(x)"),
        # The corner lies outside the assumed region, or where the solution is not real.
        ("assume x > 0\ny'^2 = 1", "y = abs(x + 1)"),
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
        ("y' = y^2, y(0) = 1", "y = 1/(1 - x) + heaviside(x - 1)"),
    ],
)
def test_a_formula_whose_first_piece_solves_the_problem_is_not_confirmed_whole(source, claim):
    assert check(source, claim).holds is not True
