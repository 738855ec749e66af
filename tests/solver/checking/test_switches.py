"""Switches, scales and constants that the seeded points alone would not notice."""

import random
from fractions import Fraction

import pytest

from aode_grammar import read
from aode_solver import search
from aode_solver.algebra.numeric import balls
from aode_solver.budget import Budget
from aode_solver.checking.clauses.parametrizations import check_parametrization
from aode_solver.checking.clauses.solutions import check_solution
from aode_solver.checking.clauses.system_solutions import check_system_solution
from aode_solver.checking.probes import cuts
from aode_solver.checking.regions import holds_at
from aode_solver.ode.regions import BY_REGIONS
from aode_solver.problem import Find, Options
from aode_solver.report import Role
from aode_solver.stages import task_for
from aode_terms.notation import text
from tests.solver.checking.test_solutions import admitted
from tests.solver.support import problem, report, term

PARTIAL = "unknown u(x, t)\n"


def check(source, claim):
    source = f"{source}\n  solution {claim}"
    asked, relations = problem(source), read(source).equations[-1].clauses[-1].relations
    return (check_system_solution if asked.others else check_solution)(asked, relations)


@pytest.mark.parametrize(
    "argument",
    [
        "x^2 - 2500",
        "(x - 0.001) (0.0011 - x)",
        "exp(x) - 10^30",
        "log(x) - 50",
        "sin(x) - 0.999999",
        "exp(-(x - 100)^2) - 1/2",
        "a x - 5000",
        "(x - a - 100) (x - b - 200) - 10^9",
    ],
)
def test_a_solution_must_hold_beyond_a_step_in_the_variable(argument):
    assert check(f"y' = heaviside({argument})", "y = 0").holds is False


@pytest.mark.parametrize(
    ("source", "claim", "holds"),
    [
        ("y' = tanh(x - 10^7)", "y = -x", False),
        ("y' = 1 + exp(-10^6 (x - 100)^2 - 10^5)", "y = x", False),
        ("y' = y heaviside(y - 50)", "y = 60", False),
        ("y' = -sqrt(x - 5000)", "y = 2 (x - 5000)^(3/2)/3", False),
        ("y' = 1", "y - x + heaviside(y - 50) = c", False),
        ("x' = 1, y' = heaviside(t^2 - 2500)", "x = t, y = 0", False),
        ("assume x > 0\ny' = heaviside(x - 50)", "y = 0", False),
        (f"{PARTIAL}u_x + u_t = heaviside(x - 50) heaviside(t - 700)", "u = x - t", False),
        (f"{PARTIAL}u_x + u_t = 0", "u = heaviside(x - 50)", False),
        (f"{PARTIAL}u_x = dirac(t - 50)", "u = t", False),
        (f"{PARTIAL}u_t = u_xx + dirac(x)", "u = x heaviside(x)", False),
        (f"{PARTIAL}u_t = u_xx + dirac(x)", "u = -x heaviside(x)", True),
        (f"{PARTIAL}u_t = u_xx + dirac(x)", "u = -abs(x)/2", True),
        (f"{PARTIAL}u_x + 3u_t = dirac(x - t)", "u = -heaviside(x - t)/2", True),
        (f"{PARTIAL}u_x + u_t = 0", "u = heaviside(x - t)", True),
        (f"{PARTIAL}u_t + u u_x = dirac(x)", "u = sqrt(2) heaviside(x)", None),
        ("assume x < 40\ny' = heaviside(x - 50)", "y = 0", True),
        ("assume x > 0\nassume x < 40\ny' = heaviside(x^2 - 2500)", "y = 0", True),
        ("y' = abs(x)/x", "y = abs(x)", True),
        ("y' = y/x", "y = c abs(x)", True),
        ("y' = 1/x", "y = log(abs(x))", True),
        ("y' = abs(x) heaviside(x - 1)", "y = (x^2 - 1) heaviside(x - 1)/2", True),
    ],
)
def test_a_verdict_covers_both_sides(source, claim, holds):
    found = check(source, claim)
    assert found.holds is holds
    assert "It holds" not in found.message


