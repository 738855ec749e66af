"""Sums of k * x^p * log(x)^l * exp(P(x)) * cos or sin(b*x + c*log(x)), for polynomials P.

These monomials are linearly independent, so a sum is held as a dictionary from them to their
coefficients, and it is 0 if that is empty. Products and derivatives stay within the class.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import zip_longest
from typing import NamedTuple

from aode_solver.algebra.field import Element, Scalar
from aode_solver.budget import spend
from aode_solver.exponentials.coefficients import leads_negative, lowest, over
from aode_terms.terms import HALF, Call, Symbol, Term, add, multiply, power

# Names that stand for unknown functions or arbitrary constants, sorted, with their exponents.
Names = tuple[tuple[str, int | Fraction], ...]
Writer = Callable[[Element], Term]

_STEPS_PER_TERM = 4
_HIGHEST_DEGREE = 20


class Outside(Exception):
    """The result is no exponential polynomial."""


class Monomial(NamedTuple):
    power: Scalar = 0
    logarithms: int = 0
    # The coefficients of x, x^2, ... in the exponent, without zeros at the end.
    exponent: tuple[Scalar, ...] = ()
    # The angle is speed*x + log_speed*log(x). The first of them that is not 0 leads with a plus.
    speed: Scalar = 0
    log_speed: Scalar = 0
    is_sine: bool = False
    names: Names = ()

    @property
    def is_wave(self) -> bool:
        return bool(self.speed or self.log_speed)

    @property
    def numbers(self) -> tuple[Scalar, ...]:
        """The constants in its power, its exponent and its angle."""
        return self.power, self.speed, self.log_speed, *self.exponent

    def term(self, x: Symbol, write: Writer) -> Term:
        def times(k: Scalar, factor: Term = 1) -> Term:
            return multiply(write(k) if isinstance(k, Element) else k, factor)

        log = Call("log", (x,))
        factors = [power(Symbol(name), n) for name, n in self.names]
        factors += [power(f, times(n)) for f, n in ((x, self.power), (log, self.logarithms)) if n]
        if self.exponent:
            parts = [times(k, power(x, n)) for n, k in enumerate(self.exponent, 1)]
            factors.append(Call("exp", (add(*reversed(parts)),)))
        if self.is_wave:
            angle = add(times(self.speed, x), times(self.log_speed, log))
            factors.append(Call("sin" if self.is_sine else "cos", (angle,)))
        return multiply(*factors)


ONE = Monomial()


class ExponentialPolynomial:
    """Immutable once it has been made. It supports + - *, and zero is falsy."""

    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[tuple[Monomial, Scalar]] = ()) -> None:
        """Add up the terms. Their angles may be 0 or lead with a minus."""
        found: dict[Monomial, Scalar] = {}
        for m, k in terms:
            if (lead := m.speed or m.log_speed) and leads_negative(lead):
                m, k = m._replace(speed=-m.speed, log_speed=-m.log_speed), -k if m.is_sine else k
            if lead or not m.is_sine:
                found[m] = found[m] + k if m in found else k
        self.terms = {m: k for m, whole in found.items() if (k := lowest(whole))}

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: ExponentialPolynomial) -> ExponentialPolynomial:
        return total((self, other))

    def __neg__(self) -> ExponentialPolynomial:
        return self.scaled(-1)

    def __sub__(self, other: ExponentialPolynomial) -> ExponentialPolynomial:
        return self + -other

    def __mul__(self, other: ExponentialPolynomial) -> ExponentialPolynomial:
        spend(_STEPS_PER_TERM * len(self.terms) * len(other.terms))
        pairs = ((m, n, k * j) for m, k in self.terms.items() for n, j in other.terms.items())
        return ExponentialPolynomial(term for pair in pairs for term in _product(*pair))

    def scaled(self, factor: Scalar) -> ExponentialPolynomial:
        return ExponentialPolynomial((m, k * factor) for m, k in self.terms.items())

    def inverse(self) -> ExponentialPolynomial:
        """Raise Outside unless it is one term, without a logarithm or a wave."""
        m, k = self.single()
        if m.logarithms or m.is_wave:
            raise Outside
        names = tuple((name, -n) for name, n in m.names)
        return single(Monomial(-m.power, 0, tuple(-a for a in m.exponent), names=names), over(1, k))

    def single(self) -> tuple[Monomial, Scalar]:
        """Return its only term, or raise Outside."""
        if len(self.terms) != 1:
            raise Outside
        return next(iter(self.terms.items()))

    def as_constant(self) -> Scalar | None:
        return self.terms.get(ONE, 0) if self.terms.keys() <= {ONE} else None

    def derivative(self) -> ExponentialPolynomial:
        """Return the derivative by x. Names count as constants."""
        spend(_STEPS_PER_TERM * len(self.terms))
        return ExponentialPolynomial(t for m, k in self.terms.items() for t in _derivative(m, k))

    def by_names(self) -> dict[Names, ExponentialPolynomial]:
        """Return the coefficient of each product of names. The rest stands under ()."""
        found: dict[Names, ExponentialPolynomial] = {}
        for m, k in self.terms.items():
            if m.names not in found:
                found[m.names] = ExponentialPolynomial()
            found[m.names].terms[Monomial(*m[:-1])] = k
        return found

    def term(self, x: Symbol, write: Writer) -> Term:
        """Return the plain sum of its terms. `write` turns a constant into a term."""
        parts = self.terms.items()
        return add(
            *(
                multiply(write(k) if isinstance(k, Element) else k, m.term(x, write))
                for m, k in parts
            )
        )


def single(monomial: Monomial, coefficient: Scalar = 1) -> ExponentialPolynomial:
    return ExponentialPolynomial([(monomial, coefficient)])


def total(parts: Iterable[ExponentialPolynomial]) -> ExponentialPolynomial:
    return ExponentialPolynomial(term for f in parts for term in f.terms.items())


def exponential(u: ExponentialPolynomial) -> ExponentialPolynomial:
    """Return exp(u). Raise Outside unless u is a polynomial that is 0 at 0, plus k*log(x)."""
    rest = dict(u.terms)
    power_of_x = rest.pop(Monomial(logarithms=1), 0)
    degrees = [m.power for m in rest if type(m.power) is int and m == Monomial(m.power)]
    if len(degrees) < len(rest) or not all(0 < n <= _HIGHEST_DEGREE for n in degrees):
        raise Outside
    exponent = tuple(rest.get(Monomial(n + 1), 0) for n in range(max(degrees, default=0)))
    return single(Monomial(power_of_x, 0, exponent))


def _product(m: Monomial, n: Monomial, k: Scalar) -> list[tuple[Monomial, Scalar]]:
    """Return k*m*n. Two waves give those of the sum and of the difference of their angles."""
    if m == ONE or n == ONE:
        return [(n if m == ONE else m, k)]
    start = lowest(m.power + n.power), m.logarithms + n.logarithms, _sum(m.exponent, n.exponent)
    names, is_sine = _joined(m.names, n.names), m.is_sine != n.is_sine

    def at(sign: int) -> Monomial:
        angle = lowest(m.speed + sign * n.speed), lowest(m.log_speed + sign * n.log_speed)
        return Monomial(*start, *angle, is_sine, names)

    if not (m.is_wave and n.is_wave):
        return [(at(1), k)]
    half = k * HALF
    return [
        (at(1), -half if m.is_sine and n.is_sine else half),
        (at(-1), -half if n.is_sine and not m.is_sine else half),
    ]


def _sum(first: tuple[Scalar, ...], second: tuple[Scalar, ...]) -> tuple[Scalar, ...]:
    if not (first and second):
        return first or second
    found = [lowest(a + b) for a, b in zip_longest(first, second, fillvalue=0)]
    while found and not found[-1]:
        found.pop()
    return tuple(found)


def _joined(first: Names, second: Names) -> Names:
    if not (first and second):
        return first or second
    found = dict(first)
    found |= {name: found.get(name, 0) + n for name, n in second}
    return tuple(sorted((name, n) for name, n in found.items() if n))


def _derivative(m: Monomial, k: Scalar) -> Iterable[tuple[Monomial, Scalar]]:
    p, logarithms, exponent, speed, log_speed, is_sine, names = m
    if p:
        yield Monomial(p - 1, *m[1:]), k * p
    if logarithms:
        yield Monomial(p - 1, logarithms - 1, *m[2:]), k * logarithms
    for n, a in enumerate(exponent):
        if a:
            yield (Monomial(p + n, *m[1:]), k * a * (n + 1)) if n else (m, k * a)
    for q, rate in ((p, speed), (p - 1, log_speed)):
        if rate:
            turned = Monomial(q, logarithms, exponent, speed, log_speed, not is_sine, names)
            yield turned, k * rate if is_sine else -k * rate
