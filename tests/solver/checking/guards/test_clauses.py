"""What the verdict on a clause must not say."""

from dataclasses import replace

import pytest

from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Point
from aode_solver.checking.clauses.parametrizations import check_parametrization
from aode_solver.checking.clauses.solutions import left_over
from aode_solver.checking.labels import is_singular
from aode_solver.checking.locus import Locus
from aode_solver.report import Role
from aode_terms.terms import Relation
from tests.solver.checking.guards.support import check, equation
from tests.solver.support import problem, term


def test_another_branch_is_not_said_to_mend_a_division_by_zero():
    assert check("y'/sqrt(y) = 1", "y = 0").message.endswith("of the equation vanish.")


def test_zero_is_not_shown_as_what_is_left_over():
    assert left_over(term("(x + 1)^2 - x^2 - 2*x"), ()) == 1
    assert left_over(term("(x + 1)^2 - x^2 - 2*x - 1"), ()) is None


def test_constants_that_show_in_second_derivatives_count_for_an_equation_of_that_order():
    claim = "u = a + b (x - y) + c (x - y)^2"
    assert check("unknown u(x, y, z)\nu_xx = u_yy + u_zz", claim).role is Role.GENERAL


@pytest.mark.parametrize(("slope", "singular"), [("sqrt(y)", True), ("y log(y)", False)])
def test_a_slope_that_grows_like_a_logarithm_makes_no_solution_singular(slope, singular):
    with balls.precision():
        assert is_singular(equation(f"y' = {slope}"), Locus({"y": 0, "y'": 0}), Point()) is singular


@pytest.mark.parametrize(
    ("clause", "holds", "words"),
    [
        ("y = t, y' = t", True, "proper"),
        ("y = t, y' = t, z = s", False, "Each left side"),
        ("y = 1, y = t, y' = t", False, "two values"),
        ("y' = y", False, "no value for y."),
        ("y = y', y' = y", False, "in the parameters"),
        ("y = t/(1 - erf(30)), y' = t/(1 - erf(30))", None, "neither"),
    ],
)
def test_a_parametrization_gives_each_coordinate_one_value(clause, holds, words):
    relations = tuple(Relation(*map(term, part.split("="))) for part in clause.split(","))
    found = check_parametrization(replace(problem("y' = y"), parametrization=relations))
    assert found.holds is holds
    assert words in found.message


def test_a_piece_beyond_a_pole_is_checked_too():
    assert not check("y' = y^2, y(0) = 1", "y = 1/(1 - x) + x heaviside(x - 2)").holds


@pytest.mark.parametrize(("source", "y"), [("y' = 1", "t + heaviside(t)"), ("y'' = 0", "abs(t)")])
def test_a_parametric_curve_with_a_corner_is_not_confirmed(source, y):
    assert not check(source, f"x = t, y = {y}").holds
