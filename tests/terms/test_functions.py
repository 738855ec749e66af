"""Every row of the function table against Arb's values."""

import runpy
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Point
from aode_solver.plotting import numeric
from aode_terms.derivatives import NoDerivative, derivative
from aode_terms.functions import FUNCTIONS
from aode_terms.terms import Call, Power, Symbol, add, call, free_names, multiply

ROWS = [row for name, row in FUNCTIONS.items() if name not in ("integral", "rootof")]
POINTS = [Fraction(3, 7), Fraction(-2, 5), Fraction(9, 4)]
X = Symbol("x")


def rows(having):
    chosen = [row for row in ROWS if having(row)]
    return pytest.mark.parametrize("row", chosen, ids=[row.name for row in chosen])


def arguments(row, z):
    return [z if name == "z" else Fraction(3 + 2 * i, 11) for i, name in enumerate(row.arguments)]


def value(row, z):
    return Call(row.name, tuple(arguments(row, z)))


def agree(first, second):
    return bool(abs(first - second) < 1e-25 * (1 + abs(first)))


def slope_at(term, z):
    step = Power(10, -20)
    above, below = (Point(0, {"x": Point()(add(z, multiply(k, step)))})(term) for k in (1, -1))
    return (above - below) / (2 * Point()(step))


@rows(lambda row: row.slope)
def test_the_slope_is_the_derivative(row):
    with balls.precision():
        for z in POINTS:
            stated = Point()(row.formula(row.slope, *arguments(row, z)))
            assert agree(stated, slope_at(value(row, X), z)), z


@rows(lambda row: row.rewrite or row.recurrence)
def test_the_identities_hold(row):
    with balls.precision():
        for z in POINTS:
            other = row.formula(row.rewrite or row.recurrence, *arguments(row, z))
            assert agree(Point()(value(row, z)), Point()(other)), z


@rows(lambda row: row.square)
def test_the_squares_hold(row):
    with balls.precision():
        for z in POINTS:
            square = row.formula(row.square, *arguments(row, z))
            assert agree(Point()(value(row, z)) ** 2, Point()(square)), z


@rows(lambda row: row.parity or row.inverse)
def test_the_parity_and_the_inverse_hold(row):
    with balls.precision():
        for z in POINTS:
            if row.parity:
                assert agree(Point()(value(row, -z)), row.parity * Point()(value(row, z)))
            if row.inverse:
                assert agree(Point()(value(row, call(row.inverse, z))), Point()(z))


@rows(lambda row: True)
def test_plots_use_the_same_convention(row):
    term = value(row, POINTS[2 if row.name == "acoth" else 0])
    with balls.precision():
        assert np.isclose(numeric.evaluate(term, numeric.Point({})), complex(Point()(term)))


def test_an_arbitrary_function_has_consistent_derivatives():
    term = call("f'", multiply(X, X))
    with balls.precision():
        there = Point(0, {"x": Point()(POINTS[0])})
        assert agree(there(derivative(term, "x")), slope_at(term, POINTS[0]))
    with pytest.raises(NoDerivative):
        derivative(call("f", X, X), "x")


def test_an_integral_with_limits_follows_leibniz():
    s = Symbol("s")
    term = call("integral", call("sin", s), s, X, Power(X, 2))
    assert free_names(term) == {"x"}
    expected = add(multiply(2, X, call("sin", Power(X, 2))), multiply(-1, call("sin", X)))
    with balls.precision():
        assert agree(Point()(derivative(term, "x")), Point()(expected))


def test_the_highlighting_lists_the_table():
    script = runpy.run_path(Path(__file__).parents[2] / "vscode-extension/language/functions.py")
    grammar = script["GRAMMAR"].read_text(encoding="utf-8")
    assert script["updated"](grammar) == grammar
    assert "hyp2f1" in grammar


@rows(lambda row: row.at_zero)
def test_the_value_at_zero_holds(row):
    with balls.precision():
        assert agree(Point()(value(row, 0)), Point()(row.formula(row.at_zero, *arguments(row, 0))))
