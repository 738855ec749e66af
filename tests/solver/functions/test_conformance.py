"""One suite for every kind of field: its laws, its derivation, and its zero test against balls."""

import random
from fractions import Fraction

import pytest

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import product, total, variable
from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Point
from aode_solver.functions import DifferentialField, literal
from aode_solver.functions.towers import Reader
from aode_terms.derivatives import derivative
from tests.solver.support import term

x = variable("x")

KINDS = {
    "rational": ["a", "1/(x + a)"],
    "algebraic tower": ["sqrt(2)", "sqrt(x^2 + 1)", "I"],
    "roots": ["sqrt(x)", "x^(1/3)", "sqrt(2*x)", "rootof(s^3 - s - x, s)"],
    "exponential": ["exp(x)", "exp(x/2 + 1)", "sinh(2*x)", "exp(1/(x + 1))"],
    "logarithmic": ["log(x)", "log(4*x^2)", "log(2)", "log(log(x + 3))"],
    "trigonometric": ["sin(x)", "cos(2*x)", "tan(x/2)", "exp(I*x)", "atan(x)"],
    "powers": ["x^n", "x^(n + 1/2)", "2^x", "x^(-2*n)"],
    "arbitrary": ["f(x)", "f'(x)", "g(f(x) + x)", "f(2*x)"],
    "special": ["besselj(n, x)", "besselj(n + 2, x)", "erf(-x)", "hyp1f1(a, n, x)", "cn(x, 1/3)"],
}
every_kind = pytest.mark.parametrize(("kind", "seed"), [(k, s) for k in KINDS for s in range(3)])


def drawn(kind, seed, count):
    """Return the field of some random elements, and the elements."""
    draw = random.Random(f"{kind} {seed}")
    read = Reader().read if kind == "algebraic tower" else literal
    atoms = [x, *(read(term(source)) for source in KINDS[kind])]

    def polynomial():
        monomials = (product(draw.sample(atoms, draw.randint(1, 2))) for _ in range(2))
        return total(draw.randint(1, 5) * m for m in monomials) + draw.randint(1, 5)

    values = [polynomial() / (polynomial() if i else 1) for i in range(count)]
    return DifferentialField(*map(as_written, values), near=Point(seed)), values


def as_written(f):
    return literal(expanded(f))


def agree(first, second, seed):
    with balls.precision():
        point = Point(seed)
        return balls.is_zero(point(first) - point(second), abs(point(first)))


@every_kind
def test_the_field_laws_hold_on_normal_forms(kind, seed):
    field, values = drawn(kind, seed, 3)
    a, b, c = (field.normal(as_written(f)) for f in values)
    for law in ((a + b) * c - (a * c + b * c), field.reduced(a * b) * c - a * field.reduced(b * c)):
        assert field.is_zero(law)
    assert field.is_zero(field.canonical(1 / a) * a - 1)


@every_kind
def test_a_normal_form_has_the_same_value(kind, seed):
    field, values = drawn(kind, seed, 2)
    for f in values:
        assert agree(expanded(field.canonical(as_written(f))), expanded(f), seed)


@every_kind
def test_the_product_rule_and_the_chain_rule_hold(kind, seed):
    field, (f, g) = drawn(kind, seed, 2)
    assert (f * g).diff(x) == f.diff(x) * g + f * g.diff(x)
    f, inner = as_written(f), x**2 + Fraction(1, 3)
    composed = f.subs({x: inner}).diff(x) - f.diff(x).subs({x: inner}) * inner.diff(x)
    assert field.is_zero(composed)
    assert field.is_zero(field.normal(f).diff(x) - f.diff(x))


@every_kind
def test_the_derivative_is_that_of_the_term(kind, seed):
    _, (f, g) = drawn(kind, seed, 2)
    assert agree(expanded((f + g).diff(x)), derivative(expanded(f + g), "x"), seed)


@every_kind
def test_the_zero_test_agrees_with_balls(kind, seed):
    field, (f, g) = drawn(kind, seed, 2)
    f, g = as_written(f), as_written(g)
    assert field.is_zero(f - field.normal(f)) is True
    assert not agree(expanded(f), expanded(g), seed)
    assert field.is_zero(f - g) is False
    assert field.is_zero(f - field.normal(f) + g / 10**200) is False
