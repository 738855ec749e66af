import random

import pytest

from aode_solver.algebra.field import variable
from aode_solver.algebra.numeric import balls
from aode_solver.functions import closed_form, has_integral
from aode_solver.integration import antiderivative
from aode_solver.presentation.writing import written
from aode_terms.derivatives import derivative as term_derivative
from aode_terms.notation import text
from aode_terms.terms import subtract
from tests.solver.support import term

X = variable("x")


def integrated(integrand):
    """The antiderivative, once the checker's own calculus has confirmed it at a point."""
    found = antiderivative(closed_form(term(integrand)), X)
    difference = subtract(term_derivative(written(found, X), "x"), term(integrand))
    with balls.precision():
        point = balls.Point(0, {"x": balls.Point()(term("3/7"))})
        assert balls.is_zero(point(difference)), text(written(found, X))
    return found


@pytest.mark.parametrize(
    ("integrand", "expected"),
    [
        ("1/(x^2 + 1)", "atan(x)"),
        ("1/(x^2 - 1)", "log((x - 1)/(x + 1))/2"),
        ("x/(x^4 + 1)", "atan(x^2)/2"),
        ("1/(x^2 + 1)^2", "atan(x)/2 + x/(2*x^2 + 2)"),
        ("1/(b - a*x^2)", "atanh(a*x/sqrt(a*b))/sqrt(a*b)"),
        ("1/sqrt(1 - x^2)", "asin(x)"),
        ("sqrt(x^2 + 1)", "asinh(x)/2 + x*sqrt(x^2 + 1)/2"),
        ("1/(1 + sqrt(x))", "2*(sqrt(x) - log(sqrt(x) + 1))"),
        ("exp(-x^2)", "sqrt(pi)*erf(x)/2"),
        ("exp(-x)/sqrt(x)", "sqrt(pi)*erf(sqrt(x))"),
        ("exp(x)/x^2", "Ei(x) - exp(x)/x"),
        ("x^a", "x^(a + 1)/(a + 1)"),
        ("tan(x)", "-log(cos(x))"),
        ("exp(a*x)*sin(b*x)", "exp(a*x)*(a*sin(b*x) - b*cos(b*x))/(a^2 + b^2)"),
        ("sin(x)^2", "x/2 - sin(2*x)/4"),
        ("sin(1000*x)", "-cos(1000*x)/1000"),
        ("1/cos(a*x + b)", "log(sec(a*x + b) + tan(a*x + b))/a"),
        ("csc(x)", "log(tan(x/2))"),
        ("1/(sin(x)*cos(x))", "log(tan(x))"),
        ("tan(x)^2", "tan(x) - x"),
        ("1/(1 + cos(x))", "tan(x/2)"),
        ("tanh(x)", "log(cosh(x))"),
        ("x*cosh(x)", "x*sinh(x) - cosh(x)"),
        ("x*sec(x)^2", "log(cos(x)) + x*tan(x)"),
        ("exp(x)*(1 + sin(x))/(1 + cos(x))", "exp(x)*tan(x/2)"),
        ("x^x*(1 + log(x))", "x^x"),
        ("x^(n - 1)/(1 + x^n)", "log(x^n + 1)/n"),
        ("f'(x)*f(x)^n", "f(x)^(n + 1)/(n + 1)"),
        ("x*f''(x)", "x*f'(x) - f(x)"),
        ("f(x)*exp(integral(f(x), x))", "exp(integral(f(x), x))"),
        ("exp(x)*log(x)", "exp(x)*log(x) - Ei(x)"),
        ("cos(2*x)/x^2", "-2*Si(2*x) - cos(2*x)/x"),
        ("sinh(x)/x", "Shi(x)"),
        ("sin(pi*x^2/2)", "fresnels(x)"),
        ("x^a*exp(-x)", "-uppergamma(a + 1, x)"),
        ("log(1 + exp(x))", "-polylog(2, -exp(x))"),
        ("abs(x)", "x*abs(x)/2"),
    ],
)
def test_the_form_is_that_of_the_tables(integrand, expected):
    assert text(written(integrated(integrand), X)) == expected


