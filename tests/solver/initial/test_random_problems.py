import math
from types import SimpleNamespace

import pytest

from aode_solver.report import Interval
from tests.solver.initial.random_problems import Drawn, draw, judged, outcome
from tests.solver.support import term


@pytest.mark.parametrize("seed", range(32))
def test_the_answer_is_the_solution_that_numerical_integration_finds(seed):
    assert outcome(draw(seed)) == "right"


@pytest.mark.parametrize(
    ("right", "height", "formula", "end", "verdict"),
    [
        ("y^2", 1, "1/(1 - x)", 1, "right"),
        ("y^2", 1, "1/(1 - x)", math.inf, "wrong"),
        ("y^2", 1, "1/(1 - x)", 0.5, "short"),
        ("-y^2", 1, "1/(1 - x)", 1, "wrong"),
        ("1/(2 + cos(x))", 1, "1 + 2*atan(tan(x/2)/sqrt(3))/sqrt(3)", math.inf, "wrong"),
    ],
)
def test_the_comparison_sees_a_fault_anywhere_in_the_interval(right, height, formula, end, verdict):
    claim = SimpleNamespace(explicit=term(formula), interval=Interval(high=end))
    assert judged(claim, Drawn(right, (0, height)), 1) == verdict