@pytest.mark.parametrize(
    ("source", "claim", "region"),
    [
        ("y' = abs(x - 50)", "y = (x - 50)^2/2", "x - 50"),
        ("y' = sqrt(x^2 - 100x + 2500)", "y = (x - 50)^2/2", "x - 50"),
        ("y' = sqrt(y - 5000)", "y = 5000 + (x - 3000)^2/4", "x - 3000"),
        ("y' = -1", "y = 100 asin(sin(x/100))", "-cos(x/100)"),
        ("y' = y heaviside(y - 50)", "y = c", "50 - c"),
        ("y' = y heaviside(y - 50)", "log(y) = x + c", "y - 50"),
        ("y' = heaviside(y - 50) - heaviside(y - 60)", "y = c", "(c - 60)*(c - 50)"),
        ("y' = heaviside(y - 50) heaviside(x - 70)", "y = c", "50 - c"),
        ("y' = 1 + dirac(y - 50)", "y = x", "50 - x"),
        ("y' = 1 + sqrt((y - 500)^2) + y - 500", "exp(y) + y = exp(x) + x", "500 - y"),
        ("y' = 1", "y = x + abs(x - 50)/(x - 50)", "50 - x"),
        ("y'' = 0", "y = abs(x - 50)/10^30", "50 - x"),
        ("y'' = 0", "y = sqrt((x - 50)^2)", "50 - x"),
        ("y'^2 = 1", "y = abs(x - 50)", "50 - x"),
        ("y'' = -y", "y = abs(sin(x))", "sin(x)"),
        ("x' = 1, y' = abs(t - 50)", "x = t, y = (t - 50)^2/2", "t - 50"),
        ("x' = y, y' = 0", "x = abs(t - 50), y = abs(t - 50)/(t - 50)", "50 - t"),
        (f"{PARTIAL}u_x + u_t = abs(x - 50)", "u = (x - 50)^2/2", "x - 50"),
    ],
)
def test_a_clause_that_holds_on_one_side_says_so(source, claim, region):
    assert check(source, claim).message.endswith(f" It holds where {region} >= 0.")


@pytest.mark.parametrize(
    ("one", "holds"),
    [
        ("erf(30)", False),
        ("erf(3000000)", False),
        ("tanh(500)", False),
        ("coth(50000)", False),
        ("erfc(-100)/2", False),
        ("1 + exp(-10^4)", False),
        ("1 + airyai(1000)", False),
        ("1 + (1 - erf(30))^5", False),
        ("cos(10^-100)", False),
        ("2 atan(10^200)/pi", False),
        ("2 cosh(10^5) exp(-10^5)", False),
        ("cos(exp(-10^4))", None),
        ("sn(1000, 1)", None),
        ("erf(3000) + erfc(3000)", True),
        ("4 (atan(1/2) + atan(1/3))/pi", True),
    ],
)
def test_a_constant_near_one_is_not_taken_for_it(one, holds):
    assert check("y' = 1", f"y = x ({one})").holds is holds
    assert check("y' = y, y(0) = 1", f"y = ({one}) exp(x)").meets_initial is holds


