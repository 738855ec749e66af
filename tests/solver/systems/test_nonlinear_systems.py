"""Nonlinear systems: general solutions, first integrals, equilibria, and what the gate refuses."""

import random
from dataclasses import replace

import pytest

from aode_grammar import read
from aode_solver.checking.clauses.system_solutions import check_system_solution
from aode_solver.checking.gate import admit, admits_curve
from aode_solver.flows.flow import Flow
from aode_solver.problem import Find
from aode_solver.report import EQUILIBRIUM, Family, InvariantCurve, NormalForm, Role
from aode_solver.system import system_of
from aode_terms.floats import compiled
from aode_terms.notation import text
from tests.solver.support import problem, report, term

ROTATION = "x' = y, y' = -x"


def solved(source):
    # A short limit keeps the hopeless searches for a general solution short.
    return report(source, Find.ALL, seconds=2)


def formulas(source, role):
    return [list(map(text, s.formulas)) for s in solved(source).solutions if s.role is role]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("u' = v, v' = v^2/(2u)", ["c1*(t + c2)^2/2", "c1*(t + c2)"]),
        ("u' = v^2/u, v' = v^3/(2u^2 - 2)", ["sqrt(c1^2*(t + c2)^2 + 1)", "c1*sqrt(t + c2)"]),
        ("x' = -x^2, y' = x y", ["1/(t + c1)", "c2*(t + c1)"]),
        ("x = t x' + x'^2 + y', y = t y' + x' y'", ["c1*t + c1^2 + c2", "c2*(t + c1)"]),
    ],
)
def test_general_solutions(source, expected):
    assert expected in formulas(source, Role.GENERAL)


@pytest.mark.parametrize(
    ("rates", "start"),
    [
        (("y", "y^2/(2*x)"), (1, 2)),
        (("1/y", "1/x"), (-1, -2)),
        (("x^2 + y^2 - 1", "2*x*y"), (0, 2)),
        (("x*(1 - x^2 - y^2) - y", "y*(1 - x^2 - y^2) + x"), (2, 0)),
        (("x*(3 - x - 2*y)", "y*(2 - x - y)"), (1, 0)),
        (("x*(3 - x - 2*y)", "y*(2 - x - y)"), (1, 1)),
        (("-x^2", "x*y + t"), (1, 1)),
    ],
)
def test_fitted_solutions_follow_the_flow(rates, start):
    source = "x' = {}, y' = {}, x(0) = {}, y(0) = {}".format(*rates, *start)
    (found,) = (s for s in solved(source).solutions if s.role is Role.INITIAL)
    expected = (
        Flow(NormalForm(("x", "y"), tuple(map(term, rates))), "t").follow(0, start, 0.2).states[-1]
    )
    assert [compiled(f, ["t"])([0.2]) for f in found.formulas] == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("u' = u (a - v), v' = v (u - b)", ["u + v - b*log(u) - a*log(v)"]),
        ("s' = -b s j, j' = b s j - g j, r' = g j", ["s + j + r", "b*(s + j) - g*log(s)"]),
        ("x' = y^2 - cos(x), y' = -y sin(x)", ["y^3 - 3*y*cos(x)"]),
        (
            "x'' = -x/(x^2 + y^2)^(3/2), y'' = -y/(x^2 + y^2)^(3/2)",
            ["y'*x - y*x'", "(x'^2 + y'^2)/2 - 1/sqrt(x^2 + y^2)"],
        ),
    ],
)
def test_first_integrals(source, expected):
    assert formulas(source, Role.FIRST_INTEGRAL) == [[f] for f in expected]


@pytest.mark.parametrize("seed", range(3))
def test_a_planted_hamiltonian_is_recovered(seed):
    a, b, c = random.Random(seed).sample(range(1, 9), 3)
    found = solved(f"x' = {3 * a} y^2 + {b} x^2, y' = -{2 * b} x y - {4 * c} x^3")
    (integral,) = (s.implicit for s in found.solutions if s.role is Role.FIRST_INTEGRAL)
    value = compiled(integral, "xy")
    assert value([2, 3]) / value([1, 0]) == pytest.approx((27 * a + 12 * b + 16 * c) / c)


@pytest.mark.parametrize(
    ("source", "kinds"),
    [
        (ROTATION, {"0, 0": "centre"}),
        ("x' = -x, y' = -y", {"0, 0": "stable star"}),
        ("x' = x + y, y' = y", {"0, 0": "unstable degenerate node"}),
        ("x' = y - x, y' = 1 - x - y", {"1/2, 1/2": "stable spiral"}),
        ("x' = x - y, y' = y - x", {"c1, c1": "not isolated"}),
        ("x' = x^2 + 1, y' = y", {}),
        ("x' = x^2, y' = y", {"0, 0": "not hyperbolic"}),
        ("x' = a x, y' = -y", {"0, 0": "saddle if a > 0, stable node if -a > 0"}),
        ("x' = w y, y' = -w x", {"0, 0": "centre"}),
        ("assume a > 0\nx' = a x, y' = -y", {"0, 0": "saddle"}),
        ("x' = -x, y' = -y, z' = z", {"0, 0, 0": "saddle with 2 stable and 1 unstable"}),
        (
            "x' = x (3 - x - 2y), y' = y (2 - x - y)",
            {"0, 0": "unstable node", "0, 2": "stable", "1, 1": "saddle", "3, 0": "stable node"},
        ),
    ],
)
def test_equilibria_and_their_kinds(source, kinds):
    resting = (s for s in solved(source).solutions if s.method == EQUILIBRIUM)
    found = {", ".join(map(text, s.formulas)): s.notes[0] for s in resting}
    assert found.keys() == kinds.keys()
    assert all(found[point].startswith(kind) for point, kind in kinds.items())


