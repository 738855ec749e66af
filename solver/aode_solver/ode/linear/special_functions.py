"""Independent pairs of special functions that solve (t d/dt)^2 v = Q(t)*v.

The formulas and Wronskians are those of the NIST Digital Library of Mathematical Functions, in
chapters 9, 10, 13, 14 and 15. The equations have no Liouvillian solution, which rules out the
parameters at which a pair below would collapse.
"""

from collections.abc import Callable
from fractions import Fraction
from math import factorial
from typing import NamedTuple

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.extensions import exact_square_root
from aode_solver.algebra.field import RATIONALS, Element, Variable, variable
from aode_solver.algebra.linear import dot
from aode_solver.formulas.jets import jet_of
from aode_solver.functions import (
    call,
    closed_form,
    derivative,
    exact,
    exp,
    is_negative,
    leading_constant,
    log,
    moving,
    oriented,
    power,
    reduced,
    sqrt,
)
from aode_solver.functions.calculus import value_at
from aode_solver.ode.linear.bases import System
from aode_terms.notation import text
from aode_terms.terms import HALF, PI

_PI = variable(PI)
_SAMPLES = tuple(Fraction(n, 6) for n in (3, 1, 9, 15, 25, -3, -1, -9, -15))


class Frame(NamedTuple):
    """The solutions are exp(logarithm)*v(t), where t = m^k."""

    m: Element
    k: int
    logarithm: Element
    x: Variable


class Model(NamedTuple):
    """The solutions are exp(logarithm) times a pair that solves a named equation."""

    name: str
    logarithm: Element
    argument: Element
    pair: tuple[Element, Element]
    # That of the pair, by its argument.
    wronskian: Element
    # The coefficients of the named equation, given its variable.
    coefficients: Callable[[Element], tuple[Element | int, ...]]
    # What must be positive for the pair to be real.
    positive: tuple[Element, ...] = ()

    def equation(self, z: Variable, u: Variable) -> Element:
        return dot(jet_of(u, 2), self.coefficients(z))

    def real_point(self, x: Variable) -> Element | None:
        """Return a simple value of x near which the pair is real."""
        for point in map(RATIONALS, _SAMPLES):
            values = [value_at(f, {x: point}, x) for f in self.positive]
            if all(value and not is_negative(value) for value in values):
                return point
        return None

    def factor(self, x: Variable, point: dict[Variable, Element]) -> Element:
        """Return exp(logarithm), real at the point or else where the pair is."""
        if x not in point and self.positive and (own := self.real_point(x)) is not None:
            point = {x: own}
        return exp(oriented(self.logarithm, point if x in point else {}, x))

    def system(self, x: Variable) -> System:
        wronskian = self.wronskian * derivative(self.argument, x)
        return System(self.pair, f"linear ({self.name} functions)", (), wronskian)


def bessel(frame: Frame, q0: Element, q1: Element) -> Model:
    """Return the model of Q = q0 + q1*t."""
    m, k, logarithm, x = frame
    order = _positive(_root(4 * q0))
    if k == 3 and order == Fraction(1, 3):
        z = power(9 * q1, Fraction(1, 3)) * m
        pair = call("airyai", z), call("airybi", z)
        return Model("Airy", logarithm - log(m) / 2, z, pair, 1 / _PI, lambda z: (-z, 0, 1))
    lead = leading_constant(m, x)
    sign = -1 if is_negative(q1 * lead**k) else 1
    z = reduced(2 * sqrt(sign * q1 * lead**k) * power(m / lead, Fraction(k, 2)))
    first, second = ("besselj", "bessely") if sign < 0 else ("besseli", "besselk")
    pair = call(first, order, z), call(second, order, z)
    wronskian = (2 / _PI if sign < 0 else -1) / z
    return Model(
        "Bessel", logarithm, z, pair, wronskian, lambda z: (-sign * z * z - order**2, z, z * z)
    )


def kummer(frame: Frame, q0: Element, q1: Element, q2: Element) -> Model:
    """Return the model of Q = q0 + q1*t + q2*t^2, which is Whittaker's."""
    m, k, logarithm, x = frame
    root = _root(q2)
    root = -root if is_negative(root * leading_constant(m**k, x)) else root
    # Tricomi's function is real for a positive argument only.
    signs = (1, -1) if _is_fraction(2 * _root(q0)) or root.as_fraction() is None else (1,)
    choices = {
        (mu, s * root): reduced(logarithm + mu * k * log(m) - s * root * m**k)
        for s in signs
        for mu in _exponents(q0)
    }
    mu, growth = min(choices, key=lambda choice: complexity(choices[choice], x))
    a, b, z = HALF + mu + _quotient(q1, 2 * growth), 1 + 2 * mu, reduced(2 * growth * m**k)
    if _is_fraction(b):
        front = exp(k * (1 - b) * log(m))
        second = front * call("hyp1f1", a - b + 1, 2 - b, z)
        wronskian = (1 - b) * front * exp(z) / z
    else:
        second = call("hyperu", a, b, z)
        wronskian = -_gamma(b) / _gamma(a) * exp(z) / power(z, b)
    pair = call("hyp1f1", a, b, z), second
    return Model("Kummer", choices[mu, growth], z, pair, wronskian, lambda z: (-a, b - z, z))


