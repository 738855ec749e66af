import random

import pytest

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import variable, variables
from aode_solver.functions import WHOLE, closed_form, derivative, substitute
from aode_solver.problem import Find
from aode_solver.report import Role
from aode_terms.notation import text
from tests.solver.support import report, term

x, y, w = variables("x", "y", "w")
z = variable("y'")


def general(source):
    found = report(f"function f, g\n{source}", Find.ALL)
    return [s for s in found.solutions if s.role is Role.GENERAL]


def drawn(seed, *choices):
    draw = random.Random(seed)
    return [closed_form(term(draw.choice(texts.split()))) for texts in choices]


@pytest.mark.parametrize(
    ("source", "method"),
    [
        ("y' = y*(log(y) + sin(x))", "substitution, linear"),
        ("y' = x*f(y + x^3) - 3*x^2", "substitution, separable"),
        ("x*y' = 3*y + x*f(y/x^3)", "substitution, separable"),
        ("y' = cos(x) + x*(y - sin(x))^3 + x", "Abel, separable"),
        ("y' = y + exp(x) + y^n*exp((1 - n)*x)", "substitution, Chini, separable"),
        ("y' = y/x + (y^2 + x^2)*g(x)", "Riccati, separable"),
        ("y' = y^2 - y*log(x) + 1/x", "Riccati with a particular solution"),
        ("y' = exp(x)*y^2 + exp(2*x)", "substitution, Riccati with Airy functions"),
        ("x*y' - y = (x + y*y')*f(x^2 + y^2)", "polar coordinates, separable"),
        ("(x*y' - y)^n*exp(y') + y = 2*x*y'", "Legendre transformation, Bernoulli"),
        ("x*y*y' - y^2 = f(y*y'/x)", "substitution, Clairaut"),
        ("(exp(y)*y')^3 + exp(y)*y' = x", "substitution"),
        ("y' + y^3 + x*y^2 = 0", "Abel, Riccati with Airy functions"),
    ],
)
def test_each_kind_is_solved_by_its_method(source, method):
    assert general(source)[0].method.startswith(method)


def test_an_equation_of_genus_3_is_solved_in_the_monomials_that_it_holds():
    # The lines of curvature of the surface x*y*z = 1.
    source = "x^2*(x^2*y^4 - 1)*y'^2 + 2*x^3*y^3*(y^2 - x^2)*y' = y^2*(x^4*y^2 - 1)"
    assert general(source)[0].method == "substitution, algebraic series"


def test_an_integral_is_taken_at_the_new_variable():
    (solution,) = general("x*y' = 3*y + x*f(y/x^3)*x^3")
    assert text(solution.implicit) == "x - integral(1/f(w), w, y/x^3) - c"


@pytest.mark.parametrize("seed", range(16))
def test_a_separable_equation_is_recovered_from_a_change_of_the_unknown(seed):
    h, g, a, b, rate = drawn(
        seed,
        "1+w^2 w^3/(w+1) sqrt(w) exp(w)+1 sin(w) w*log(w) w^n+1",
        "y y^2 1/y log(y) exp(y) y^(3/2) tan(y)",
        "1 x 1/x exp(x) sqrt(x)",
        "0 x^2 log(x) 1/x sin(x)",
        "1 x 1/(x+1) exp(x)",
    )
    new = a * g + b
    slope = (rate * substitute(h, {w: new}, WHOLE) - derivative(new, x)) / derivative(new, y)
    assert general(f"y' = {text(expanded(slope))}")


@pytest.mark.parametrize("seed", range(12))
def test_an_equation_of_higher_degree_is_recovered_from_a_change_of_both_variables(seed):
    f, u, v = drawn(
        seed,
        "y-x*w-w^2 y-x*w-sin(w) w^2+y^2-1 w^3+w-x y-x*w-w^3",
        "x x^2 exp(x) log(x)",
        "log(y) exp(y) sin(y)",
    )
    f = substitute(f, {x: u, y: v, w: derivative(v, y) * z / derivative(u, x)}, WHOLE)
    assert general(f"{text(expanded(f.numerator))} = 0")


@pytest.mark.parametrize("seed", range(10))
def test_a_first_integral_is_recovered_from_its_direction_field(seed):
    first, second, factor = drawn(
        seed,
        "y*log(x) x*exp(y) y^2*sin(x) log(y+exp(x))",
        "x*log(y) cos(y) x^2*y log(x+y)",
        "1 x exp(x) y",
    )
    integral = factor * (first + 2 * second)
    slope = -derivative(integral, x) / derivative(integral, y)
    assert general(f"y' = {text(expanded(slope))}")
