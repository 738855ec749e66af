import math

import pytest

from aode_solver.algebra.numeric import balls
from aode_solver.checking.clauses.solutions import check_solution
from aode_solver.checking.gate import admit, followed
from aode_solver.checking.intervals.endings import Cause
from aode_solver.checking.intervals.extent import Extent
from aode_solver.checking.intervals.witness import Witness
from aode_solver.checking.vanishing import Outcome, State
from aode_solver.equation import assumed_in, polynomial_equation
from aode_solver.report import Family, Role
from aode_terms.notation import text
from aode_terms.terms import Relation, Symbol
from tests.solver.support import problem, term


def proposal(formula, **more):
    form = "implicit" if formula.endswith("= 0") else "explicit"
    return Family(Role.INITIAL, "", **{form: term(formula.removesuffix("= 0"))}, **more)


def follow(source, formula, **more):
    with assumed_in(posed := problem(source)):
        equation = polynomial_equation(posed)
        near = admit(equation, proposal(formula, **more))
        assert (near.interval.low, near.interval.high) == (None, None)
        return followed(equation, near)


def ends(solution):
    found = solution.interval.low, solution.interval.high
    return [e if e is None else f"{e:.6g}" if isinstance(e, float) else text(e) for e in found]


@pytest.mark.parametrize(
    ("source", "formula", "low", "high"),
    [
        ("y' = 2x y^2, y(0) = 1/4", "1/(4 - x^2)", "-2", "2"),
        ("y' = 4 + y^2, y(0) = 2", "2*tan(2*x + pi/4)", "-3*pi/8", "pi/8"),
        ("y' = 2 exp(x + y), y(0) = 0", "-log(3 - 2*exp(x))", "-inf", "log(3/2)"),
        ("y' = y^2, y(0) = 1/10^9", "1/(10^9 - x)", "-inf", "1000000000"),
        ("y' = (3x^2 + 2)/(2y - 4), y(0) = -1", "2 - sqrt(x^3 + 2*x + 9)", "-1.7625", "inf"),
        ("y'' = -y', y(0) = 0, y'(1000) = 1", "exp(1000) - exp(1000 - x)", "-inf", "inf"),
        ("y' = 1 - y^2, y(0) = 0", "tanh(x)", "-inf", "inf"),
        # The equation ends where the formula does not.
        ("y' + y tan(x) = 0, y(0) = 1", "cos(x)", "-pi/2", "pi/2"),
        ("y' = sqrt(x), y(1) = 0", "2*x^(3/2)/3 - 2/3", "0", "inf"),
        ("y' = x^(1/3), y(1) = 0", "3*x^(4/3)/4 - 3/4", "-inf", "inf"),
        ("x y' = x, y(1) = 0", "x - 1", "-inf", "inf"),
        ("x y'' + 2y' + x y = 0, y(0) = 1", "sin(x)/x", "-inf", "inf"),
        ("y' = 1/(2y), y(0) = 0", "sqrt(x)", "0", "inf"),
        ("y' = dirac(x), y(0) = 0", "heaviside(x)", "-inf", "inf"),
        ("y' = heaviside(x - 1) y^2, y(0) = 1", "1/(1 + (1 - x)*heaviside(x - 1))", "-inf", "2"),
        ("y' = y^2 + 2x y, y(0) = 1", "2*exp(x^2)/(2 - sqrt(pi)*erfi(x))", "-inf", "0.795172"),
        (
            "y' = x^2 + y^2, y(0) = 0",
            "x*besselj(3/4, x^2/2)/besselj(-1/4, x^2/2)",
            "-2.00315",
            "2.00315",
        ),
        ("y'' = 6y^2, y(1) = wp(1, 0, 4), y'(1) = wpprime(1, 0, 4)", "wp(x, 0, 4)", "0", "2.42865"),
        ("y' = 2x/(3y^2 - 12), y(0) = 0", "y^3 - 12*y - x^2 = 0", "-4", "4"),
        ("y' = x/(2 + cos(y)), y(0) = 0", "2*sin(y) + 4*y - x^2 = 0", "-inf", "inf"),
        ("y' = y/(3 + y), y(0) = -4", "y + 4 + 3*log(-y/4) - x = 0", "-inf", "3*log(3/4) + 1"),
        (
            "y' = sqrt(y^5 + 1), y(0) = 0",
            "integral(1/sqrt(s^5 + 1), s, 0, y) - x = 0",
            "-1.25373",
            "1.5497",
        ),
        ("y' = k y/x, y(1) = a", "a*x^k", "0", "inf"),
        ("y' = y^2, y(0) = a", "a/(1 - a*x)", None, None),
        ("assume a < 0\ny' = y^2, y(0) = a", "a/(1 - a*x)", "1/a", "inf"),
        ("assume 0 < p < 1\ny' = y - y^2, y(0) = p", "p/(p + (1 - p)*exp(-x))", "-inf", "inf"),
        ("assume p > 0\ny' = y - y^2, y(0) = p", "p/(p + (1 - p)*exp(-x))", None, None),
        (
            "assume a > 0, b > 0\ny' = (a - x)/y, y(0) = b",
            "sqrt(2*a*x - x^2 + b^2)",
            "a - sqrt(a^2 + b^2)",
            "a + sqrt(a^2 + b^2)",
        ),
        ("y' = cos(x) sqrt(y), y(0) = 0.2501", "(sin(x) + sqrt(2501)/50)^2/4", "-inf", "inf"),
        # The start may lie between the zeros of the denominator, or beyond both.
        (
            "assume a > 0, b > 0\ny' = 2(x - a) y^2, y(1) = 1/(2a + b - 1)",
            "1/(2*a*x - x^2 + b)",
            None,
            None,
        ),
        ("y' = I y^2, y(0) = 1", "I/(x + I)", None, None),
    ],
)
def test_the_interval_is_the_largest_that_is_proved(source, formula, low, high):
    assert ends(follow(source, formula).solution) == [low, high]


