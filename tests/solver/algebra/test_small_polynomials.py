"""The short cuts for small and sparse polynomials, against FLINT's own results."""

import random

import pytest

from aode_solver.algebra import integer_polynomials as integer
from aode_solver.algebra.expressing import express
from aode_solver.algebra.field import RATIONALS, total, variables
from aode_solver.algebra.hermite import hermite_reduce
from aode_solver.algebra.polynomials import vanishes_over_square
from aode_solver.budget import Budget, Exhausted, Memory, spend
from aode_terms.notation import text
from tests.solver.support import element

x, y, a = variables("x", "y", "a")
SEEDS = range(40)


def sparse(rng, terms, highest=2):
    def monomial():
        i, j, k = (rng.randint(0, highest) for _ in range(3))
        return rng.choice((-6, -2, -1, 1, 2, 3)) * x**i * y**j * a**k

    return total(monomial() for _ in range(terms)) or x


@pytest.mark.parametrize("seed", SEEDS)
def test_factors_are_those_of_flint(seed):
    rng = random.Random(seed)
    for f in (sparse(rng, 3), sparse(rng, 2, 1) * sparse(rng, 2, 1)):
        assert integer.factor(f.num) == f.num.factor()


@pytest.mark.parametrize("seed", SEEDS)
def test_substitution_agrees_with_arithmetic(seed):
    rng = random.Random(seed)
    f = sparse(rng, 4, 6)
    u, v = (sparse(rng, rng.randint(1, 2)) / rng.choice((1, 1, 2, a + 1)) for _ in range(2))
    wanted = total(k * u**i * v**j for (i, j), k in f.terms(x, y).items())
    assert f.subs({x: u, y: v}) == wanted


@pytest.mark.parametrize(
    ("integral", "rest"),
    [(x**3 + 1 / x**2, a / x), (x / (2 * x + 1) ** 70, 3 / (2 * x + 1)), ((x - a) ** 60, 0)],
)
def test_hermite_with_a_monomial_or_a_high_power(integral, rest):
    assert hermite_reduce(integral.diff(x) + rest, x) == (integral, rest)


@pytest.mark.parametrize("seed", range(10))
def test_a_planted_point_over_a_square_lies_on_its_curve(seed):
    rng, (u, v) = random.Random(seed), variables("u", "v")
    p, q, r = (sparse(rng, 3) for _ in range(3))
    f = (q * u - p) * (v + u**3) + (q * q * v - r) * (v * u + sparse(rng, 2))
    assert vanishes_over_square(f, u, v, p, q, r)
    assert not vanishes_over_square(f, u, v, p, q, r + 1)
    assert not vanishes_over_square(f + 1, u, v, p, q, r)


def test_a_high_power_is_not_multiplied_out():
    assert text(express(a * (x + 4) ** 150 + x + 4, x)) == "a*(x + 4)^150 + x + 4"


def test_remembered_forms_depend_on_the_order_and_the_denominator():
    forms = [(x * y + x + a, x), (x * y + x + a, a), ((x * y + x + a) / 2, x)]
    for _ in range(2):
        terms = [text(express(f, v)) for f, v in forms]
        assert len(set(terms)) == 3
        assert [element(t) for t in terms] == [f for f, _ in forms]


def test_a_remembered_result_costs_what_it_cost_at_first():
    def work():
        calls.append(None)
        spend(30)
        return RATIONALS.one

    calls, memory = [], Memory()
    assert memory.recall("key", work) == 1
    with Budget(50) as budget:
        assert memory.recall("key", work) == 1
        assert (budget.left, len(calls)) == (20, 1)
        with pytest.raises(Exhausted):
            memory.recall("key", work)
