"""Wrong proposals and clauses for systems."""

import pytest

from aode_solver.checking.clauses.system_solutions import check_system_solution
from aode_solver.checking.conditions import hold
from aode_solver.checking.systems import constancy, from_the_start, is_well_formed
from aode_solver.checking.vanishing import State
from aode_solver.report import Parametric, Role
from aode_terms.terms import Relation
from tests.solver.checking.guards.support import admitted, check, equation, family, region
from tests.solver.support import problem, term

GROWTH = "x' = x, y' = 2y"
MEMBER = "x: exp(t), y: exp(2*t)"


@pytest.mark.parametrize(
    ("answer", "fields"),
    [
        ("x: c*exp(t), y: 0", {"constants": ("c", "c")}),
        (MEMBER, {"constants": ("t",)}),
        (MEMBER, {"explicit": 1}),
        (MEMBER, {"implicit": 1}),
        (MEMBER, {"parametric": Parametric("s", 1, 1)}),
        ("x: exp(t), y: exp(2*t), z: 0", {}),
        ("y: exp(2*t), x: exp(t)", {}),
        ("x: b*exp(t), y: 0", {}),
    ],
)
def test_a_solution_has_just_a_value_for_each_unknown(answer, fields):
    assert is_well_formed(equation(GROWTH), family(MEMBER))
    assert not is_well_formed(equation(GROWTH), family(answer, **fields))


@pytest.mark.parametrize(
    ("answer", "fields"),
    [
        ("y/x^2 = 0", {"constants": ()}),
        ("y/x^2 = 0", {"values": (("x", term("y/x^2")),)}),
        ("y/x^2 = 0", {"implicit": None}),
        ("b*y/x^2 = 0", {}),
        ("y/x = 0", {}),
        ("sin(x)^2 + cos(x)^2 = 0", {}),
    ],
)
def test_a_first_integral_is_one_function_that_only_the_solutions_keep(answer, fields):
    assert admitted(GROWTH, "y/x^2 = 0", Role.FIRST_INTEGRAL, constants=("c",))
    assert admitted(GROWTH, answer, Role.FIRST_INTEGRAL, **{"constants": ("c",)} | fields) is None


@pytest.mark.parametrize(
    ("source", "integral"),
    [
        ("x'^2 = 1, y' = 1", "x - y"),
        ("x'^2 = 1, y' = 1", "x + y"),
        ("x'^2 = 1, y' = 1", "y - t"),
        ("x' = 1, y' + exp(y') + sin(y') = 1", "x - t"),
        ("x' = dirac(t), y' = 0", "x"),
        ("x' = x dirac(t), y' = y dirac(t)", "y/x"),
    ],
)
def test_no_first_integral_is_claimed_without_unique_rates(source, integral):
    assert admitted(source, f"{integral} = 0", Role.FIRST_INTEGRAL, constants=("c",)) is None
    assert check(source, f"{integral} = c").holds is None


@pytest.mark.parametrize("wrong", ["x: c1*exp(t), y: c2*exp(t)", "x: c1*c2*exp(t), y: 0"])
def test_a_general_solution_solves_and_has_all_constants(wrong):
    assert admitted(GROWTH, "x: c1*exp(t), y: c2*exp(2*t)", Role.GENERAL)
    assert admitted(GROWTH, wrong, Role.GENERAL) is None


def test_a_solution_keeps_its_region():
    assert region(admitted("x' = sqrt(x), y' = 1", "x: (t - 1)^2/4, y: t")) == ["t - 1"]


def test_equations_that_hold_on_different_sides_have_no_solution():
    assert admitted("x' = sqrt(x), y' = -sqrt(y)", "x: t^2/4, y: t^2/4") is None


@pytest.mark.parametrize(
    ("source", "answer"),
    [
        (f"{GROWTH}, x(0) = 1, y(0) = 2", MEMBER),
        ("x'^2 = -1, y' = 1, x(0) = 0, y(0) = 0", "x: I*t, y: t"),
    ],
)
def test_a_fitted_solution_is_real_and_meets_the_conditions(source, answer):
    assert admitted(f"{GROWTH}, x(0) = 1, y(0) = 1", MEMBER, Role.INITIAL)
    assert admitted(source, answer, Role.INITIAL) is None


@pytest.mark.parametrize(
    ("source", "claim", "holds", "words"),
    [
        (GROWTH, "x = exp(2t), y = exp(2t)", False, "not satisfy equation 1"),
        (GROWTH, "x = 1/(t - t), y = 0", False, "no finite value"),
        (GROWTH, "x = exp(t)/(1 - erf(30)), y = 0", None, "neither"),
        (GROWTH, "x = besselj(t, 1), y = 0", None, "neither"),
        (GROWTH, "x = 1 + integral(exp(s), s, 0, t), y = 0", None, "neither"),
        (GROWTH, "y = c x", False, "do not keep"),
        (GROWTH, "y = x^2 besselj(x, 1)", None, "neither"),
        ("x' = dirac(t), y' = 0", "x = heaviside(t), y = 0", True, "particular"),
        ("x' = dirac(t), y' = 0", "x = 2 heaviside(t), y = 0", False, "does not jump"),
        ("x' = dirac(t), y' = 0", "x = cos(exp(-10^4)) heaviside(t), y = 0", None, "neither"),
        ("x' = heaviside(t)/t, y' = 0", "x = heaviside(t) log(t), y = 0", None, "neither"),
        ("x' = heaviside(t), y' = 0", "x = 0, y = 0", False, "not satisfy equation 1"),
    ],
)
def test_a_clause_is_refuted_only_with_evidence_and_for_its_reason(source, claim, holds, words):
    found = check(source, claim)
    assert found.holds is holds
    assert words in found.message


@pytest.mark.parametrize(
    ("source", "claim"),
    [
        ("x' = x dirac(t), y' = 0", "x = 1 + heaviside(t), y = 0"),
        ("x' = heaviside(t) dirac(t), y' = 0", "x = 0, y = 0"),
        ("unknown x(t), y(t)\nx' = dirac(t), y = x", "x = heaviside(t), y = heaviside(t)"),
        ("x' = dirac(t), y'^2 = 1", "x = heaviside(t), y = t"),
        ("x' = dirac(t), y' + exp(y') + sin(y') = 1", "x = heaviside(t), y = 0"),
    ],
)
def test_a_jump_that_the_system_leaves_open_is_not_confirmed(source, claim):
    assert check(source, claim).holds is None


def test_nothing_is_fitted_without_conditions():
    assert not hold(from_the_start(equation(GROWTH), family(MEMBER)))


def test_a_relation_without_an_unknown_is_no_first_integral():
    assert check_system_solution(problem(GROWTH), (Relation(term("c"), 1),)).holds is False


def test_an_impulse_that_cancels_from_a_rate_does_not_make_a_first_integral():
    # Across the impulse, x^2 changes by no multiple of one value of x.
    source = "x' = dirac(t), y' = 2x dirac(t)"
    assert constancy(equation(source), term("y - x^2"))[0].state is State.UNDECIDED
