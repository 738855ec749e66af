"""The families are given here, so that these tests do not depend on how the solver writes them."""

import random

import pytest

from aode_solver.algebra.numeric import balls
from aode_solver.equation import polynomial_equation
from aode_solver.initial.fitted_answers import fitted
from aode_solver.problem import Find
from aode_solver.report import Family, Finding, Parametric, Role, Verdict
from aode_terms.notation import relation_text, text
from aode_terms.terms import add, free_names, subtract
from tests.solver.support import problem, report, term


def solution(answer):
    """`f`, `f = 0` or `x(t); y(t)`, in which names that start with c are constants."""
    parts = [term(part) for part in answer.removesuffix("= 0").split(";")]
    constants = tuple(sorted(n for n in free_names(add(*parts)) if n.startswith("c")))
    form = {"implicit" if "=" in answer else "explicit": parts[0]}
    if len(parts) == 2:
        form = {"parametric": Parametric("t", *parts)}
    return Family(Role.GENERAL if constants else Role.SINGULAR, "", constants=constants, **form)


def fit(source, *known):
    equation, *conditions = source.split(",")
    text = "\n  initial ".join([equation, *conditions])
    return list(fitted(polynomial_equation(problem(text)), [solution(k) for k in known]))


def agree(found, expected):
    near = balls.Point(0, {"x": balls.Point()(term("1/20"))})
    return balls.is_zero(near(subtract(found, term(expected))))


@pytest.mark.parametrize(
    ("source", "known", "expected"),
    [
        ("y' = y (1 - y), y(0) = 1/10", ["1/(c*exp(-x) + 1)"], ["1/(1 + 9*exp(-x))"]),
        ("y' = y (1 - y), y(0) = b", ["1/(c*exp(-x) + 1)"], ["b/(b + (1 - b)*exp(-x))"]),
        ("y' = y (1 - y), y(0) = 0", ["1/(c*exp(-x) + 1)"], ["0"]),
        ("y' = 1 + (y - x)^2, y(0) = 0", ["x - 1/(x + c)"], ["x"]),
        ("y'^2 = 4y, y(0) = 1", ["(x + c)^2", "0"], ["(x + 1)^2", "(x - 1)^2"]),
        ("y'^2 = 4y, y(0) = 0", ["(x + c)^2", "0"], ["0", "x^2"]),
        ("y'^2 = 4y, y(0) = 1, y'(0) = -2", ["(x + c)^2", "0"], ["(x - 1)^2"]),
        ("y'^2 + y^2 = 1, y(0) = 0", ["sin(x + c)"], ["sin(x)", "-sin(x)"]),
        ("y = x y' + y'^2, y(0) = 2", ["c*x + c^2"], ["2 + sqrt(2)*x", "2 - sqrt(2)*x"]),
        ("y'^2 = 2, y(0) = 0", ["sqrt(2)*x + c"], ["sqrt(2)*x", "-sqrt(2)*x"]),
        ("y y' = 1, y(0) = -2", ["sqrt(2*x + c)"], ["-sqrt(2*x + 4)"]),
        ("y y' = -x, y(3) = -4", ["x^2 + y^2 - c = 0"], ["-sqrt(25 - x^2)"]),
        ("y^2 y' = 1, y(0) = -1", ["(3*x + c)^(1/3)"], ["(3*x - 1)^(1/3)"]),
        (
            "y' = y^3 - y, y(-3) = -1/2",
            ["sqrt(1/(c*exp(2*x) + 1))"],
            ["-(3*exp(2*x + 6) + 1)^(-1/2)"],
        ),
        (
            "y' = y^(1/3), y(0) = 0",
            ["sqrt((2*x - c)^3/27)"],
            ["0", "sqrt(8*x^3/27)", "-sqrt(8*x^3/27)"],
        ),
        ("y y' = x, y(1) = 1", ["y^2 - x^2 - c = 0"], ["x"]),
        ("x y' + y = 2x, y(0) = 0", ["x + c/x"], ["x"]),
        ("y' = 1 + y^2, y(0) = 1", ["atan(y) - x - c = 0"], ["tan(x + pi/4)"]),
        (
            "(x^2 - 1) y' + x y = 1, y(0) = 0",
            ["(c - asin(x))/sqrt(1 - x^2)"],
            ["-asin(x)/sqrt(1 - x^2)"],
        ),
        (
            "y' = y^2 - y^3, y(0) = 1/10",
            ["1/(1 + lambertw(c*exp(-x)))"],
            ["1/(1 + lambertw(9*exp(9 - x)))"],
        ),
        ("y' = sqrt(1 + y^2), y(0) = 0", ["sinh(x + c)"], ["sinh(x)"]),
        ("y'^2 = 4y, y(0) = 4", ["t + c; t^2"], ["(x + 2)^2", "(x - 2)^2"]),
        ("y'' + y = 0, y(0) = 1, y'(0) = 2", ["c1*sin(x + c2)"], ["cos(x) + 2*sin(x)"]),
        ("y'' = y, y(0) = 0, y(1) = 1", ["c1*exp(x) + c2*exp(-x)"], ["sinh(x)/sinh(1)"]),
        ("y y'' + y'^2 = 0, y(0) = -1, y'(0) = 1", ["y^2 + c1*x + c2 = 0"], ["-sqrt(1 - 2*x)"]),
        (
            "x y'' + y' + x y = 0, y(0) = 1, y'(0) = 0",
            ["c1*besselj(0, x) + c2*bessely(0, x)"],
            ["besselj(0, x)"],
        ),
    ],
)
def test_every_solution_through_the_point_is_found_once(source, known, expected):
    found = fit(source, *known)
    assert all(s.role is Role.INITIAL and s.verified and not s.constants for s in found)
    with balls.precision():
        matches = [[agree(s.explicit, e) for s in found].count(True) for e in expected]
    assert (len(found), matches) == (len(expected), [1] * len(expected))


