"""Hermite's reduction: the rational part of an antiderivative, with no factoring."""

from aode_solver.algebra.field import Element, Variable, polynomial_from
from aode_solver.algebra.polynomials import divide, gcd, lowest_terms, reduce_modulo


def hermite_reduce(f: Element, x: Variable) -> tuple[Element, Element]:
    """(g, h) with f = g' + h, where h is proper and has simple poles only.

    So f has a rational antiderivative exactly when h = 0.
    """
    if not f.denominator.has(x):
        return _of_polynomial(f, x), f.field.zero
    num, den = lowest_terms(f, x)
    whole, num = divide(num, den, x)
    g = _of_polynomial(whole, x)
    repeated = gcd(den, den.diff(x), x)
    simple = den / repeated
    while repeated.degree(x) > 0:
        rest = gcd(repeated, repeated.diff(x), x)
        poles = repeated / rest
        slope = -simple * repeated.diff(x) / repeated
        b = reduce_modulo(num / slope, poles, x)
        num = (num - b * slope - b.diff(x) * simple) / poles
        g, repeated = g + b / repeated, rest
    return g, num / (simple * repeated)


def _of_polynomial(f: Element, x: Variable) -> Element:
    return polynomial_from([0, *(c / (i + 1) for i, c in enumerate(f.coefficients(x)))], x)