@pytest.mark.parametrize(
    "integrand",
    [
        "1/(x^4 + 1)",
        "1/(x^3 - 2)",
        "1/(x^5 - 1)",
        "1/(x^3 + x + 1)",
        "1/(x^2 + sqrt(2))",
        "1/(a*x^2 + b*x + d)",
        "sqrt(a^2 - x^2)",
        "1/(x*sqrt(x^2 + 1))",
        "1/((x^2 + 1)*sqrt(1 - x^2))",
        "x/sqrt(1 - x^4)",
        "1/(x^3 + 1)^(1/3)",
        "1/(x + sqrt(x^2 + 1))",
        "x^2*exp(x^2 + x)",
        "exp(1/x)",
        "exp(-x)/sqrt(x + 1)",
        "x*log(x)^2",
        "atan(x)",
        "1/(1 + exp(x))",
        "sin(x)*cos(x)^2",
        "sec(x)^3",
        "1/(a + b*sin(x))",
        "sqrt(tan(x))",
        "x^n*log(x)",
        "sin(log(x))",
        "asin(x)^2",
        "x/(1 + exp(x))",
        "cos(a*x^2 + x)",
        "sin(x)/(x + 1)",
        "x^2/(x*sin(x) + cos(x))^2",
    ],
)
def test_closed_and_real(integrand):
    found = integrated(integrand)
    assert not has_integral(found)
    assert "I" not in text(written(found, X))


def test_arctangents_have_polynomial_arguments_and_so_no_jumps():
    found = integrated("(x^4 - 3*x^2 + 6)/(x^6 - 5*x^4 + 5*x^2 + 4)")
    assert {text(written(g, X)) for g in found.generators()} == {
        "atan(x)",
        "atan(x^3)",
        "atan((x^5 - 3*x^3 + x)/2)",
    }


@pytest.mark.parametrize(
    "integrand", ["exp(x^3)", "1/sqrt(x^3 + 1)", "1/(x^5 - x - 1)", "x^x", "tan(x)/x", "f(x)"]
)
def test_what_has_no_closed_form_stays_an_integral(integrand):
    assert text(written(integrated(integrand), X)) == f"integral({integrand}, x)"


def test_only_the_part_without_a_closed_form_stays():
    found = integrated("2*x + 3*exp(x^3)")
    assert text(written(found, X)) == "3*integral(exp(x^3), x) + x^2"


@pytest.mark.parametrize("seed", range(25))
def test_random_integrands_of_genus_0(seed):
    draw = random.Random(seed)

    def polynomial(degree):
        lower = "".join(f" + ({draw.randint(-4, 4)})*x^{i}" for i in range(degree))
        return f"(x^{degree}{lower})"

    rational = f"{polynomial(3)}/({polynomial(1)}^2*{polynomial(1 + seed % 2)})"
    radical = f"*sqrt(x^2 + {draw.randint(0, 1)}*x + {draw.randint(1, 5)})" * (seed % 4 == 0)
    assert not has_integral(integrated(rational + radical))


@pytest.mark.parametrize(
    ("integrand", "expected"),
    [
        ("heaviside(x - 1)*exp(x)", "(exp(x) - exp(1))*heaviside(x - 1)"),
        ("heaviside(x - 1)*heaviside(2*x - 4)", "(x - 2)*heaviside(x - 2)"),
        ("heaviside(1 - x)", "x + (1 - x)*heaviside(x - 1)"),
        ("dirac(2*x - 2*pi)*cos(x)", "-heaviside(x - pi)/2"),
        ("heaviside(x - 1)*exp(x^3)", "integral(exp(s^3), s, 1, x)*heaviside(x - 1)"),
    ],
)
def test_an_antiderivative_jumps_only_at_an_impulse(integrand, expected):
    assert text(written(antiderivative(closed_form(term(integrand)), X), X)) == expected


@pytest.mark.parametrize("seed", range(30))
def test_planted_antiderivatives_are_recovered(seed):
    draw = random.Random(seed)
    functions = ["x", "exp(x)", "exp(x^2)", "log(x)", "sin(x)", "cos(x)", "atan(x)", "f(x)", "x^a"]
    a, b, c, d = (draw.choice(functions) for _ in range(4))
    planted = f"{a}*{b} + {draw.randint(2, 5)}*{c}/({d} + 1)"
    assert not has_integral(integrated(text(term_derivative(term(planted), "x"))))
