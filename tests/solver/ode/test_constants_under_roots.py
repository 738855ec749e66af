import pytest

from aode_solver.problem import Find
from aode_terms.notation import text
from tests.solver.support import report


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("y' = abs(sin(y))", {"0", "pi"}),
        ("y' = abs(cos(y))", {"pi/2", "-pi/2"}),
        ("y'' = abs(sin(y))", {"0", "pi"}),
        ("y' = abs(sin(y)) - 1/2", {"pi/6", "-pi/6", "5*pi/6", "-5*pi/6"}),
    ],
)
def test_one_period_of_the_zeros_under_an_absolute_value_is_listed(source, expected):
    constant = [s for s in report(source, Find.ALL).solutions if not s.constants]
    assert sorted(text(s.explicit) for s in constant) == sorted(expected)
    assert {s.notes for s in constant} == {("adding multiples of 2*pi gives more",)}


def test_a_zero_of_another_factor_does_not_hide_its_repeats():
    found = report("y' = y abs(sin(y))", Find.ALL).solutions
    assert {text(s.explicit) for s in found if s.notes and not s.constants} == {"pi", "2*pi"}