@pytest.mark.parametrize(
    ("source", "family", "expected"),
    [
        ("x y' = 1, y(-1) = 2", "log(x) + c", "log(-x) + 2"),
        ("2x y' = y, y(-1) = 2", "c*sqrt(x)", "2*sqrt(-x)"),
        ("y' = y, y(1) = 3", "c*exp(x)", "3*exp(x - 1)"),
        ("y'' = 2y y', y(0) = 0, y'(0) = -1", "c1*tan(c1*x + c2)", "-tanh(x)"),
        ("y'' + y = 0, y(0) = 1, y'(0) = 0", "c1*sin(x + c2)", "cos(x)"),
    ],
)
def test_real_problems_get_real_forms(source, family, expected):
    assert [text(s.explicit) for s in fit(source, family)] == [expected]


def test_only_the_factor_through_the_point_is_kept():
    (found,) = fit("(3y^2 - x^2) y' = 2x y, y(1) = 1", "y^3 - x^2*y - c = 0")
    assert text(found.explicit) == "x"


def test_the_other_branch_of_lambert_w_is_given_explicitly():
    (found,) = fit("y' = y^2 - y^3, y(0) = -1", "1/(1 + lambertw(c*exp(-x)))")
    assert found.role is Role.INITIAL
    assert text(found.explicit) == "1/(lambertw(-2*exp(-x - 2), -1) + 1)"


def test_a_formula_must_hold_at_the_point_and_not_only_for_positive_x():
    (found,) = fit("y' = 1, y(-3) = 0", "sqrt(x^2) + c")
    assert (text(found.explicit), list(map(text, found.nonnegative))) == ("3 - sqrt(x^2)", ["-x"])


def test_constants_that_the_conditions_leave_free_stay():
    (found,) = fit("y'' + y = 0, y(0) = 1", "c1*cos(x) + c2*sin(x)")
    assert (found.constants, found.role, found.fitted) == (("c2",), Role.PARTICULAR, True)
    assert ("c",) in [s.constants for s in fit("x y' = y, y(0) = 0", "c*x")]


@pytest.mark.parametrize(
    ("source", "family", "expected"),
    [
        ("y y' = 1, y(0) = b", "sqrt(2*x + c)", "b*sqrt(1 + 2*x/b^2)"),
        ("y'' = 1/(L - x)^2, y(0) = 0, y'(0) = 0", "c1*x + c2 - log(x - L)", "-log(1 - x/L) - x/L"),
    ],
)
def test_a_symbolic_value_may_have_either_sign(source, family, expected):
    (found,) = fit(source, family)
    assert not found.nonnegative
    with balls.precision():
        for seed in range(-4, 2):
            near = balls.Point(seed, {"x": balls.Point()(term("1/1000"))})
            assert balls.is_zero(near(subtract(found.explicit, term(expected))))


@pytest.mark.parametrize(
    ("source", "family", "expected"),
    [
        ("y'' + y = 0, y(1) = 1, y'(1) = 0", "c1*cos(x) + c2*sin(x)", "cos(x - 1)"),
        (
            "y'' = a y, y(0) = 1, y'(0) = 0",
            "c1*exp(sqrt(a)*x) + c2*exp(-sqrt(a)*x)",
            "cosh(sqrt(a)*x)",
        ),
        ("x y'' + 2y' + x y = 0, y(0) = 1", "(c1*cos(x) + c2*sin(x))/x", "sin(x)/x"),
        (
            "y' = x^2 + y^2, y(0) = 0",
            "x*(besselj(3/4, x^2/2) - c*besselj(-3/4, x^2/2))"
            "/(besselj(-1/4, x^2/2) + c*besselj(1/4, x^2/2))",
            "x*besselj(3/4, x^2/2)/besselj(-1/4, x^2/2)",
        ),
    ],
)
def test_the_form_of_a_book_also_at_a_singular_point(source, family, expected):
    assert [(s.role, text(s.explicit)) for s in fit(source, family)] == [(Role.INITIAL, expected)]


