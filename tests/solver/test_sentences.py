"""What is said in words beside the solutions is true, and claims no more than was shown."""

import pytest

from aode_solver import search
from aode_solver.ode.equilibria import constant_solutions
from aode_solver.problem import Find, Options
from aode_solver.report import EQUILIBRIUM, Verdict
from aode_solver.stages import task_for
from aode_terms.notation import relation_text, text
from aode_terms.terms import free_names
from tests.solver.support import problem, report


def said(found, question):
    return " ".join(f.text for f in found.findings if f.question == question)


def constants(found):
    values = (s.explicit for s in found.solutions if s.explicit is not None and not s.constants)
    return {text(value) for value in values if "x" not in free_names(value)}


@pytest.mark.parametrize(
    ("source", "exact", "near"),
    [
        ("y' = sin(y) - y/2", {"0"}, "y = -1.89549 and y = 1.89549"),
        ("y' = exp(y) - 1 - 2y", {"0"}, "y = 1.25643"),
        ("y' = 2^y - y^2", {"2", "4"}, "y = -0.766665"),
        ("y' = exp(x) (y^3 - y - 1)", set(), "y = 1.32472"),
        ("y' = y log(y)", {"1"}, ""),
        ("y' = log(y^2)", {"1", "-1"}, ""),
        ("y' = log(abs(y)) - 1", {"exp(1)", "-exp(1)"}, ""),
        ("y' = x (cos(y) - 1 + y)", {"0"}, ""),
        ("y' = x sin(y) + y cos(x)", {"0"}, ""),
        ("y' = sin(y) - a y", {"0"}, ""),
        ("y' = sin(y) + sin(2y)", {"0", "2*pi/3", "-2*pi/3", "pi"}, ""),
        # A change of sign at a jump is no zero.
        ("y' = heaviside(y - 1) - y/3", {"0", "3"}, ""),
        ("y' = heaviside(y - 1) - y/2", {"0", "1", "2"}, ""),
    ],
)
def test_constant_solutions(source, exact, near):
    found = report(source, Find.ALL)
    assert constants(found) == exact
    assert f"near {near}," in said(found, "equilibria") if near else not said(found, "equilibria")


@pytest.mark.parametrize(
    ("force", "exact", "near"), [("sin(y) - y/2", {"0"}, "1.89549"), ("-sin(y)", {"0", "pi"}, "")]
)
def test_constant_solutions_of_a_higher_order(force, exact, near):
    task = task_for(problem(f"y'' + y' = {force}"), Options())
    *_, found = search.reports(task, [search.Method("", constant_solutions)])
    assert constants(found) == exact and near in said(found, "equilibria")


def test_other_branches_are_promised_only_where_they_exist():
    found = report("y' = sin(1/(1 + y^2)) - 1/2", Find.ALL)
    notes = {note for s in found.solutions for note in s.notes if "branches" in note}
    assert notes == {"the other branches of the inverse function may give more"}


@pytest.mark.parametrize(
    ("source", "places", "words"),
    [
        ("x' = y, y' = exp(x) - 1 - 2x - y", ["0"], "x near 1.25643"),
        ("x' = y, y' = log(x^2) - y", ["-1", "1"], "not ruled out"),
    ],
)
def test_equilibria_of_a_system(source, places, words):
    found = report(source, Find.ALL)
    assert [text(s.formulas[0]) for s in found.solutions if s.method == EQUILIBRIUM] == places
    assert words in said(found, "equilibria")


def test_the_kind_of_an_equilibrium_has_no_case_that_is_assumed_away():
    found = report("assume a > 1\nx' = y, y' = -a x - y", Find.ALL)
    assert [s.notes for s in found.solutions if s.method == EQUILIBRIUM] == [("stable spiral",)]


@pytest.mark.parametrize(
    ("assumed", "cases"), [("b > 0", []), ("b > a, a > 1", []), ("b >= 0", ["b = 0"])]
)
def test_special_cases_obey_the_assumptions(assumed, cases):
    found = report(f"assume {assumed}\ny'^2 = b/y - 4", Find.RATIONAL)
    assert [relation_text(case.conditions[0]) for case in found.special_cases] == cases


@pytest.mark.parametrize(
    ("assumed", "rate", "is_listed"),
    [
        ("b > 1", "b", False),
        ("b > -1", "b", True),
        ("b > a, a > 2", "b^2 - 2", False),
        ("b > 1", "b^2 - 2", True),
        ("b >= 1", "b - 1", True),
    ],
)
def test_what_cannot_vanish_is_not_assumed_nonzero(assumed, rate, is_listed):
    found = report(f"assume {assumed}\ny' = ({rate}) y + 1", Find.ALL)
    assert bool(found.nonzero) is is_listed


@pytest.mark.parametrize("source", ["y' = (sqrt(a^2) + a) y^2 + 1", "y' = (abs(a) - a) y + 1"])
def test_a_verdict_for_one_sign_of_a_parameter_is_undecided(source):
    found = report(source, Find.ALL)
    verdicts = {f.verdict for f in found.findings if f.question in ("rational", "algebraic")}
    assert verdicts == {Verdict.UNDECIDED}


def test_no_rational_solution_is_said_of_generic_parameters():
    found = report("y' = a y^2 + x", Find.RATIONAL)
    assert said(found, "rational") == "For generic parameters, there is no rational solution."


def test_a_solution_of_the_other_branch_is_not_found():
    found = report("y' = sqrt(y) + 1", Find.RATIONAL)
    assert [f.verdict for f in found.findings if f.question == "rational"] == [Verdict.UNDECIDED]


@pytest.mark.parametrize(
    ("source", "sentence"),
    [
        ("u_x + abs(u_y) = 0", ""),
        ("u_x/u_y = 1", "Every function of x + y that makes no denominator vanish is a solution."),
    ],
)
def test_every_function_is_a_solution_only_of_the_typed_equation(source, sentence):
    assert said(report(source, Find.ALL), "functions") == sentence