def test_the_top_has_elliptic_functions():
    found = report("x' = y z, y' = -x z, z' = -x y/2, x(0) = 0, y(0) = 1, z(0) = 1", Find.ALL)
    shown = {s.role: list(map(text, s.formulas)) for s in found.solutions}
    assert shown[Role.INITIAL] == ["sn(t, 1/2)", "cn(t, 1/2)", "dn(t, 1/2)"]
    assert shown.keys() >= {Role.GENERAL, Role.FIRST_INTEGRAL}


def test_an_open_problem_gets_numbers():
    (table,) = solved("x'' = (1 - x^2) x' - x, y' = -y, x(0) = 2, x'(0) = 0, y(0) = 1").numerical
    assert table.coordinates == ("x", "x'", "y")
    assert table.shown_rows[0] == pytest.approx((2, 0.323317, -1.832975, 0.135335), abs=1e-5)


def test_no_equation_is_divided_by_a_step():
    found = solved("x' = y + heaviside(t - 1), y' = heaviside(t - 1) x")
    assert (found.solutions, found.findings[-1].question) == ((), "general")


def test_nothing_is_claimed_of_all_solutions_if_an_equation_factors():
    found = solved("x' (x - y) = 0, y' = 1")
    assert [s.role for s in found.solutions] == [Role.GENERAL]
    assert not found.invariant_curves


def test_a_limit_cycle_is_an_invariant_curve():
    found = solved("x' = x (1 - x^2 - y^2) - y, y' = y (1 - x^2 - y^2) + x")
    assert [text(curve.polynomial) for curve in found.invariant_curves] == ["x^2 + y^2 - 1"]


def family(role, x, y, *constants):
    return Family(role, "", values=(("x", term(x)), ("y", term(y))), constants=constants)


def test_the_gate_refuses_what_is_wrong():
    system = system_of(problem(f"{ROTATION}, x(0) = 0, y(0) = 1"))
    integral = Family(Role.FIRST_INTEGRAL, "", implicit=term("x^2 + y^2"), constants=("c",))
    assert admit(system, integral)
    assert admit(system, family(Role.INITIAL, "sin(t)", "cos(t)"))
    wrong = [
        family(Role.PARTICULAR, "sin(t)", "-cos(t)"),
        family(Role.PARTICULAR, "sin(t) + t", "cos(t) + 1"),
        family(Role.INITIAL, "cos(t)", "-sin(t)"),
        family(Role.GENERAL, "(a + b)*sin(t)", "(a + b)*cos(t)", "a", "b"),
        family(Role.PARTICULAR, "a*sin(t)", "a*cos(t)"),
        replace(integral, implicit=term("x^2 - y^2")),
        replace(integral, implicit=term("sin(x)^2 + cos(x)^2")),
        replace(integral, role=Role.GENERAL),
    ]
    assert [admit(system, proposal) for proposal in wrong] == [None] * len(wrong)
    assert not admits_curve(system, InvariantCurve(term("x"), 0))


def test_an_impulse_must_be_answered_by_its_jump():
    system = system_of(problem("x' = dirac(t - 1), y' = x"))
    assert admit(system, family(Role.PARTICULAR, "heaviside(t - 1)", "(t - 1)*heaviside(t - 1)"))
    assert not admit(system, family(Role.PARTICULAR, "0", "0"))
    assert not admit(system, family(Role.PARTICULAR, "heaviside(t - 1)", "t*heaviside(t - 1)"))
    assert not admit(system, Family(Role.FIRST_INTEGRAL, "", implicit=term("x"), constants=("c",)))


@pytest.mark.parametrize(
    ("claim", "holds", "role", "meets", "words"),
    [
        ("x = a sin(t + b), y = a cos(t + b)", True, Role.GENERAL, False, "A general solution"),
        ("y = cos(t), x = sin(t)", True, Role.PARTICULAR, True, "It meets the conditions"),
        ("x = c sin(t), y = c cos(t)", True, Role.PARTICULAR, False, "1 of the 2"),
        ("x = t, y = 1", False, None, None, "equation 2 of the system"),
        ("x^2 + y^2 = c", True, Role.FIRST_INTEGRAL, None, "A first integral"),
        ("x^2 + y^2 = r^2", True, Role.FIRST_INTEGRAL, None, "A first integral"),
        ("x^2 + y^2 = 1", True, None, None, "the solutions keep"),
        ("x y = c", False, None, None, "do not keep"),
    ],
)
def test_solution_clauses(claim, holds, role, meets, words):
    source = f"{ROTATION}, x(0) = 0, y(0) = 1\n  solution {claim}"
    check = check_system_solution(problem(source), read(source).equations[0].clauses[0].relations)
    assert (check.holds, check.role, check.meets_initial) == (holds, role, meets)
    assert words in check.message
