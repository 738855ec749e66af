"""What the report must not take over from a method."""

from dataclasses import replace

import pytest

from aode_solver.problem import Options
from aode_solver.report import Component, Finding, InvariantCurve, Obstruction, Role, Verdict
from aode_solver.search.recording import recorded
from aode_solver.search.task import Geometry
from aode_solver.stages import task_for
from tests.solver.checking.guards.support import family
from tests.solver.support import problem, term

# Nobody knows whether e and pi are algebraically independent.
PROOFS = [("y' = y^2 + pi x", Verdict.NONE), ("y' = exp(1) y^2 + pi x", Verdict.UNDECIDED)]


def task(source):
    return task_for(problem(source), Options())


@pytest.mark.parametrize(("source", "verdict"), PROOFS)
def test_none_is_not_said_if_the_constants_may_be_dependent(source, verdict):
    (finding,) = recorded(task(source), Finding("rational", Verdict.NONE, "None exists.")).findings
    assert finding.verdict is verdict
    assert ("no proof" in finding.text) == (verdict is Verdict.UNDECIDED)


@pytest.mark.parametrize(("source", "verdict"), PROOFS)
def test_no_strong_solution_is_ruled_out_if_the_constants_may_be_dependent(source, verdict):
    proposed = Component(0, 2, 1, strong_rational=Verdict.NONE, obstruction=Obstruction.GENUS)
    (component,) = recorded(task(source), Geometry((proposed,))).components
    assert component.strong_rational is verdict
    assert (component.obstruction is None) == (verdict is Verdict.UNDECIDED)


@pytest.mark.parametrize(
    ("source", "polynomial", "cofactor", "is_invariant"),
    [
        ("x' = x, y' = 2y", "y - x^2", "2", True),
        ("x' = x, y' = 2y", "y - x^2", "1", False),
        ("x' = x, y' = 2y", "y - x", "2", False),
        ("x' = x, y' = 2y", "1", "0", False),
        ("y' = y", "y", "1", False),
    ],
)
def test_only_an_invariant_curve_of_a_system_is_listed(source, polynomial, cofactor, is_invariant):
    curve = InvariantCurve(term(polynomial), term(cofactor))
    assert recorded(task(source), curve).invariant_curves == (curve,) * is_invariant


@pytest.mark.parametrize(
    ("question", "answer", "other"),
    [
        ("general", family("c*exp(x)", Role.GENERAL), family("exp(x)")),
        ("initial", family("exp(x)", Role.INITIAL), family("c*exp(x)", Role.GENERAL)),
    ],
)
def test_a_question_is_not_called_undecided_beside_its_answer(question, answer, other):
    asked, finding = task("y' = y, y(0) = 1"), Finding(question, Verdict.UNDECIDED, "None found.")
    asked.report = replace(asked.report, findings=(finding,))
    assert recorded(asked, answer).findings == ()
    assert recorded(asked, other).findings == (finding,)