def gauss(frame: Frame, z: Element, q0: Element, gap: Element, q2: Element) -> Model:
    """Return the model where z is a multiple of t, and Q has a double pole at z = 1.

    Q is q0 at 0 and q2 at infinity, and 4*gap is the square of the exponent difference at 1.
    """
    choices = {
        (alpha, delta): reduced(frame.logarithm + alpha * log(z) + (HALF + delta) * log(1 - z))
        for alpha in _exponents(q0)
        for delta in _signs(_root(gap))
    }
    alpha, delta = min(choices, key=lambda choice: complexity(choices[choice], frame.x))
    a, b = (alpha + HALF + delta + gamma for gamma in (_root(q2), -_root(q2)))
    (a, b), c = sorted((a, b), key=lambda f: text(expanded(f))), 1 + 2 * alpha
    edge, is_left = power(1 - z, c - a - b - 1), frame.k % 2 == 0 and is_negative(z)
    if c.as_integer() is None:
        front = exp((1 - c) * log(z))
        second = front * call("hyp2f1", a - c + 1, b - c + 1, 2 - c, z)
        wronskian = (1 - c) * front * edge / z
    elif is_left:
        # Pfaff's transformation takes the negative z to those between 0 and 1.
        second, constant = _gauss_at_one(a, c - b, c, z / (z - 1))
        second, wronskian = second / power(1 - z, a), -constant * edge / power(-z, c)
    else:
        second, constant = _gauss_at_one(a, b, c, z)
        wronskian = constant * edge / power(z, c)

    def coefficients(z: Element) -> tuple[Element, ...]:
        return -a * b, c - (a + b + 1) * z, z * (1 - z)

    pair, positive = (call("hyp2f1", a, b, c, z), second), (-z if is_left else z, 1 - z)
    return Model("Gauss", choices[alpha, delta], z, pair, wronskian, coefficients, positive)


def _gauss_at_one(a: Element, b: Element, c: Element, z: Element) -> tuple[Element, Element]:
    """Return a solution in powers of 1 - z, and the constant of its Wronskian with the first."""
    front, gap = z**0, a + b - c
    if (n := gap.as_integer() or 0) < 0:
        front, a, b, gap = (1 - z) ** -n, c - a, c - b, -gap
    constant = -_gamma(c) * _gamma(gap + 1) / (_gamma(a) * _gamma(b))
    return front * call("hyp2f1", a, b, gap + 1, 1 - z), constant


def legendre(frame: Frame, z: Element, q0: Element, gap: Element) -> Model:
    """Return the model of Gauss's kind with q2 = q0, whose points 0 and infinity lie at z = ±1."""
    n, m = _positive(_root(gap)) - HALF, _positive(_root(4 * q0))
    z = -z if is_negative(leading_constant(z, frame.x)) else z
    pair = call("legendrep", n, m, z), call("legendreq", n, m, z)
    wronskian = _gamma(n + m + 1) / _gamma(n - m + 1) / (1 - z * z)

    def coefficients(z: Element) -> tuple[Element, ...]:
        return n * (n + 1) - m * m / (1 - z * z), -2 * z, 1 - z * z

    return Model("Legendre", frame.logarithm, z, pair, wronskian, coefficients, (1 - z * z,))


def complexity(logarithm: Element, x: Variable) -> int:
    """Return a measure of how much its exponential adds to a formula."""
    return 4 * len(moving(logarithm, x)) + logarithm.size * logarithm.has(x)


def _root(f: Element) -> Element:
    """Return a square root, which among algebraic numbers may need no new radical."""
    (value,) = exact(f)
    found = exact_square_root(value) if value.is_algebraic else None
    return sqrt(f) if found is None else closed_form(found)


def _quotient(f: Element, root: Element) -> Element:
    """Return f/root, with the root above the line if that is shorter."""
    return min(reduced(f / root), reduced(f * root / reduced(root * root)), key=lambda g: g.size)


def _gamma(a: Element) -> Element:
    n = a.as_integer()
    return call("gamma", a) if n is None or n < 1 else a.field(factorial(n - 1))


def _positive(f: Element) -> Element:
    return -f if is_negative(f) else f


def _signs(f: Element) -> list[Element]:
    return list(dict.fromkeys((-_positive(f), _positive(f))))


def _exponents(square: Element) -> list[Element]:
    """Return the exponents ±_root(square), but only the larger if they differ by an integer."""
    root = _positive(_root(square))
    return [root] if (2 * root).as_integer() is not None else [root, -root]


def _is_fraction(f: Element) -> bool:
    return f.as_fraction() is not None and f.as_integer() is None
