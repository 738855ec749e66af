"""Series and tables that approximate no solution."""

import math

import pytest

from aode_solver.checking.gate import admit_numerical, admit_series
from aode_solver.report import Expansion, Table
from tests.solver.checking.guards.support import equation
from tests.solver.support import term

GROWTH = "y' = y, y(0) = 1"


def series(source, polynomial, order=3):
    return admit_series(equation(source), Expansion(term(polynomial), 0, order, (), "Taylor"))


def table(source, y, slope, places=(0, 0.5, 1)):
    return admit_numerical(equation(source), Table(tuple((x, y(x), slope(x)) for x in places), ()))


def test_right_approximations_pass():
    assert series(GROWTH, "1 + x + x^2/2")
    assert table(GROWTH, math.exp, math.exp)


@pytest.mark.parametrize(
    ("source", "polynomial"),
    [(GROWTH, "1 + x + x^2/3"), (GROWTH, "2 + 2*x + x^2"), ("y'/y = 1, y(0) = 0", "0")],
)
def test_a_series_solves_the_problem_to_its_order(source, polynomial):
    assert series(source, polynomial) is None


def test_a_table_with_wrong_slopes_is_refused():
    assert table(GROWTH, math.exp, math.cos) is None


@pytest.mark.parametrize(
    ("source", "y", "slope", "places"),
    [
        ("y' = y, y(0) = 2", math.exp, math.exp, (0, 0.5, 1)),
        (GROWTH, lambda x: 1 + x, lambda x: 1 + x, (0, 0.5, 1)),
        ("y' = cos(x), y(0) = 0", lambda x: x / 13, math.cos, (0, 1000)),
        ("y' = y", math.exp, math.exp, (0, 0.5, 1)),
        (
            "y' = sqrt(1 - x^2)/sqrt(1 - x^2)^3, y(0) = 0",
            lambda x: 0,
            lambda x: 1 / (1 - x * x),
            (0, 2),
        ),
    ],
)
def test_a_small_residual_does_not_make_a_table_the_solution(source, y, slope, places):
    assert table(source, y, slope, places) is None
