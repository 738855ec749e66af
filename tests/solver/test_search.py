"""The loop that runs methods, the budgets that bound them, and the seal on their answers."""

from dataclasses import replace

import pytest

from aode_solver import search
from aode_solver.budget import Budget, spend
from aode_solver.problem import Find, Options
from aode_solver.report import Family, Role
from aode_solver.search import Method
from aode_solver.stages import reports, task_for
from aode_terms.notation import text
from tests.solver.support import problem, report, term


def proposing(*answers):
    families = [Family(Role.GENERAL, "", term(a), constants=("c",)) for a in answers]
    return Method("a guess", lambda _: families)


def run(source, *methods):
    task = task_for(problem(source), Options())
    *_, last = search.reports(task, methods)
    return [text(s.explicit) for s in last.solutions], task.failures


def test_only_what_passes_the_gate_is_reported():
    assert run("y' = y", proposing("c*exp(2*x)", "c*exp(x)", "c*exp(x)"))[0] == ["c*exp(x)"]


def test_an_endless_method_leaves_room_for_the_next():
    def endless(_):
        while True:
            spend(10_000)

    found, failures = run("y' = y", Method("a dead end", endless), proposing("c*exp(x)"))
    assert found == ["c*exp(x)"] and "a dead end" in failures[0]


def test_a_division_by_zero_in_a_method_is_not_swallowed():
    with pytest.raises(ZeroDivisionError):
        run("y' = y", Method("a bug", lambda _: [1 / 0]))


def test_a_solution_cannot_be_changed_behind_the_gate():
    (solution, *_) = report("y' = 1").solutions
    with pytest.raises(ValueError, match="seal"):
        replace(solution, explicit=0)
    with pytest.raises(TypeError):
        solution.annotated(explicit=0)


def test_the_same_problem_costs_the_same_steps_every_time():
    def spent():
        with Budget(1e9) as outer:
            *_, last = reports(problem("x y'' = y'^2 + x y' + 7"), Options(Find.ALL))
        return 1e9 - outer.left, last

    (first, report_one), (second, report_two) = spent(), spent()
    assert report_one == report_two and first == pytest.approx(second, abs=1e-2)