@pytest.mark.parametrize(
    ("source", "formula", "high", "cause"),
    [
        ("y' = 1 + sin(y), y(0) = 0", "-2*atan(x/(x - 2))", "2", Cause.FORMULA),
        ("y' = 3/(5 + 4 cos(x)), y(0) = 0", "2*atan(tan(x/2)/3)", "pi", Cause.FORMULA),
        ("y' = abs(x - 50), y(0) = 0", "50*x - x^2/2", "50", Cause.FORMULA),
        ("y' = (x + y)/(x - y), y(-1) = 0", "2*atan(y/x) - log(x^2 + y^2) = 0", "0", Cause.FORMULA),
        ("y' = sqrt(1 - y^2), y(0) = 0", "sin(x)", "pi/2", Cause.RESTS),
        ("y' = 3 y^(2/3), y(-1) = -1", "x^3", "0", Cause.BRANCHES),
        ("x y' = 2y, y(-1) = 1", "x^2", "0", Cause.BRANCHES),
        # It could stay at 0, but it could also go on rising.
        ("y' = sqrt(abs(y)), y(0) = -1", "-(x - 2)^2/4", "2", Cause.TOUCHES),
        (
            "y' = -sqrt(y)/(1 + y), y(0) = 1",
            "2*sqrt(y)*(y + 3) + 3*x - 8 = 0",
            "8/3",
            Cause.TOUCHES,
        ),
        ("y' = sqrt(1 - y^4), y(0) = 0", "sn(x, 2)/cn(x, 2)", "1.31103", Cause.TOUCHES),
        ("y' = -x/y, y(0) = 1", "x^2 + y^2 - 1 = 0", "1", Cause.SINGULAR),
        ("y' = 1/(2 - 3y^2), y(0) = 0", "2*y - y^3 - x = 0", "4*sqrt(6)/9", Cause.SINGULAR),
        (
            "y' = x^2 + y^2, y(0) = 0",
            "x*besselj(3/4, x^2/2)/besselj(-1/4, x^2/2)",
            "2.00315",
            Cause.SINGULAR,
        ),
        ("exp(y') = -x, y(-1) = 0", "x*log(-x) - x - 1", "0", Cause.SINGULAR),
        (
            "y'' = -y^5, y(0) = 0, y'(0) = 1",
            "sqrt(3)*integral(1/sqrt(3 - s^6), s, 0, y) - x = 0",
            "1.45833",
            Cause.FORMULA,
        ),
        ("y' = -sqrt(-x), y(-1) = 2/3", "2*(-x)^(3/2)/3", "0", Cause.SINGULAR),
        ("x y' = 1, y(-1) = 0", "log(-x)", "0", Cause.SINGULAR),
    ],
)
def test_each_end_has_its_cause(source, formula, high, cause):
    solution, extent = follow(source, formula)
    assert (ends(solution)[1], extent.legs[1].ending.cause) == (high, cause)


def test_who_reads_no_interval_still_gets_a_condition():
    solution, _ = follow("y' = 1 + sin(y), y(0) = 0", "-2*atan(x/(x - 2))")
    assert list(map(text, solution.nonnegative)) == ["2 - x"]


@pytest.mark.parametrize(
    ("source", "formula", "is_joined"),
    [
        ("y'' = abs(x), y(-1) = 0, y(1) = 0", "x/6 - x^3/6", False),
        ("y'' = abs(x), y(-1) = 0, y(1) = 0", "(abs(x)^3 - 1)/6", True),
        ("y' = y^2, y(0) = 1, y(2) = -1", "1/(1 - x)", False),
        ("y' = -x/y, y(3) = 4, y(4) = 3", "x^2 + y^2 - 25 = 0", True),
        ("y' = -x/y, y(3) = 4, y(4) = -3", "x^2 + y^2 - 25 = 0", False),
        ("y' = -x/y, y(0) = 5a, y(3a) = -4a", "x^2 + y^2 - 25*a^2 = 0", False),
        ("y' = 1/(3y^2 - 3), y(0) = 0, y(2) = -1", "y^3 - 3*y - x = 0", True),
        ("y' = 1/(3y^2 - 3), y(0) = 0, y(2) = 2", "y^3 - 3*y - x = 0", False),
        ("y y'' + y'^2 = 0, y(0) = 1, y(1) = -2", "y^2 - 3*x - 1 = 0", False),
        ("x^2 y'' = 2y, y(-1) = 1, y(1) = 1", "x^2", True),
        ("x^2 y'' = 2y, y(-1) = -1, y(1) = 1", "1/x", False),
        ("y' = 3/(5 + 4 cos(x)), y(0) = 0, y(2 pi) = 0", "2*atan(tan(x/2)/3)", False),
    ],
)
def test_conditions_at_two_points_need_one_solution_between_them(source, formula, is_joined):
    assert bool(admit(polynomial_equation(problem(source)), proposal(formula))) is is_joined


