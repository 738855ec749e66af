import math
import random
from fractions import Fraction

import pytest

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.numeric import balls, ranges
from aode_solver.algebra.numeric.ranges import INFINITY, Range
from aode_solver.zeros.edges import NoEdges, edges_of
from aode_solver.zeros.enclosures import Enclosures
from aode_solver.zeros.growth import Tail
from aode_solver.zeros.places import closed_zero
from aode_solver.zeros.scanning import first_zero
from aode_terms.functions import FUNCTIONS
from aode_terms.notation import text
from aode_terms.terms import Call, Symbol, subtract
from tests.solver.support import term


@pytest.fixture(autouse=True)
def in_balls():
    with balls.precision():
        yield


def scan(source, side=1):
    return first_zero(term(source), "x", balls.Point(), ranges.real(0), side * INFINITY)


@pytest.mark.parametrize(
    ("source", "side", "zero"),
    [
        ("x^2 - 10^12", -1, "-10^6"),
        ("1 - sin(x)", -1, "-3*pi/2"),
        ("cos(3*x - asin(1/6))", 1, "(pi/2 + asin(1/6))/3"),
        ("cos(x^2)", 1, "sqrt(pi/2)"),
        ("2*cos(x) - 3*sin(x)", -1, "atan(2/3) - pi"),
        ("cosh(x) - 2*sinh(x)", 1, "atanh(1/2)"),
        ("exp(exp(x)) - 5", 1, "log(log(5))"),
        ("(x - 1)^2 - 1/10^20", 1, "1 - 1/10^10"),
        ("1 - x/10^6", 1, "10^6"),
    ],
)
def test_the_first_zero_is_found_in_closed_form(source, side, zero):
    exact = closed_zero(term(source), "x", scan(source, side).zero, balls.Point())
    assert balls.is_zero(balls.Point()(subtract(expanded(exact), term(zero))))


@pytest.mark.parametrize(
    "source",
    [
        "exp(x) - x",
        "x - sin(x)",
        "3/2 + cos(x) + sin(x)",
        "5*exp(-x) + 2 + cos(x) + sin(x)",
        "sqrt(x^2 + 1) - x",
        "1 - tanh(1000*x)",
        "(x - 1)^2 + 1/10^20",
        "1 + lambertw(exp(x))",
        "dn(x, 1/2)",
    ],
)
@pytest.mark.parametrize("side", [1, -1])
def test_a_function_without_zeros_is_proved_to_have_none(source, side):
    found = scan(source, side)
    assert (found.is_complete, found.zero, float(found.reach)) == (True, None, side * math.inf)


@pytest.mark.parametrize("source", ["1 - erf(x)", "atan(x) - pi/2", "x + I"])
def test_what_cannot_be_told_from_zero_is_left_open(source):
    assert not scan(source).is_complete


def test_a_zero_far_beyond_the_last_sign_of_one_is_not_missed():
    assert float(scan("2^x - 3*x^5 - 2").reach) == pytest.approx(24.7242314607)
    assert float(scan("log(x + 1) - x/10^9").reach) == pytest.approx(2.389701959e10)


def random_term(draw, depth):
    if not depth:
        return draw.choice(["x", "x", f"({draw.randint(-9, 9)}/{draw.randint(1, 4)})"])
    a, b = (random_term(draw, draw.randrange(depth)) for _ in range(2))
    shapes = ["({a} + {b})", "({a} - {b})", "{a}*{b}", "({a})^3", "1/(({a})^2 + 1)", "({a})^(1/3)"]
    calls = ["exp(-({a})^2)", "sin({a})", "atan({a})", "log(({a})^2 + 2)", "tanh({a})", "abs({a})"]
    return draw.choice(shapes + calls + ["exp({a}/9)"]).format(a=a, b=b)


@pytest.mark.parametrize("seed", range(60))
def test_ranges_and_tails_hold_the_values(seed):
    draw = random.Random(seed)
    f, side = term(random_term(draw, 3)), draw.choice((1, -1))
    enclosures, start = Enclosures(balls.Point(), ["x"]), draw.uniform(2, 9)
    tail = Tail(enclosures, "x", side, ranges.real(start))
    box = Range.between(ranges.real(side * start), ranges.real(side * 40))
    for bounds in (enclosures.over(f, {"x": box}), tail.values(tail(f))):
        for _ in range(8):
            x = balls.Point()(Fraction(side * draw.uniform(start, 40)))
            value = balls.Point(0, {"x": x})(f).real
            assert not (value < bounds.low or value > bounds.high), text(f)


@pytest.mark.parametrize(
    ("source", "poles", "others"),
    [
        ("1/(x*(3 - x))", {"x", "x - 3"}, set()),
        ("atan(x/(x - 2))", set(), {"x - 2"}),
        ("atan(2*tan(x/2))", set(), {"cos(x/2)"}),
        ("sqrt(x)*besselj(1/4, x^2)/exp(x)", set(), {"x"}),
        ("integral(log(s - 1), s, 2, x^2)", set(), {"x - 1", "x + 1"}),
        ("exp(x)*besselj(0, x)*erf(x)", set(), set()),
    ],
)
def test_a_pole_in_an_argument_is_no_pole_of_the_whole(source, poles, others):
    edges = edges_of([term(source)], ["x"])
    assert {text(e.term) for e in edges if e.is_pole} == poles
    assert {text(e.term) for e in edges if not e.is_pole} == others


@pytest.mark.parametrize("name", sorted(FUNCTIONS.keys() - {"sqrt", "integral", "rootof"}))
def test_the_edges_of_each_function_of_the_table_are_known(name):
    arguments = (Symbol("x" if a == "z" else "k") for a in FUNCTIONS[name].arguments)
    edges = edges_of([Call(name, tuple(arguments))], ["x"])
    assert all("x" in text(edge.term) for edge in edges)


def test_the_edges_in_a_parameter_of_a_function_are_not_known():
    with pytest.raises(NoEdges):
        edges_of([term("besselj(x, 2)")], ["x"])
