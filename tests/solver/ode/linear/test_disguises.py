"""Standard equations under random changes of variables, and random products of operators."""

import random

import pytest

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import variables
from aode_solver.algebra.linear import determinant
from aode_solver.algebra.numeric import balls
from aode_solver.equation import polynomial_equation
from aode_solver.functions import closed_form, derivative, has_integral, substitute
from aode_solver.ode.linear.fundamental_systems import search_for
from aode_solver.ode.linear.operators import Operator, derivatives, differentiated
from tests.solver.support import problem, term

X, Y = variables("x", "y")

# The coefficients of y, y' and y''.
STANDARD = {
    "Airy": ("-x", "0", "1"),
    "Bessel": ("x^2 - n^2", "x", "x^2"),
    "Bessel of order 1": ("-x^2 - 1", "x", "x^2"),
    "Kummer": ("-a", "b - x", "x"),
    "Laguerre": ("1/3", "2 - x", "x"),
    "Hermite": ("2*n", "-2*x", "1"),
    "Gauss": ("-a*b", "1/7 - (a + b + 1)*x", "x*(1 - x)"),
    "Gauss with whole differences": ("-10/9", "2 - 10*x/3", "x*(1 - x)"),
    "Legendre": ("n*(n + 1) - 4/(1 - x^2)", "-2*x", "1 - x^2"),
}


def value(source):
    return closed_form(term(source))


def changed(coefficients, new):
    """The operator whose solutions are those of the given one, taken at x = new."""
    q, p, lead = (substitute(value(a), {X: new}) for a in coefficients)
    slope = derivative(new, X)
    return Operator.of([q * slope**2, p * slope - lead * derivative(slope, X) / slope, lead], X, Y)


def solved(operator):
    """The system, once balls show that it solves the operator and has the Wronskian it states."""
    system = search_for(polynomial_equation(problem("y'' = y"))).solve(operator)
    rows = [derivatives(y, X, operator.order - 1) for y in system.basis]
    with balls.precision():
        point = balls.Point(0, {"x": balls.Point()(term("2/7"))})
        assert all(balls.is_zero(point(expanded(operator(y)))) for y in system.basis)
        assert balls.is_nonzero(wronskian := point(expanded(determinant(rows))))
        if system.wronskian:
            assert balls.is_zero(wronskian / point(expanded(system.wronskian)) - 1)
    return system


@pytest.mark.parametrize("name", STANDARD)
@pytest.mark.parametrize("seed", range(4))
def test_a_disguised_equation_is_recovered(name, seed):
    draw = random.Random(f"{name} {seed}")
    a, b, k = draw.randint(1, 3), draw.randint(4, 7), draw.randint(2, 3)
    new = (
        f"(x + {a})/({a}*x + {b} + 6)",
        f"((x + {a})/(x + {b}))^{k}",
        f"exp({a}*x)/{b + 20}",
        draw.choice([f"x^m/{b}", f"sin({a}*x)", f"log(x + 1)/{b}", f"f(x)/{b}"]),
    )[seed]
    rate = draw.choice([f"{a}/(x + {b})", f"{k}*x", "tan(x)", "g(x)"])
    system = solved(changed(STANDARD[name], value(new)).twisted(value(rate)))
    assert "functions" in system.method
    assert not any(map(has_integral, system.basis)) or rate == "g(x)"


@pytest.mark.parametrize(
    ("name", "new"),
    [("Airy", "x + 2/x"), ("Bessel", "x^3 + x"), ("Kummer", "x^2 + 1/x"), ("Hermite", "x + 2/x")],
)
def test_a_confluent_equation_is_recovered_from_any_rational_map(name, new):
    assert "functions" in solved(changed(STANDARD[name], value(new))).method


@pytest.mark.parametrize("name", ["Bessel", "Kummer", "Gauss", "Hermite"])
def test_solutions_mixed_with_their_derivatives_are_recovered(name):
    q, p, _ = Operator.of([value(a) for a in STANDARD[name]], X, Y).coefficients
    # The derivatives of u = y' + 2*y, each as a pair of coefficients of y and y'.
    pairs = [(X**0 * 2, X**0)]
    for _ in range(2):
        a, b = pairs[-1]
        pairs.append((a.diff(X) - b * q, a + b.diff(X) - b * p))
    minors = [(-1) ** i * determinant(pairs[:i] + pairs[i + 1 :]) for i in range(3)]
    assert "functions" in solved(Operator.of(minors, X, Y)).method


def test_a_finite_group_gives_algebraic_solutions():
    tetrahedral = ("3/(16*x^2) + 2/(9*(x - 1)^2) - 3/(16*x*(x - 1))", "0", "1")
    system = solved(changed(tetrahedral, value("x^3 + x + 1")))
    assert "Kovacic" in system.method


@pytest.mark.parametrize("seed", range(5))
def test_a_product_of_operators_is_factored(seed):
    draw = random.Random(seed)
    rates = ["1", "-2", "1/x", "3/(x + 1)", "2*x", "1/x^2", "1 - 2/x"]
    product = [-value(draw.choice(rates)), X**0]
    for rate in map(value, draw.sample(rates, 2)):
        product = [
            b - rate * a for a, b in zip([*product, 0], differentiated(product, X), strict=True)
        ]
    assert len(solved(Operator.of(product, X, Y)).basis) == 3