@pytest.mark.parametrize(
    ("beyond", "high"),
    [
        ("x^2/2 - x + 1", "inf"),
        ("x^2/2 - x + 1 + 1/10^40", "1"),
        ("x^2/2 - x + 2", "1"),
        ("1/2", "1"),
    ],
)
def test_a_further_piece_must_join_and_solve_the_equation(beyond, high):
    formula = f"(x - x^2/2)*heaviside(1 - x) + ({beyond})*heaviside(x - 1)"
    solution, _ = follow("y' = abs(x - 1), y(0) = 0", formula, by_cases=True)
    assert ends(solution) == ["-inf", high]


def test_a_rest_ends_where_the_solution_could_leave_again():
    formula = "(2*sin(x) + 1)^2*heaviside(7*pi/6 - x)/16"
    solution, _ = follow("y' = cos(x) sqrt(y), y(0) = 1/16", formula, by_cases=True)
    assert ends(solution) == ["-pi/6", "3*pi/2"]


@pytest.mark.parametrize(
    ("source", "formula", "end", "objects"),
    [
        ("y' = 3/(5 + 4 cos(x)), y(0) = 0", "2*atan(tan(x/2)/3)", 3, False),
        ("y' = 3/(5 + 4 cos(x)), y(0) = 0", "2*atan(tan(x/2)/3)", 10, True),
        ("y' = y^2, y(0) = 1", "1/(1 - x)", math.nextafter(1, 0), False),
        ("y' = y, y(0) = 1", "exp(1001*x/1000)", 10, True),
        # The equation amplifies each rounding error, which is no fault of the formula.
        ("y' = 1000 (y - sin(x)) + cos(x), y(0) = 0", "sin(x)", 10, False),
    ],
)
def test_the_witness_objects_only_to_a_wrong_formula(source, formula, end, objects):
    with balls.precision():
        witness = Witness(polynomial_equation(problem(source)), proposal(formula), balls.Point())
        assert witness.objects(0, end) is objects


def test_an_interval_that_the_witness_denies_is_withdrawn():
    equation, family = polynomial_equation(problem("y' = y, y(0) = 1")), proposal("exp(x)")
    with balls.precision():
        extent = Extent(equation, family, Outcome(State.HOLDS))
        extent.witness = Witness(equation, proposal("exp(2*x)"), balls.Point())
        assert (extent.interval.low, extent.interval.high) == (None, None)


@pytest.mark.parametrize(
    ("source", "formula", "holds", "meets"),
    [
        (
            "y'' + abs(y) = 0, y(0) = 0, y'(0) = 1",
            "sinh(x)*heaviside(-x) + sin(x)*heaviside(x)*heaviside(pi - x)"
            " - sinh(x - pi)*heaviside(x - pi)",
            True,
            True,
        ),
        ("y' = 1, y(0) = 0", "x + heaviside(x - 70)", False, None),
        ("y' = y^2, y(0) = 1, y(2) = -1", "1/(1 - x)", True, False),
    ],
)
def test_a_clause_is_followed_too(source, formula, holds, meets):
    check = check_solution(problem(source), (Relation(Symbol("y"), term(formula)),))
    assert (check.holds, check.meets_initial, "where" in check.message) == (holds, meets, False)


@pytest.mark.parametrize(
    ("source", "formula", "ending"),
    [
        (
            "y' = 3/(5 + 4 cos(x)), y(0) = 0",
            "2*atan(tan(x/2)/3)",
            "It meets the conditions, but stops being the solution at x = -pi and x = pi.",
        ),
        ("y' = y^2, y(0) = 1", "1/(1 - x)", "It meets the conditions."),
        (
            "y' = y, y(0) = 1",
            "c*exp(x)",
            "does not meet the conditions for all values of its constants.",
        ),
        ("y' = 1/x, y(-1) = 0", "log(x)", "verified exactly."),
        ("y' = 1/x, y(-1) = 1", "log(x)", "It does not meet the conditions."),
    ],
)
def test_a_clause_says_how_far_it_meets_the_conditions(source, formula, ending):
    check = check_solution(problem(source), (Relation(Symbol("y"), term(formula)),))
    assert check.message.endswith(ending)
