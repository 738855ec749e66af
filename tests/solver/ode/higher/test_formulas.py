"""Isolating, eliminating and renaming in closed forms."""

import pytest

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import variables
from aode_solver.algebra.numeric import balls
from aode_solver.formulas.elimination import eliminated
from aode_solver.formulas.isolation import isolate
from aode_solver.functions import SPLIT, closed_form, substitute
from aode_solver.presentation.constants import absorbed, tidied
from aode_solver.presentation.families import forms
from aode_solver.presentation.writing import written
from aode_terms.notation import text
from aode_terms.terms import replace_symbols
from tests.solver.support import term

x, y, t, c1, c2 = variables("x", "y", "t", "c1", "c2")


def form(source):
    return closed_form(term(source))


def vanishes(expression):
    with balls.precision():
        return balls.is_zero(balls.Point()(expression))


@pytest.mark.parametrize(
    "source",
    [
        "x*y + 1",
        "y^2 + x*y - 1",
        "(y + 1)^5 - x",
        "y^4 + y^2 - x",
        "x*log(y) - 2",
        "3*exp(2*y) - x",
        "log(y) - log(y + 1) + x",
        "y*y^a - x",
        "sqrt(y + 1) - x - 2",
        "atan(y) - x/4",
    ],
)
def test_isolated_values_solve_the_equation(source):
    value = isolate(form(source), y)
    assert vanishes(replace_symbols(term(source), {"y": expanded(value)}))


def test_what_cannot_be_isolated():
    assert isolate(form("y^5 + y - x"), y) is None
    assert isolate(form("y + sin(y) - x"), y) is None
    assert isolate(form("y^2 - x"), y, radicals=False) is None


def test_a_logarithm_keeps_the_number_in_its_argument():
    value = substitute(form("x*log(t)"), {t: 6 * y / 5}, SPLIT)
    assert vanishes(expanded(value - form("x") * form("log(6/5)") - x * form("log(y)")))


@pytest.mark.parametrize(
    ("first", "second", "relation"),
    [("t^3 + t", "t^2", "x^2 - y*(y + 1)^2"), ("log(t)", "t + 1", "log(y - 1) - x")],
)
def test_a_parameter_is_eliminated(first, second, relation):
    found = next(eliminated([x - form(first), y - form(second)], [t], [y, x]))
    assert found in (form(relation), -form(relation))


@pytest.mark.parametrize(
    ("family", "length"),
    [("2*c1*x + c1*c2", "c1*x + c2"), ("sqrt(c1)*sin(sqrt(c1)*x + 3*c2)", "c1*sin(c1*x + c2)")],
)
def test_constants_are_renamed(family, length):
    (f,) = tidied([form(family)], [c1, c2], [x], thorough=True)
    assert len(text(written(f, x, c1, c2))) == len(length)


def test_a_constant_absorbs_only_what_it_always_meets():
    names = ["c1", "c2"]
    assert text(absorbed(term("(x - 2*a*c1)^2 + c2*x + 2*c2"), names, {"x"})) == (
        "(x + c1)^2 + c2*x + 2*c2"
    )


def test_a_square_is_completed():
    assert text(forms((x + c1) ** 2 / c2 + c2, [x], [c1, c2])[0]).count("(x + c1)^2") == 1
