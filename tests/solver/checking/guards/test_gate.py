"""Wrong proposals for one equation, each of which only one guard of the gate refuses."""

import pytest

from aode_solver.algebra.expressing import expanded
from aode_solver.checking.gate import admit_rational, admit_special, followed
from aode_solver.report import Family, Role
from tests.solver.checking.guards.support import PARTIAL, admitted, equation, family, region
from tests.solver.support import element, term

# It is long enough for the gate to try the member at c = 0 in place of a family.
ONE = " * ".join(f"(x + C + {k})/(C + x + {k})" for k in range(1, 9))


@pytest.mark.parametrize(
    ("source", "right", "wrong", "role"),
    [
        ("y' = y^2", "-1/x", "1/x", Role.PARTICULAR),
        ("y'/y = 1/x", "x", "0", Role.PARTICULAR),
        ("y' = y^2", "1/(c - x)", "-1/x", Role.GENERAL),
        ("y' = 1", "x", "x + b", Role.PARTICULAR),
        ("y' = 1, y(0) = 1", "x + 1", "x", Role.INITIAL),
    ],
)
def test_a_rational_function_is_no_solution_unless_it_solves(source, right, wrong, role):
    blank = Family(role, "test", constants=("c",) * (role is Role.GENERAL))
    assert admit_rational(equation(source), blank, element(right), expanded)
    assert admit_rational(equation(source), blank, element(wrong), expanded) is None


def test_a_special_case_holds_only_for_its_values_and_in_its_region():
    asked, parabola = equation("y' = a sqrt(y)"), family("(x - 1)^2")
    assert region(admit_special(asked, parabola, {"a": 2})) == ["x - 1"]
    assert admit_special(asked, parabola, {"a": 3}) is None


@pytest.mark.parametrize(
    ("source", "answer", "fields"),
    [
        ("y' = 1", "x", {"implicit": term("y + x")}),
        ("y' = 1", "x", {"values": (("y", term("x")),)}),
        ("y' = 1", "x + c", {"constants": ("c", "c")}),
        ("y' = a", "a*x", {"constants": ("a",)}),
        ("y' = 1", "x + b", {}),
        ("y' = 1", "y - x - b = 0", {}),
        ("y' = 1", "t; t + b", {}),
        ("unknown u(x, y)\nu_x = u_y + 1", "t; t", {}),
    ],
)
def test_an_answer_has_one_form_and_no_name_without_a_meaning(source, answer, fields):
    assert admitted(source, answer, **fields) is None


def test_a_member_of_the_general_solution_is_not_called_singular():
    assert admitted("y'^2 = 4y", "0", Role.SINGULAR).role is Role.SINGULAR
    assert admitted("y'^2 = 4y", "x^2", Role.SINGULAR).role is Role.PARTICULAR
    assert admitted("y' = y", "c*exp(x)", Role.SINGULAR).role is Role.PARTICULAR


def test_a_role_is_checked_on_each_way_through_the_gate():
    blank = Family(Role.SINGULAR, "test")
    assert admit_rational(equation("y' = 1"), blank, element("x"), expanded).role is Role.PARTICULAR
    line = family("x", Role.SINGULAR)
    assert admit_special(equation("y' = a"), line, {"a": 1}).role is Role.PARTICULAR


def test_a_piece_that_cannot_be_told_from_the_solution_is_not_confirmed():
    source = "y' = y, y(0) = 1"
    assert admitted(source, "exp(x)", Role.INITIAL, by_cases=True)
    assert not admitted(source, "cos(exp(-10^4))*exp(x)", Role.INITIAL, by_cases=True)


def long(formula):
    return f"({formula}) * {ONE}".replace("C", "c")


@pytest.mark.parametrize(
    ("source", "formula"),
    [
        ("y' = 1", "2*(x + c)"),
        ("y' = 1", "x + c*x"),
        ("y' = 1", "x"),
        ("y' = 0", "1"),
        ("y'' = 0", "x + c"),
    ],
)
def test_one_member_makes_no_general_solution(source, formula):
    assert admitted("y' = 1", long("x + c"), Role.GENERAL)
    assert admitted(source, long(formula), Role.GENERAL) is None


def test_the_region_of_one_member_is_not_lost_for_its_family():
    assert region(admitted("y' = sqrt(y)", long("(x + c)^2/4"), Role.GENERAL))


@pytest.mark.parametrize(
    ("source", "right", "wrong"),
    [
        ("y' = y, y(0) = 1", "exp(x)", "2*exp(x)"),
        ("y' = y, y(0) = 1", "exp(x)", "1 + x"),
        ("y' = 1, y(0) = 0", "y - x = 0", "(y - x)^2 = 0"),
        ("y' = 1, y(0) = 0", "y - x = 0", "x = 0"),
        ("y' = 1, y(0) = 0", "x", "t; t"),
        ("y' = y, y(0) = 1", "log(y) - x = 0", "log(y) - x - 1 = 0"),
        ("y'' = 2y^3, y(0) = -1, y(1/2) = -2", "1/(x - 1)", "1/(x + 1)"),
        ("x y'' + 2y' + x y = 0, y(0) = 1", "sin(x)/x", "2*sin(x)/x"),
        ("x y'' + 2y' + x y = 0, y(0) = 10^-20", "sin(x)/(10^20*x)", "2*sin(x)/(10^20*x)"),
        ("y' = y, y(0) = 1", "exp(x)", "cos(exp(-10^4))*exp(x)"),
    ],
)
def test_a_fitted_answer_solves_the_problem(source, right, wrong):
    assert admitted(source, right, Role.INITIAL)
    assert admitted(source, wrong, Role.INITIAL) is None


@pytest.mark.parametrize(
    ("source", "answer"),
    [
        ("y' = y", "exp(x)"),
        ("y'' = 2y^3, y(0) = -1, y(2) = 1", "1/(x - 1)"),
        ("y' = y, y'(0) = 1", "log(y) - x - 1 = 0"),
        ("y' = 1/x, y(0) = 0", "integral(1/s, s, 0, x)"),
        ("y' = exp(x^2), y(0) = 0", "integral(exp(x^2), x)"),
        ("y'^2 = -1, y(0) = 0", "I*x"),
        ("y y' = -x, y(0) = 0", "x^2 + y^2 = 0"),
    ],
)
def test_no_formula_is_fitted_without_a_real_solution_through_the_conditions(source, answer):
    assert admitted(source, answer, Role.INITIAL) is None


def test_a_fitted_answer_keeps_its_region():
    source = "y' = sqrt(y), y(0) = 1"
    near = admitted(source, "(x + 2)^2/4", Role.INITIAL)
    assert region(near) == ["x + 2"]
    assert region(followed(equation(source), near).solution) == ["x + 2"]


def test_a_formula_with_another_limit_on_one_side_is_fitted_only_on_the_other():
    assert region(admitted("y' = -1/(1 + x^2), y(0) = pi/2", "atan(1/x)", Role.INITIAL)) == ["x"]


def test_a_solution_with_a_front_keeps_its_region():
    found = admitted(f"{PARTIAL}u_x = dirac(x) + sqrt(t^2)", "heaviside(x) + x*t")
    assert region(found) == ["t"]