@pytest.mark.parametrize(
    ("source", "claim", "meets"),
    [
        ("y' = sqrt(y), y(0) = 1", "y = (x - 2)^2/4", False),
        ("y' = sqrt(y), y(0) = 1", "4y = (x - 2)^2", False),
        ("y' = sqrt(y), y(0) = 1", "y = (x + 2)^2/4", True),
        ("y' = sqrt(y), y(2) = 0", "y = (x - 2)^2/4", True),
        ("y'' = abs(x), y(-1) = 0, y(1) = 0", "y = x/6 - x^3/6", False),
        ("y'' = abs(x), y(-1) = 0, y(1) = 0", "y = (abs(x)^3 - 1)/6", True),
        ("x y'' + 2y' + x y = 0, y(0) = 1", "y = sin(x)/x", True),
        ("x y'' + 2y' + x y = 0, y(0) = 1", "y = (1 + 10^-20) sin(x)/x", False),
        ("x y'' + 2y' + x y = 0, y(0) = 1", "y = cos(x)/x", False),
        ("y' = exp(x), y(0) = 1 - exp(1)", "y = integral(exp(s), s, 1, x)", None),
        ("y' = y, y'(0) = 1", "log(y) = x", None),
        ("x' = 1, y' = sqrt(y), x(0) = 0, y(0) = 1", "x = t, y = (t - 2)^2/4", False),
        ("x' = 1, y' = sqrt(y), x(0) = 0, y(0) = 1", "x = t, y = (t + 2)^2/4", True),
    ],
)
def test_meeting_the_conditions_needs_evidence_either_way(source, claim, meets):
    found = check(source, claim)
    assert (found.holds, found.meets_initial) == (True, meets)
    assert ("the conditions" in found.message) == (meets is not None)


def test_symbolic_conditions_may_be_met_for_some_values():
    found = check("y' = sqrt(y), y(0) = a^2", "y = (x + 2a)^2/4")
    assert found.message.endswith("It meets the conditions where a >= 0.")


@pytest.mark.parametrize(
    ("claim", "holds"), [("1/(1 - erf(30))", None), ("log(0)", False), ("tan(pi/2)", False)]
)
def test_a_value_is_called_infinite_only_if_it_is(claim, holds):
    assert check("y' = 0", f"y = {claim}").holds is holds


@pytest.mark.parametrize(
    ("slope", "role"),
    [
        ("sqrt(sin(y))", Role.SINGULAR),
        ("abs(y)", Role.PARTICULAR),
        ("abs(sin(y))", Role.PARTICULAR),
    ],
)
def test_a_corner_makes_no_solution_singular(slope, role):
    assert check(f"y' = {slope}", "y = 0").role is role


def test_a_parametrization_is_judged_by_what_is_shown():
    def message(source, clause):
        return check_parametrization(problem(f"{source}\n  parametrization {clause}")).message

    assert "of a component of the curve" in message("y'^2 = y^2", "y = t, y' = t")
    assert "does not cover" not in message("y' = y", "y = t (1 - erf(30)), y' = t (1 - erf(30))")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("y' = y heaviside(y - 50)", {"c": "50 - c", "c*exp(x)": "c*exp(x) - 50"}),
        ("y' = 1 - 2 heaviside(y - a)", {"c - x": "c - a - x", "x + c": "a - c - x"}),
        ("y'' = dirac(y - 50)", {"c1*x + c2": "50 - c1*x - c2"}),
    ],
)
def test_each_side_of_a_step_in_the_unknown_has_its_general_solution(source, expected):
    *_, last = search.reports(task_for(problem(source), Options()), [BY_REGIONS])
    assert {text(s.explicit): text(*s.nonnegative) for s in last.solutions} == expected


@pytest.mark.parametrize("modulus", ["abs(y)", "sqrt(y^2)"])
def test_a_condition_is_no_longer_than_its_answer_warrants(modulus):
    solutions = report(f"y' = -{modulus}/y + x y^2/100, y(0) = 1", Find.ALL).solutions
    (fitted,) = (s for s in solutions if s.role is Role.INITIAL)
    assert 0 < sum(len(text(c)) for c in fitted.nonnegative) < 2 * len(text(fitted.explicit))


# Each vanishes just where its argument is negative.
RAMPS = ("heaviside({u})", "abs({u}) + {u}", "sqrt(({u})^2) + {u}", "({u}) heaviside({u})")


