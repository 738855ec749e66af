"""Equations that elliptic functions solve, and their degenerate cases."""

import random
from fractions import Fraction

import mpmath
import pytest

from aode_solver.algebra.numeric import balls
from aode_solver.checking.gate import admit
from aode_solver.equation import polynomial_equation
from aode_solver.problem import Find
from aode_solver.report import Family, Role
from aode_terms.notation import text
from aode_terms.terms import substituted
from tests.solver.support import problem, report, term


def answers(source, role=Role.GENERAL):
    return [s for s in report(source, Find.ALL).solutions if s.role is role]


@pytest.mark.parametrize(
    ("equation", "answer"),
    [
        ("y'^2 = (1 - y^2)(1 - k^2 y^2)", "sn(x + c, k^2)"),
        ("y'^2 = 1 - y^4", "cn(sqrt(2)*x + c, 1/2)"),
        ("y'^2 = 4y^3 - a y - b", "wp(x + c, a, b)"),
        ("y'^3 = (y^2 - 1)^2", "27*wpprime(x + c, 0, -4/729)/2"),
        ("y'^4 = y^3 (y - 1)^2", "256*wp(x + c, 1/64, 0)^2"),
        ("y'^6 = y^5 (y - 1)^3", "-1/(46656*wp(x + c, 0, -1/11664)^3)"),
        ("y'^2 = 1/y + y^2", "sinh(3*x/2 + c)^(2/3)"),
        ("y'' = 6y^2", "wp(x + c1, 0, c2)"),
        ("y'' + y + y^3 = 0", "c1*cn(x*sqrt(c1^2 + 1) + c2, c1^2/(2*c1^2 + 2))"),
        ("y'' + sin(y) = 0", "2*asin(c1*sn(x + c2, c1^2))"),
        ("y'' + y y' = y^3", "wpprime(x + c1, 0, c2)/wp(x + c1, 0, c2)"),
    ],
)
def test_answers_read_as_in_a_book(equation, answer):
    assert [text(s.explicit) for s in answers(equation)] == [answer]


@pytest.mark.parametrize("seed", range(6))
def test_random_quartics_have_real_solutions(seed):
    rng = random.Random(seed)
    powers = (0, 2, 4) if seed % 2 else range(4 + seed % 4 // 2)
    quartic = " + ".join(f"({rng.choice((-3, -2, 1, 5)) if k else 7})*y^{k}" for k in powers)
    (solution,) = answers(f"y'^2 = {quartic}")
    assert solution.method == "elliptic functions"
    with balls.precision():
        assert balls.is_real(balls.Point()(solution.explicit))


@pytest.mark.parametrize(
    ("equation", "force", "start"),
    [
        ("y'' + sin(y) = 0", lambda y: -mpmath.sin(y), (1, 0)),
        ("y'' + sin(y) = 0", lambda y: -mpmath.sin(y), (0, -3)),
        ("y'' + y + y^3 = 0", lambda y: -y - y**3, (1, 1)),
        ("y'' = 1 - y^2", lambda y: 1 - y**2, (0, 1)),
    ],
)
def test_initial_values_agree_with_a_numerical_solution(equation, force, start):
    (solution,) = answers(
        "{}\ninitial y(0) = {}, y'(0) = {}".format(equation, *start), Role.INITIAL
    )
    expected, _ = mpmath.odefun(lambda _, y: [y[1], force(y[0])], 0, start)(0.75)
    with balls.precision():
        value = balls.Point()(substituted(solution.explicit, {"x": Fraction(3, 4)}))
    assert complex(value) == pytest.approx(float(expected))


def test_the_pendulum_from_rest():
    (solution,) = answers("y'' + sin(y) = 0\ninitial y(0) = a, y'(0) = 0", Role.INITIAL)
    assert text(solution.explicit) == "2*asin(sin(a/2)*cn(x, sin(a/2)^2)/dn(x, sin(a/2)^2))"
    assert list(map(text, solution.nonnegative)) == ["pi^2 - a^2"]


def test_an_integral_stays_where_only_it_takes_the_initial_value():
    (solution,) = answers("y'^3 = (y^2 - 1)^2\ninitial y(0) = 0", Role.INITIAL)
    assert solution.has_integral


@pytest.mark.parametrize(
    ("formula", "is_general"), [("wp(x + c1, 0, c2)", True), ("wp(x + c1*c2, 0, c1*c2)", False)]
)
def test_the_gate_counts_constants_in_an_invariant(formula, is_general):
    family = Family(Role.GENERAL, "", term(formula), constants=("c1", "c2"))
    assert bool(admit(polynomial_equation(problem("y'' = 6y^2")), family)) == is_general


@pytest.mark.parametrize(
    "difference",
    [
        "wp(x, 0, 0) - 1/x^2",
        "wpprime(x, 0, 0) + 2/x^3",
        "wp(x, 4/3, -8/27) - 1/3 - 1/sinh(x)^2",
        "wpprime(x, 4/3, 8/27) + 2*cos(x)/sin(x)^3",
    ],
)
def test_weierstrass_functions_degenerate(difference):
    with balls.precision():
        assert balls.is_zero(balls.Point()(term(difference)))
