"""The expressions in the parameters that an answer is said to need nonzero."""

import pytest

from aode_solver.checking.assumptions import nonzero_parameters
from aode_solver.equation import assumed_in
from aode_terms.notation import text
from tests.solver.checking.guards.support import equation, family


def nonzero(assumptions, divisor):
    asked = equation("".join(f"assume {a}\n" for a in assumptions) + "y' = a + b + k")
    with assumed_in(asked.problem):
        return list(map(text, nonzero_parameters(family(f"x/({divisor})"), asked)))


@pytest.mark.parametrize(
    ("assumptions", "divisor"),
    [
        (["a > 0"], "a - 2*sin(a)"),
        (["a > 0"], "a^5 - a - 1"),
        (["a > 0"], "a^3 - 3*a + 1"),
        (["a > 0", "b > 0"], "a^7 - a*b - 1"),
        (["a > 0", "b >= 0", "k >= 0"], "a*b + k"),
    ],
)
def test_a_divisor_that_can_vanish_is_not_passed_over(assumptions, divisor):
    assert len(nonzero(assumptions, divisor)) == 1


@pytest.mark.parametrize(
    ("assumptions", "divisor", "expected"),
    [
        ([], "sqrt(a)*exp(b) + sqrt(a)", ["a"]),
        ([], "a^2 + 1", []),
        ([], "exp(a^2 + 1) - 1", []),
        (["a > 0"], "sinh(a)", []),
    ],
)
def test_no_exception_is_named_that_cannot_occur(assumptions, divisor, expected):
    assert nonzero(assumptions, divisor) == expected
