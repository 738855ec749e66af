"""G(x, y, c) as a person would write it: by powers of c, or with powers completed."""

from collections.abc import Iterator

from aode_solver.algebra.expressing import express, factored, shortest
from aode_solver.algebra.field import Element, Variable
from aode_solver.algebra.polynomials import primitive
from aode_solver.ode.algebraic.radicals import centre, deflated
from aode_solver.terms import Term, add, multiply, power

_MOST_TERMS_TO_COMPLETE = 150


def written(f: Element, y: Variable, x: Variable, c: Variable) -> Term:
    """The shortest form found of the polynomial or its negative."""
    order = y, x, c
    return shortest(*(form for g in (f, -f) for form in _forms(g, order, depth=2)))


def _forms(f: Element, order: tuple[Variable, ...], depth: int) -> Iterator[Term]:
    yield express(f, *order)
    if f.size <= 3:
        return
    c = order[-1]
    if f.has(c):
        parts = (
            multiply(power(c.term, k), _part(p, order)) if k else _part(p, order)
            for k, p in enumerate(f.coefficients(c))
            if p
        )
        yield add(*parts)
    if depth and f.size <= _MOST_TERMS_TO_COMPLETE:
        for v in order:
            yield from _completed(f, v, order, depth)


def _part(f: Element, order: tuple[Variable, ...]) -> Term:
    return shortest(express(f, *order), factored(f, *order))


def _completed(f: Element, v: Variable, order: tuple[Variable, ...], depth: int) -> Iterator[Term]:
    """In powers of the expression that removes the second highest power of v, or of v^k."""
    inner, index = deflated(f, v)
    if inner.degree(v) < 2 or not (shift := centre(inner, v)):
        return
    base = primitive(v - shift, *order)
    slope, offset = base.coefficient(v, 1), base.coefficient(v, 0)
    moved = inner.subs({v: (v - offset) / slope})
    if moved.denominator.has(*order):
        return
    *lower, top = moved.numerator.coefficients(v)
    inside = express(base.subs({v: v**index}), *order)
    powers = [(k, p) for k, p in enumerate([*lower, top]) if k and p]
    terms = [multiply(express(p, *order), power(inside, k)) for k, p in reversed(powers)]
    yield add(*terms, shortest(*_forms(lower[0], order, depth - 1)))
