import random
import subprocess
import sys

import pytest

from aode_solver.algebra.numeric import balls
from aode_solver.api.symbolic import FUNCTION_NAMES, to_sympy
from aode_solver.checking.gate import admit
from aode_solver.equation import assumed_in, polynomial_equation
from aode_solver.family import equation_of
from aode_solver.problem import Problem
from aode_solver.report import Family, Parametric, Role, Verified
from aode_terms.derivatives import Derivatives, derivative
from aode_terms.functions import FUNCTIONS as TABLE
from aode_terms.notation import text
from aode_terms.terms import Relation, Symbol, add, free_names
from aode_terms.unknown import Unknown
from tests.solver.support import problem, term


def admitted(source, answer, role=Role.PARTICULAR):
    """The answer is `f`, `f = 0` or `x(t); y(t)`, and names that start with c are constants."""
    parts = [term(part) for part in answer.removesuffix("= 0").split(";")]
    constants = tuple(sorted(n for n in free_names(add(*parts)) if n.startswith("c")))
    form = {"implicit" if "=" in answer else "explicit": parts[0]}
    if len(parts) == 2:
        form = {"parametric": Parametric("t", *parts)}
    solution = Family(role, "test", constants=constants, **form)
    with assumed_in(asked := problem(source)):
        return admit(polynomial_equation(asked), solution)


def check(source, answer, role=Role.PARTICULAR):
    found = admitted(source, answer, role)
    return found and found.verified


GENERAL = [
    ("(x y' - y)^3 + x^6 y' - 2x^5 y = 0", "c*x*(x + c^2)"),
    ("(x - y)^2 (y'^2 + 1) = (y' + 1)^2", "c + sqrt(1 - (x - c)^2)"),
    ("y' = sqrt(2) y + pi", "c*exp(sqrt(2)*x) - pi/sqrt(2)"),
    ("y'^2 + y^2 = 1", "sin(x)*cos(c) + cos(x)*sin(c)"),
    ("y'^2 = y^3 + y^2", "-2/(1 + cosh(x + c))"),
    ("x y' = a y", "c*x^(a - 1)*x"),
    ("x y' = y + (a + b) (y' - y/x)", "c*x^(a/(a + b))*x^(b/(a + b))"),
    ("6x y' = 5y", "c*sqrt(x)*x^(1/3)"),
    ("y' = y^2 - y^3", "1/(1 + lambertw(c*exp(-x)))"),
    ("y' = 1 + x y - y^2", "x + exp(-x^2/2)/(c + sqrt(pi/2)*erf(x/sqrt(2)))"),
    ("y' = y^2 - x", "-(airyaiprime(x) + c*airybiprime(x))/(airyai(x) + c*airybi(x))"),
    ("x^2 y'' + x y' + (x^2 - n^2) y = 0", "c1*besselj(n, x) + c2*bessely(n, x)"),
    ("x^2 y'' + x y' = (x^2 + 1/9) y", "c1*besseli(1/3, x) + c2*besselk(1/3, x)"),
    ("(5y^4 - 1) y' = 1", "rootof(s^5 - s - x - c, s)"),
    ("y' = x^2 y + 1", "exp(x^3/3)*(c + integral(exp(-x^3/3), x))"),
    ("(3x^2 - 2y^2) y' = 2x y", "c*y^3 + 2*y^2 - x^2 = 0"),
    ("x y' - y = a (x + y y')", "atan(y/x) - a*log(x^2 + y^2)/2 - c = 0"),
    ("y'' = 2y^3", "integral(1/sqrt(y^4 + c1), y) - x - c2 = 0"),
    ("y = y'^3 + y'", "3*t^2/2 + log(t) + c; t^3 + t"),
    ("unknown u(x, y)\nu u_x + u_y = 0", "(x - c1)/(y - c2)"),
    ("unknown u(x, y)\nu^2 (u_x^2 + u_y^2 + 1) = 1", "(x - c1)^2 + (y - c2)^2 + u^2 - 1 = 0"),
]


@pytest.mark.parametrize(("source", "answer"), GENERAL)
def test_general_solutions_are_proved_exactly(source, answer):
    assert check(source, answer, Role.GENERAL) is Verified.EXACTLY


@pytest.mark.parametrize(("source", "answer"), GENERAL)
@pytest.mark.parametrize("error", ["{}^3/1000", "{}^3/10^200", "exp(-300*({} + 1))"])
def test_any_error_is_caught(source, answer, error):
    error = error.format("t" if ";" in answer else "x")
    assert check(source, f"{error} + {answer}") is None


def test_an_identity_that_the_field_lacks_is_checked_numerically():
    assert check("y' = 1", "exp(y) + y - exp(x) - x = 0") is Verified.NUMERICALLY


