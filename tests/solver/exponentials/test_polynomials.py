import random

import pytest

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.numeric import balls
from aode_solver.exponentials.coefficients import vanishes
from aode_solver.exponentials.operators import antiderivative, euler_solution, particular_solution
from aode_solver.exponentials.polynomials import Monomial, Outside, single, total
from aode_solver.exponentials.reading import Reader
from aode_solver.functions import literal
from aode_terms.derivatives import derivative
from aode_terms.terms import Symbol, subtract
from tests.solver.support import term

FACTORS = (
    "x x^2 1/x sqrt(x) x^a log(x) exp(x) exp(-2*x) exp(a*x) exp(x^2) "
    "sin(x) cos(3*x) sin(-a*x) cos(2*log(x)) sqrt(2) a 1/3 -2"
)
RIGHT = "1 x x^2 exp(x) exp(-x) exp(a*x) sin(x) cos(x) cos(2*x) a"


def read(source):
    return Reader("x")(term(source))


def drawn(source, factors):
    products = ("*".join(f"({f})" for f in source.choices(factors.split(), k=3)) for _ in range(3))
    return " + ".join(products)


def are_equal(f, other):
    with balls.precision():
        point = balls.Point()
        return balls.is_zero(point(subtract(f.term(Symbol("x"), expanded), other)), point.largest())


@pytest.mark.parametrize("seed", range(40))
def test_reading_and_differentiating_keep_the_values(seed):
    source = drawn(random.Random(seed), FACTORS)
    assert are_equal(read(source), term(source))
    assert are_equal(read(source).derivative(), derivative(term(source), "x"))


@pytest.mark.parametrize(
    "source",
    ["sin(x)^2 + cos(x)^2 - 1", "exp(a*log(x)) - x^a", "sin(2*x) - 2*sin(x)*cos(x)", "sin(0*x)"],
)
def test_zero_is_the_empty_sum(source):
    assert not read(source)


@pytest.mark.parametrize(
    "source",
    [
        "tan(x)",
        "1/(x + 1)",
        "1/log(x)",
        "1/cos(x)",
        "log(2*x)",
        "sqrt(x^2)",
        "exp(1/x)",
        "sin(x^2)",
        "x^x",
        "x/(a - a)",
        "x*log(0)",
        "x/(sqrt(8) - 2*sqrt(2))",
    ],
)
def test_what_is_no_exponential_polynomial_or_has_no_value_is_refused(source):
    with pytest.raises(Outside):
        read(source)


@pytest.mark.parametrize("seed", range(30))
def test_undetermined_coefficients_solve_the_equation_in_resonance_too(seed):
    source = random.Random(seed)
    p = source.choice([(0, 1), (1, 1), (1, 0, 1), (1, -2, 1), (0, 0, 4, 0, 1), (1, 0, 2, 0, 1)])
    right = read(drawn(source, RIGHT))
    jet = [particular_solution(p, right)]
    while len(jet) < len(p):
        jet.append(jet[-1].derivative())
    assert not total(f.scaled(k) for k, f in zip(p, jet, strict=True)) - right


def test_eulers_operator_has_logarithms_in_resonance():
    assert not euler_solution((1, -2, 1), read("6*x*log(x)")) - read("x*log(x)^3")


@pytest.mark.parametrize(
    "source",
    ["x^3*exp(x^2)", "x*exp(a*x)*sin(2*x)", "log(x)^2/x", "x^a*cos(log(x))", "1/x + sqrt(x) + 1"],
)
def test_an_antiderivative_has_the_right_derivative(source):
    assert not antiderivative(read(source)).derivative() - read(source)


@pytest.mark.parametrize("source", ["exp(x^2)", "exp(x)/x", "log(x)*sin(x)", "sqrt(x)*exp(x)"])
def test_an_antiderivative_outside_the_algebra_is_refused(source):
    with pytest.raises(Outside):
        antiderivative(read(source))


def test_a_wave_has_one_spelling():
    assert single(Monomial(speed=-2, is_sine=True)).terms == {Monomial(speed=2, is_sine=True): -1}


@pytest.mark.parametrize(
    ("constant", "is_zero"),
    [
        ("8*cos(pi/7)^3 - 4*cos(pi/7)^2 - 4*cos(pi/7) + 1", True),
        ("8*cos(pi/7)^3 - 4*cos(pi/7)^2 - 4*cos(pi/7) - 1", False),
        ("sin(pi/15)^2 + cos(pi/15)^2 - 1", True),
        ("sin(pi/15) - cos(pi/15)", False),
        ("rootof(s^3 - s - 1, s)^3 - rootof(s^3 - s - 1, s) - 1", True),
        ("sqrt(6) - sqrt(2)*sqrt(3)", True),
        ("sqrt(6) + sqrt(2)*sqrt(3)", False),
        ("sqrt(a^2) - a", False),
        ("sqrt(a*b) - sqrt(a)*sqrt(b)", False),
        ("sqrt(-2)*sqrt(-3) - sqrt(6)", False),
        ("rootof(s^2 - 2, s) - sqrt(2)", False),
        ("(-8)^(1/3) + 2*(-1)^(1/3)", False),
    ],
)
def test_a_constant_vanishes_only_by_a_proof(constant, is_zero):
    assert vanishes(literal(term(constant))) is is_zero