def test_an_integral_gets_its_limits():
    (found,) = fit("y' = x^2 y + 1, y(2) = 1", "exp(x^3/3)*(c + integral(exp(-x^3/3), x))")
    assert found.role is Role.INITIAL and ", s, 2, x)" in text(found.explicit)


def test_an_integral_that_diverges_at_the_point_is_no_answer():
    (finding,) = fit("x y' = exp(x^3), y(0) = 0", "c + integral(exp(x^3)/x, x)")
    assert isinstance(finding, Finding)


def test_a_parametric_member_states_its_parameter():
    first, finding = fit("y = y'^5 + y', y(0) = 2", "5*t^4/4 + log(t) + c; t^5 + t")
    assert first.role is Role.PARTICULAR and finding.verdict is Verdict.FOUND
    assert "t = 1" in first.notes[-1] and "t = 1" in finding.text


def test_both_halves_are_given_at_a_turning_point():
    found = report("y'' = -1/y^2, y(0) = 1, y'(0) = 0", Find.ALL).solutions
    (relation,) = [s.implicit for s in found if s.role is Role.INITIAL]
    with balls.precision():
        for sign in "+-":
            place = {"x": f"{sign}(1/2 + pi/4)/sqrt(2)".lstrip("+"), "y": "1/2"}
            point = balls.Point(0, {name: balls.Point()(term(v)) for name, v in place.items()})
            assert balls.is_zero(point(relation))


@pytest.mark.parametrize(
    ("source", "eigenvalue", "mode", "nonzero"),
    [
        ("y'' + n^2 y = 0, y(0) = 0, y(1) = 0", "n = k*pi", "sin(k*pi*x)", "sin(n)"),
        ("y'' + a y = 0, y'(0) = 0, y'(L) = 0", "a = k^2*pi^2/L^2", "cos(k*pi*x/L)", "a"),
    ],
)
def test_eigenvalues_are_a_special_case(source, eigenvalue, mode, nonzero):
    found = report(source, Find.ALL)
    case = found.special_cases[0]
    assert [s.explicit for s in found.solutions if s.role is Role.INITIAL] == [0]
    assert list(map(relation_text, case.conditions)) == [eigenvalue]
    assert text(case.solutions[0].explicit).endswith(mode)
    assert nonzero in map(text, found.nonzero)


@pytest.mark.parametrize(
    ("source", "known", "verdict"),
    [
        ("x y' = y, y(0) = 1", ["c*x"], Verdict.NONE),
        ("y' = y, y(0) = 1, y'(0) = 2", ["c*exp(x)"], Verdict.NONE),
        ("y' = x^2 + y^2 - 1, y(0) = 1", [], Verdict.UNDECIDED),
        ("y'' + y = 0, y(0) = 0, y(pi) = 1", ["c1*cos(x) + c2*sin(x)"], Verdict.NONE),
    ],
)
def test_a_failure_is_a_finding(source, known, verdict):
    (finding,) = fit(source, *known)
    assert isinstance(finding, Finding)
    assert finding.verdict is verdict


@pytest.mark.parametrize("seed", range(6))
def test_a_planted_member_is_among_those_found(seed):
    draw = random.Random(seed)
    c, x0 = draw.randint(-9, 9), draw.randint(1, 5)
    source = f"y = x y' + y'^3\n  initial y({x0}) = {c * x0 + c**3}"
    found = [s for s in report(source, Find.STRONG).solutions if s.role is Role.INITIAL]
    with balls.precision():
        assert any(agree(s.explicit, f"({c})*x + ({c})^3") for s in found)


def test_a_formula_for_one_side_of_the_point_says_so():
    found = fit("y' = |x| y, y(0) = 1", "c*exp(x^2/2)", "c*exp(-x^2/2)")
    assert sorted(text(c) for s in found for c in s.nonnegative) == ["-x", "x"]


def test_a_root_of_high_index_does_not_hold_up_the_fitting():
    found = report("y' = -0.035 y/(x - 1/3) + 0.5, y(1) = 1", Find.ALL)
    assert any(s.role is Role.INITIAL for s in found.solutions)
