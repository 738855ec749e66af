import pytest

from aode_solver.checking.clauses.parametrizations import check_parametrization
from aode_solver.checking.clauses.solutions import check_solution
from aode_solver.report import Role, Verified
from aode_terms.notation import text
from aode_terms.terms import Relation
from tests.solver.support import problem, term

CLAIRAUT = "y = x y' + a/y'"


def check(source, claim):
    relations = tuple(Relation(*map(term, part.split("="))) for part in claim.split(";"))
    return check_solution(problem(source), relations)


@pytest.mark.parametrize(
    ("source", "claim", "role"),
    [
        (CLAIRAUT, "y = k*x + a/k", Role.GENERAL),
        (CLAIRAUT, "k*x + a/k = y", Role.GENERAL),
        (CLAIRAUT, "k*y = k^2*x + a", Role.GENERAL),
        (CLAIRAUT, "y = x + a", Role.PARTICULAR),
        (CLAIRAUT, "y^2 = 4*a*x", Role.SINGULAR),
        (CLAIRAUT, "x = a/t^2; y = 2*a/t", Role.SINGULAR),
        ("y = y'^3 + y'", "y = q^3 + q; x = 3*q^2/2 + log(q) + b", Role.GENERAL),
        ("y' = 1", "(y - x)^2 = 0", Role.PARTICULAR),
        ("y'^2 = y^3", "y = 0", Role.PARTICULAR),
        ("y'^3 = y^2", "y = 0", Role.SINGULAR),
        ("x y' = y", "y = c*abs(x)", Role.GENERAL),
        ("unknown u(x, y, z)\nu_x + u_y = u_z", "u = a + b*(x - y) + c*(x - y)^2", Role.PARTICULAR),
        ("y'' = y", "y = c1*exp(x + c2)", Role.PARTICULAR),
        ("y' = y\n  initial y(0) = b", "y = b*exp(x)", Role.PARTICULAR),
        ("y' = y\n  initial y(0) = 1", "y = 2*exp(x)", Role.PARTICULAR),
        ("unknown u(x, y)\nu = x u_x + y u_y + u_x u_y", "u = a*x + b*y + a*b", Role.GENERAL),
        ("unknown u(x, y)\nu = x u_x + y u_y + u_x u_y", "u = -x*y", Role.SINGULAR),
    ],
)
def test_a_solution_is_classified(source, claim, role):
    found = check(source, claim)
    assert (found.holds, found.role, found.verified) == (True, role, Verified.EXACTLY)


@pytest.mark.parametrize(
    ("source", "claim", "words"),
    [
        (CLAIRAUT, "y^2 = 3*a*x", "does not satisfy"),
        (CLAIRAUT, "y = 0", "denominator"),
        ("y' = 1", "(y - x)*(y + x) = 0", "The factor x + y"),
        ("y' = 1", "x = c", "does not determine y"),
        ("y' = 1", "y = x*y'", "derivative y'"),
        ("y' = 1", "y = 1/(x - x)", "no finite value"),
        ("y' = 1", "x = 1; y = 2", "parameter"),
        ("y' = 1", "y = (x + b + c + d + f)^500", "does not satisfy"),
        ("y' = 0", "y = tanh(300*x)", "does not satisfy"),
        ("y' = 0", "y = tanh(3000000*x)", "does not satisfy"),
        ("y' = 0", "y = erf(300*x)", "does not satisfy"),
        ("y' = 1", "y = x^(10^10)", "does not satisfy"),
    ],
)
def test_a_wrong_claim_is_told_why(source, claim, words):
    found = check(source, claim)
    assert found.holds is False
    assert words in found.message


def test_the_residual_is_that_of_the_typed_equation():
    assert text(check("y' = y", "y = c*exp(2*x)").residual) == "c*exp(2*x)"
    assert text(check(CLAIRAUT, "y = c*x").residual) == "-a/c"


def test_branches_are_mentioned():
    assert "where x - 1 >= 0" in check("y' = 1", "y = sqrt((x - 1)^2)").message
    other = check("y' = sqrt(1 + y^2)", "y = -sinh(x)")
    assert other.holds is False and "another branch" in other.message
    assert check("y' = sqrt(1 + y^2)", "y = sinh(x)").message.endswith("verified exactly.")


@pytest.mark.parametrize(
    ("source", "claim", "meets"),
    [
        ("y' = y, y(0) = b", "y = b*exp(x)", True),
        ("y' = y, y(0) = 1", "y = 2*exp(x)", False),
        ("y' = y, y(0) = 1", "log(y) = x", True),
        ("y' = y", "y = exp(x)", None),
    ],
)
def test_a_claim_is_checked_against_the_conditions(source, claim, meets):
    found = check(source, claim)
    assert (found.holds, found.meets_initial) == (True, meets)


def test_a_claim_that_needs_the_value_of_an_integral_is_not_refuted():
    assert check("y' = y", "y = 1 + integral(exp(s), s, 0, x)").holds is None
    assert check("y' = x", "y = 1 + integral(exp(s), s, 0, x)").holds is False


def test_what_cannot_be_differentiated_stays_open():
    assert check("y' = 1", "y = besselj(x, 1)").holds is None


@pytest.mark.parametrize(
    ("source", "clause", "holds", "words"),
    [
        (CLAIRAUT, "y = x t + a/t, y' = t", True, "A proper parametrization of the curve"),
        (CLAIRAUT, "y = x t^2 + a/t^2, y' = t^2", True, "covers the curve 2 times"),
        (CLAIRAUT, "x = s, y = s t + a/t, y' = t", True, "A proper parametrization of the surface"),
        (CLAIRAUT, "x = s^3, y = s^3 t^2 + a/t^2, y' = t^2", True, "6 times"),
        (CLAIRAUT, "y = x t, y' = t", False, "does not lie on the curve"),
        (CLAIRAUT, "y = x + a, y' = 1", False, "does not cover"),
        (CLAIRAUT, "x = s t, y = s^2 t^2 + a/(s t), y' = s t", False, "does not cover"),
        ("y^2 + y'^2 = 1", "y = sin(t), y' = cos(t)", True, "not rational"),
        ("y^2 = 2y'^2 + 1/y'", "y = t, y' = 0", False, "denominator"),
        ("y y'' = y'^2", "y = s, y' = s t, y'' = s t^2", True, "proper"),
        ("unknown u(x, y)\nu u_x + u_y = 0", "u = -t/s, u_x = s, u_y = t", True, "hypersurface"),
    ],
)
def test_parametrizations(source, clause, holds, words):
    found = check_parametrization(problem(f"{source}\n  parametrization {clause}"))
    assert found.holds is holds
    assert words in found.message
