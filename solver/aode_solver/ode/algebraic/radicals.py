"""A root of G(x, y, c) in radicals, where one is short: binomials, quadratics and their composites.

A radical is a free variable here, which prints as itself. It is never rationalised or reduced, so
each candidate keeps the shape in which it was built.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd

from aode_solver.algebra.expressing import express
from aode_solver.algebra.extensions import extract_powers
from aode_solver.algebra.factoring import rational_factors
from aode_solver.algebra.field import Element, Variable, polynomial_from, variable
from aode_solver.terms import Power, Term, free_names

_MOST_TERMS_UNDER_A_RADICAL = 40


def radical_roots(f: Element, y: Variable, order: tuple[Variable, ...]) -> Iterator[Element]:
    """Several ways to write a root of an irreducible polynomial."""
    if f.degree(y) == 1:
        yield -f.coefficient(y, 0) / f.coefficient(y, 1)
        return
    for moved, back in _centred(f, y):
        inner, index = deflated(moved, y)
        if index > 1:
            for value in radical_roots(inner, y, order):
                yield from (back.subs({y: root}) for root in nth_roots(value, index, order))
            if back == y:
                return


def with_radicals(f: Element, order: tuple[Variable, ...]) -> Term:
    """As `express`, with the radicals of the main variables last in each product."""
    names = {v.name for v in order}
    radicals = [g for g in f.generators() if g not in order and free_names(g.term) & names]
    return express(f, *radicals, *order)


def _centred(f: Element, y: Variable) -> Iterator[tuple[Element, Element]]:
    """The polynomial after changes of y that may leave only multiples of an exponent."""
    yield f, y
    if shift := centre(f, y):
        yield f.subs({y: y + shift}).numerator, y + shift
    reverse = polynomial_from(reversed(f.coefficients(y)), y)
    if shift := centre(reverse, y):
        yield reverse.subs({y: y + shift}).numerator, 1 / (y + shift)


def centre(f: Element, v: Variable) -> Element:
    """The mean of the roots."""
    *_, second, lead = f.coefficients(v)
    return -second / (f.degree(v) * lead)


def deflated(f: Element, v: Variable) -> tuple[Element, int]:
    """(g, k) with f(v) = g(v^k), for the largest k."""
    coefficients = f.coefficients(v)
    index = gcd(*(i for i, c in enumerate(coefficients) if c))
    return (polynomial_from(coefficients[::index], v) if index > 1 else f), index


def nth_roots(value: Element, n: int, order: tuple[Variable, ...]) -> Iterator[Element]:
    """Ways to write one n-th root: under one radical, as a quotient of two, or as a power."""

    def radical(base: Element, index: int = n) -> Element:
        return (
            base if base == 1 else variable(Power(with_radicals(base, order), Fraction(1, index)))
        )

    (top, above), (bottom, below) = (
        extract_powers(f, n) for f in (value.numerator, value.denominator)
    )
    if above.size + below.size > _MOST_TERMS_UNDER_A_RADICAL:
        return
    outside = top / bottom
    if n % 2 and (-above).num.leading_coefficient() > 0:
        yield -outside * radical(-above / below)
    if below != 1 and above != -1:
        yield outside * radical(above) / radical(below)
    yield outside * radical(above / below)
    if above == -1:
        yield outside / radical(-below)
    if below != 1:
        outer, inner = extract_powers(above / below, n)
        yield outside * outer * radical(inner)
    parts = [*rational_factors(above), *((f, -m) for f, m in rational_factors(below))]
    if len(parts) == 1:
        ((base, exponent),) = parts
        number, rest = extract_powers(above / below / base**exponent, abs(exponent))
        if rest == 1:
            base *= number if exponent > 0 else 1 / number
            whole = _multiplicity(outside, base)
            yield outside / base**whole * radical(base) ** (exponent + n * whole)


def _multiplicity(f: Element, base: Element) -> int:
    """The exponent of a multiple of an irreducible polynomial in a rational function."""
    sides = ((f.numerator, 1), (f.denominator, -1))
    matches = ((p, sign * m) for side, sign in sides for p, m in rational_factors(side))
    return sum(m for p, m in matches if (p / base).as_fraction() is not None)
