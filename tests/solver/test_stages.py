"""What comes before the first general solution, and what is left for later."""

import pytest

from aode_solver.functions import literal
from aode_solver.functions.field import is_plainly_normal
from aode_solver.problem import Find, Options
from aode_solver.stages import reports
from aode_terms.notation import relation_text, text
from tests.solver.support import problem, report, term


@pytest.mark.parametrize(
    "source",
    ["y' + y = sin(x)", "y'' + y = tan(x)", "y y'' = y'^2 + y'", "x^2 y'' - 2y = x"],
)
def test_steps_are_written_only_on_demand(source):
    (told,), (untold,) = (report(source, Find.ALL, steps=s).general for s in (True, False))
    assert told.steps and not untold.steps
    assert told.formulas == untold.formulas


def test_invariant_curves_follow_the_closed_form():
    every = list(reports(problem("y' = y^2 + y/(2x) - x"), Options()))
    first = next(r for r in every if r.general)
    assert [s.method for s in first.solutions if not s.constants] == []
    curves = [s for s in every[-1].solutions if s.method == "invariant curve"]
    assert [text(s.implicit) for s in curves] == ["y^2 - x"]


@pytest.mark.parametrize(
    ("source", "wanted"),
    [
        ("y' = 3 - 200y/(x + 100)", "(x + 100)/67 + c/(x + 100)^200"),
        ("y' = 1 + 400y/(x - 7)", "c*(x - 7)^400 - (x - 7)/399"),
        ("y' = (x + 1)^300", "(x + 1)^301/301 + c"),
        ("y'' = -200y'/(x + 4)", "c1/(x + 4)^199 + c2"),
    ],
)
def test_a_high_power_stays_a_power(source, wanted):
    assert [text(s.explicit) for s in report(source, Find.ALL).general] == [wanted]


@pytest.mark.parametrize(
    ("source", "wanted"),
    [
        ("exp(2*x)*sin(x/a) + log(x)", True),
        ("sin(x)^2 + cos(x)^2", False),
        ("exp(2*x) - exp(x)^2", False),
        ("exp(log(x))", False),
        ("sin(pi*n)", False),
        ("exp(I*x) - sin(x)", False),
        ("sqrt(x)", False),
    ],
)
def test_functions_that_need_no_differential_field(source, wanted):
    assert is_plainly_normal(literal(term(source))) is wanted


def test_a_complex_root_is_written_with_its_real_part_first():
    (solution,) = report("y'' - 2y' + 10y = 0", Find.ALL).general
    formulas = [relation_text(f) for step in solution.steps for f in step.formulas]
    assert {"r = 1 + 3*I", "r = 1 - 3*I"} <= set(formulas)
