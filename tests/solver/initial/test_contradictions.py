import pytest

from aode_solver.algebra.field import variable
from aode_solver.algebra.numeric import balls
from aode_solver.equation import polynomial_equation
from aode_solver.functions import literal
from aode_solver.initial.contradictions import contradiction
from aode_solver.initial.regularity import is_analytic_between, is_nonzero
from aode_solver.initial.start import Given
from aode_solver.problem import Find
from aode_solver.report import Family, Role, Verdict
from tests.solver.support import problem, report, term


def reason(source, general=None):
    known = [Family(Role.GENERAL, "", term(general), constants=("c1", "c2"))] if general else []
    with balls.precision():
        return contradiction(Given(polynomial_equation(problem(source))), known)


@pytest.mark.parametrize(
    "source",
    [
        "y'' = -1/y, y(0) = 0, y(1) = 0",
        "y'' = y^(3/2)/sqrt(x), y(0) = 1, y(1) = 0",
        "y' = 1/y, y(0) = 0",
        "sqrt(x) y' = 1 + y^3, y(0) = 0",
        "x y'' = 1, y(0) = 0",
        "x y'' + y' = 1, y(0) = 5",
        # It is solved by 1 + x, and its middle coefficient is too singular for the proof.
        "x^3 y'' + y' = 1, y(0) = 1",
        "x y' = 1/log(x)^2, y(0) = 0",
        "x y' = y (sin(1)^2 + cos(1)^2 - 1), y(0) = 1",
        "x y' = y (abs(a - 100) + 100 - a), y(0) = 1",
        "y' = heaviside(x), y(0) = 0, y'(0) = 1",
    ],
)
def test_a_singular_end_is_no_proof(source):
    assert reason(source) is None


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("y' = y, y(0) = 1, y'(0) = 2", "contradict the equation at x = 0"),
        ("y' = y, y(1) = 1, y(2/2 + log(1)) = 2", "two values"),
        ("x y' = y, y(0) = 1", "does not let y tend"),
        ("x^2 y' = y^3 + x, y(0) = 1", "does not let y tend"),
        ("x^2 y'' + x y' + (x^2 - 1) y = 0, y(0) = 1", "does not let y tend"),
        ("x y'' + 2y' + x y^3 = 0, y(0) = 1, y'(0) = 1", "does not let y' tend"),
        ("sin(x) y' = y, y(0) = a", "for generic parameters"),
    ],
)
def test_a_contradiction_at_a_point(source, words):
    assert words in reason(source)


@pytest.mark.parametrize(
    "source",
    [
        "y'' + y = 0, y(0) = 0, y(pi) = 1",
        "y'' = 3x, y'(0) = 1, y'(2) = 4",
        "y'' + pi^2 y = x, y(0) = 0, y(1) = 0",
        "x^2 y'' + x y' + y = 0, y(1) = 0, y(exp(pi)) = 1",
        "y'' + w^2 y = 0, y(0) = 0, y(pi/w) = 1",
    ],
)
def test_inconsistent_linear_conditions_have_no_solution_and_no_series(source):
    found = report(source, Find.ALL)
    assert [f.verdict for f in found.findings if f.question == "initial"] == [Verdict.NONE]
    assert not found.series and not any(s.fitted for s in found.solutions)


@pytest.mark.parametrize(
    ("source", "general"),
    [
        ("y'' + y = 0, y(0) = 0, y(pi + 10^(-200)) = 1", "c1*cos(x) + c2*sin(x)"),
        ("y'' + y = 0, y(0) = 1, y(pi) = -1", "c1*cos(x) + c2*sin(x)"),
        ("y'' + y = 0, y(0) = 0, y(1) = 1", "c1*sin(x) + c2*sin(x)*0"),
        ("y'' + y = 0, y(0) = 1, y(1) = 1", "c1*sin(x) + 2*c2*sin(x)"),
        # Solutions of either side can be joined at the singular point, as abs(x)^3 is.
        ("x y'' = 2y', y(-1) = 1, y(0) = 0, y(1) = 1", "c1 + c2*x^3"),
    ],
)
def test_a_general_solution_proves_nothing_without_its_hypotheses(source, general):
    assert reason(source, general) is None


@pytest.mark.parametrize(
    ("formula", "is_analytic"),
    [
        ("1/(x^2 - x + 1)", True),
        ("log(x + 1)*tan(x/2)", True),
        ("tan(x)", False),
        ("1/(x - 1)^2", False),
        ("abs(x - 1/3)", False),
        ("exp(sqrt(x))", False),
        ("1/(x - a)", False),
    ],
)
def test_analytic_from_0_to_2(formula, is_analytic):
    with balls.precision():
        ends = [literal(0), literal(2)]
        assert is_analytic_between(literal(term(formula)), variable("x"), ends) is is_analytic


def test_what_vanishes_for_one_sign_is_not_generically_nonzero():
    with balls.precision():
        assert not is_nonzero(literal(term("sqrt(a^2) + a")))
        assert is_nonzero(literal(term("sin(a) + a")))


def test_a_condition_without_a_value_is_undecided():
    found = report("y' = y^3 + x, y(0) = 1/sin(pi)", Find.STRONG, order=4)
    assert [(f.question, f.verdict) for f in found.findings] == [("initial", Verdict.UNDECIDED)]
