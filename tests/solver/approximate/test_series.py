import math
import random
from dataclasses import replace

import pytest

from aode_solver.checking.gate import admit_numerical, admit_series
from aode_solver.equation import polynomial_equation
from aode_solver.problem import Find
from aode_solver.report import Expansion, Table
from aode_terms.notation import text
from tests.solver.support import element, problem, report, term


def series(source, order=6):
    return report(source, Find.STRONG, order=order).series


@pytest.mark.parametrize(
    ("source", "order", "expected"),
    [
        ("y' = y, y(0) = 1", 4, "1 + x + x^2/2 + x^3/6"),
        ("y' = 1/x, y(1) = 0", 3, "(x - 1) - (x - 1)^2/2"),
        ("y'' = -y", 4, "c1*(1 - x^2/2) + c2*(x - x^3/6)"),
        ("y' = exp(-y), y(0) = 0", 4, "x - x^2/2 + x^3/3"),
        ("y' = a y^2, y(0) = b", 3, "b + a*b^2*x + a^2*b^3*x^2"),
    ],
)
def test_taylor_series(source, order, expected):
    (found,) = series(source, order)
    assert element(text(found.polynomial)) == element(expected)
    assert (found.method, found.order) == ("Taylor", order)


@pytest.mark.parametrize("seed", range(5))
def test_a_planted_polynomial_is_its_own_series(seed):
    a, b, c = (random.Random(seed + k).randint(1, 5) for k in range(3))
    planted = f"({a} + {b}*x - {c}*x^3)"
    (found,) = series(f"y' = y^3 - {planted}^3 + {b} - {3 * c}x^2, y(0) = {a}")
    assert element(text(found.polynomial)) == element(planted)


def test_a_double_exponent_brings_a_logarithm():
    (found,) = series("x y'' + y' + x y = 0", 4)
    assert found.method == "Frobenius"
    assert text(found.polynomial) == "c1*(1 - x^2/4) + c2*(log(x)*(1 - x^2/4) + x^2/4)"


def test_each_real_branch_has_a_series():
    found = series("y'^2 = 1 + y, y(0) = 0", 2)
    assert {text(s.polynomial) for s in found} == {"x", "-x"}


def test_a_closed_form_leaves_no_need_for_a_series():
    found = report("y' = y, y(0) = 1", Find.ALL)
    assert (found.series, found.numerical) == ((), ())


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("y' = y^3 + x, y(0) = 20", "20 + 8000*x + 9600001*x^2/2 + 3200000200*x^3"),
        ("y' = y^2, y(0) = 10^50", "10^50 + 10^100*x + 10^150*x^2 + 10^200*x^3"),
        ("y' = heaviside(x - 5) y + abs(x - 2), y(0) = 1", "1 + 2*x - x^2/2"),
        ("y'' + 2y'/x + y^3 = 0, y(0) = 1, y'(0) = 0", "1 - x^2/6"),
        ("y'' + 2y'/x = exp(-y), y(0) = 0", "x^2/6"),
        ("x y' = y + x^2 + y^3, y(0) = 0", "c*x + x^2 + c^3*x^3/2"),
    ],
)
def test_large_numbers_distant_switches_and_singular_points(source, expected):
    (found,) = series(source, 4)
    assert element(text(found.polynomial)) == element(expected)


def test_lane_and_emden_with_any_index():
    (found,) = series("y'' + 2y'/x + y^n = 0, y(0) = 1, y'(0) = 0")
    assert text(found.polynomial) == "1 - x^2/6 + n*x^4/120"


def test_the_highest_order():
    assert [found.order for found in series("y' = y^3 + x, y(0) = 1", 100)] == [100]


@pytest.mark.parametrize(
    ("source", "sentence"),
    [
        ("y' = 1/y + x, y(0) = 0", "No series is given, since none was found at x = 0."),
        (
            "x^3 y'' + x y' - y = 0",
            "No series is given at x = 0, which is an irregular singular point.",
        ),
        (
            "y'' + sin(y) = x, y(0) = 0, y(1) = 1",
            "The series is fitted only to the conditions at x = 0.",
        ),
        ("4x^2 y'' + (1 + x) y = 0, y(0) = 0", "The series is not fitted to the conditions."),
    ],
)
def test_what_a_series_leaves_open_is_said(source, sentence):
    found = report(source, Find.STRONG, order=6)
    assert [f.text for f in found.findings if f.question == "series"] == [sentence]


@pytest.mark.parametrize("rate", ["10^(-80)", "1", "10^80", "exp(200)", "exp(-200)"])
@pytest.mark.parametrize("factor", ["2", "0", "(1 + 10^(-90))"])
def test_the_gate_sees_a_wrong_last_coefficient_at_any_scale(rate, factor):
    equation = polynomial_equation(problem(f"y' = {rate} y, y(0) = 1"))
    right, wrong = (
        Expansion(term(f"1 + {rate}*x + {k}*({rate}*x)^2/2"), 0, 3, (), "Taylor")
        for k in (1, factor)
    )
    assert admit_series(equation, right)
    assert not admit_series(equation, wrong)


@pytest.mark.parametrize("wrong", ["1 + x + x^2/3", "1 + x", "2 + 2*x + x^2"])
def test_the_gate_refuses_a_wrong_series(wrong):
    equation = polynomial_equation(problem("y' = y, y(0) = 1"))
    right = Expansion(term("1 + x + x^2/2"), 0, 3, (), "Taylor")
    assert admit_series(equation, right)
    assert not admit_series(equation, replace(right, polynomial=term(wrong)))


def test_the_gate_refuses_a_wrong_table():
    equation = polynomial_equation(problem("y' = y, y(0) = 1"))
    assert admit_numerical(equation, Table(((1.0, math.e, math.e),), ()))
    assert not admit_numerical(equation, Table(((1.0, math.e, 2.7),), ()))


def test_a_numerical_solution_stops_at_a_blow_up():
    (table,) = report("y' = y^3 + x, y(0) = 1", Find.ALL).numerical
    assert table.endings == ("It blows up near x = 0.474659.",)
    assert table.rows[0][:2] == pytest.approx((0.05, 1.05541), abs=1e-5)


def test_a_stiff_equation_is_followed_to_the_end():
    (table,) = report("y' = -100000 (y^3 - 1 - x^2), y(0) = 1", Find.ALL).numerical
    assert table.rows[-1][:2] == pytest.approx((10, 101 ** (1 / 3)), rel=1e-5)


@pytest.mark.parametrize(
    "source",
    ["y' = y^3 + acot(x), y(0) = 1", "y' = acot(y) + x, y(0) = 0", "y'' = acot(x - 1) y, y(1) = 1"],
)
def test_no_series_is_taken_across_a_jump(source):
    assert not series(source)


def test_a_series_without_conditions_is_taken_beside_a_jump():
    assert [s.point for s in series("y' = y^3 + acot(x)", 3)] == [1]