@pytest.mark.parametrize(
    ("source", "answer", "nonnegative"),
    [
        ("y' = sqrt(y)", "(x + c)^2/4", ["c + x"]),
        ("y' = -sqrt(y)", "(x + c)^2/4", ["-c - x"]),
        ("y' = sqrt(1 - y^2)", "sin(x + c)", ["cos(c + x)"]),
        ("y' = 1", "sqrt((x - 1)^2)", ["x - 1"]),
        ("y' = abs(y)", "c*exp(x)", ["c"]),
        ("y = x y' + sqrt(1 + y'^2)", "x^2 + y^2 - 1 = 0", ["y"]),
        ("y' = sqrt(y) + 1", "2*t - 2*log(t) + c; (t - 1)^2", ["t - 1"]),
        ("y' = sqrt(a^2) y", "c*exp(a*x)", ["a"]),
        ("assume a > 0\ny' = sqrt(a^2) y", "c*exp(a*x)", []),
        ("y' = 3 y^(2/3)", "(x + c)^3", []),
        ("y' = sqrt(1 + y^2)", "sinh(x + c)", []),
        ("y' = (y - 1)/(1 + sqrt(y))", "1", []),
    ],
)
def test_an_answer_says_where_it_holds(source, answer, nonnegative):
    found = admitted(source, answer)
    assert (found.verified, list(map(text, found.nonnegative))) == (Verified.EXACTLY, nonnegative)


def test_a_relation_between_two_integrals_needs_no_constant():
    answer = "integral(1/sqrt(y^3 + 1), y) - integral(1/sqrt(x^3 + 1), x) = 0"
    assert check("(x^3 + 1) y'^2 = y^3 + 1", answer) is Verified.EXACTLY


@pytest.mark.parametrize(
    ("source", "answer"),
    [
        ("y'/y = 1", "0"),
        ("y = x y' + a/y'", "0"),
        ("(y'^2 - 1)/(y' - 1) = 2", "x"),
        ("y' = 0", "1/(sin(x)^2 + cos(x)^2 - 1)"),
        ("y' = 0", "log(0)"),
        ("y' = 1", "x - c = 0"),
        ("y' = 1", "y - y = 0"),
        ("y' = 1", "(y - x - c)*(y + x) = 0"),
        ("y' = 1", "y^3 - x*y^2 - c*y^2 = 0"),
        ("y' = 1", "(y - x)^2 = 0"),
        ("y' = 1", "sqrt(y)*(y - x - c) = 0"),
        ("y' = sqrt(2)", "y^2 - 2*x^2 = 0"),
        ("y' = sqrt(y) + 1", "1"),
        ("y' = sqrt(x)", "-2*x^(3/2)/3"),
        ("sqrt(1 - x^2) y' = sqrt(1 - y^2)", "-x"),
        ("y' = -sqrt(1 + y^2)", "y - sinh(x + c) = 0"),
        ("y' = sqrt(1 + y^2)", "-log(t + sqrt(1 + t^2)); t"),
        ("y'' = sqrt(1 + y'^2)", "c1 - cosh(x + c2)"),
        ("y' = 1", "x + b"),
        ("y' = y", "y"),
        ("y' = c", "c*x"),
        ("y' = 0", "c; 1"),
        ("y' = 2", "rootof(s^2 - 4, s)*x"),
    ],
)
def test_unsound_answers_are_refused(source, answer):
    assert check(source, answer) is None


@pytest.mark.parametrize(
    ("source", "answer"),
    [
        ("y' = 1", "x"),
        ("y' = 1", "x + sin(c)^2 + cos(c)^2"),
        ("y' = 1", "(c - 1)*(y - x) = 0"),
        ("y' = 1", "t + c; t + c"),
        ("y'' = 0", "c1*c2*x"),
        ("y'' = y", "c1*exp(x + c2)"),
        ("y'' = 0", "y - x - c1 - c2 = 0"),
        ("unknown u(x, y)\nu_x = u_y", "x + y + c1 + c2"),
    ],
)
def test_a_general_solution_needs_independent_constants(source, answer):
    assert check(source, answer)
    assert check(source, answer, Role.GENERAL) is None


def test_a_huge_answer_is_not_expanded():
    power = "(x + c1 + c2 + c3 + c4)"
    assert check("y'^2 = 4y", f"{power}^402/({power}^2)^200") is Verified.NUMERICALLY


@pytest.mark.parametrize("seed", range(8))
def test_planted_families_hold_and_their_neighbours_do_not(seed):
    draw = random.Random(seed)

    def polynomial():
        return " + ".join(f"{draw.randint(1, 9)}*x^{i}*c^{j}" for i in range(3) for j in range(3))

    family, unknown = f"({polynomial()})/({polynomial()})", Unknown("y", ("x",))
    planted = equation_of(unknown, Relation(Symbol("y"), term(family)), ["c"])
    equation = polynomial_equation(Problem(unknown, planted))
    for answer, expected in ((family, True), (family.replace("x^2", "x^3", 1), False)):
        solution = Family(Role.GENERAL, "test", explicit=term(answer), constants=("c",))
        assert (admit(equation, solution) is not None) == expected


@pytest.mark.parametrize(
    "function", sorted(n for n in FUNCTION_NAMES.values() if TABLE[n].reserved and n != "rootof")
)
def test_derivatives_agree_with_sympy(function):
    f = term(f"{function}({'1/3, ' * function.startswith('bessel')}x^2 - 2 + I*x/3)")
    expected = to_sympy(f).diff("x").subs("x", 0.75)
    with balls.precision():
        found = balls.Point(0, {"x": balls.Point()(term("3/4"))})(derivative(f, "x"))
    assert complex(found) == pytest.approx(complex(expected))


def test_high_derivatives_stay_small():
    f, derive = term("exp(a*x)*cos(b*x)"), Derivatives()
    for _ in range(20):
        f = derive(f, "x")
    assert len(f.terms) == 21


def test_checking_loads_no_sympy():
    code = "import sys, aode_solver.checking, aode_solver.initial; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