@pytest.mark.parametrize("seed", range(48))
def test_a_planted_switch_bounds_the_answer_at_any_scale(seed):
    draw = random.Random(seed)
    place = draw.choice((1, -1)) * draw.randint(11, 99) * Fraction(10) ** draw.randint(-5, 9)
    width = abs(place) / 10 ** draw.randint(1, 4)
    inside, outside = place + width / 2, place - width / 2
    shapes = (
        "y - ({a})",
        "(y - ({a})) (({b}) - y)",
        "y^3 - ({a})^3",
        "exp(y/{w}) - exp(({a})/{w})",
    )
    u = draw.choice(shapes).format(a=place, b=place + width, w=f"({abs(place)})")
    # The unproved constant leaves the verdict to the samples.
    one = draw.choice(("1", "4 (atan(1/2) + atan(1/3))/pi"))
    found = admitted(f"y' = {one} + {draw.choice(RAMPS).format(u=u)}", "x")
    with balls.precision():
        points = (balls.Point(0, {"x": balls.Point()(term(str(x)))}) for x in (inside, outside))
        assert [holds_at(found.nonnegative, point) for point in points] == [False, True]


@pytest.mark.parametrize(
    ("source", "claim", "holds"),
    [
        ("y'' - y = -2 dirac(x)", "y = exp(-abs(x))", True),
        ("y'' - y = -2 dirac(x)", "y = exp(abs(x))", False),
        ("y'' = 2 dirac(x - 3)", "y = abs(x - 3)", True),
        ("y'' = 2 dirac(x - a)", "y = abs(2a - 2x)/2", True),
        ("y'' = 2 dirac(x - 3)", "y = 2 abs(x - 3)", False),
        ("y'' = 2 dirac(x - 3)", "y = abs(x)", False),
        ("y'' = 2 dirac(x - 3)", "y = sqrt((x - 3)^2)", None),
        ("y' = 2 dirac(x)", "y = x/abs(x)", True),
        ("y' = dirac(x)", "y = x/abs(x)", False),
        ("y' = heaviside(x)", "y = (x + abs(x))/2", True),
        ("x' = y, y' = 2 dirac(t)", "x = abs(t), y = t/abs(t)", True),
        ("x' = y, y' = dirac(t)", "x = abs(t), y = t/abs(t)", False),
    ],
)
def test_a_corner_may_balance_an_impulse(source, claim, holds):
    assert check(source, claim).holds is holds


@pytest.mark.parametrize(
    ("source", "seconds"),
    [
        ("x' = x (y^2 - z^2), y' = y (z^2 - x^2), z' = z (x^2 - y^2)", 10),
        ("a x' = (b - c) y z, b y' = (c - a) x z, c z' = (a - b) x y", 10),
        ("y' = (x + y)^(1/2)", 5),
        ("sqrt(y') + sqrt(y) = 1", 5),
        ("32 y y' + I x (x^8 + 8 x^4 y^2 + 16 I x^2 + 16 y^4) = 0", 10),
    ],
)
def test_the_gate_leaves_a_method_steps_for_its_later_forms(source, seconds):
    assert Role.GENERAL in {s.role for s in report(source, Find.ALL, seconds=seconds).solutions}


@pytest.mark.parametrize(
    ("switch", "zero"),
    [("exp(x) - 3", "log(3)"), ("(exp(x) - 3)^3", "log(3)"), ("1/(exp(x) - 3)", "log(3)")],
)
def test_a_change_of_sign_is_found_to_all_the_bits_asked_for(switch, zero):
    with balls.precision():
        (found,) = cuts(balls.Point(), term(switch), "x", 200)
        assert abs(found - balls.Point()(term(zero))) < 2.0**-190


def test_a_repeated_special_function_is_evaluated_once():
    with balls.precision(), Budget(1_000):
        assert balls.is_zero(balls.Point()(term("besselj(a, x)*2 - besselj(a, x) - besselj(a, x)")))


def test_a_complex_equation_with_a_root_still_refutes_a_wrong_solution():
    assert check("y' = I sqrt(x)", "y = 2 I x^(3/2)/3").holds is True
    assert check("y' = I sqrt(x)", "y = I x^(3/2)").holds is False
