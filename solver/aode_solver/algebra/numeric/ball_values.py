"""Elements at the points of `balls`."""

from collections.abc import Iterator, Sequence
from itertools import compress, count
from math import prod

from flint import acb, arb

from aode_solver.algebra.field import Element
from aode_solver.algebra.numeric.balls import Ball, Point, is_zero


def values(f: Element, points: Sequence[Point]) -> list[Ball]:
    """Return f at each point. Taking it apart costs more than one point, and is done once."""
    above, below = _summands(f, points), _summands(f.denominator, points)
    return [sum(a, acb(0)) / sum(b) for a, b in zip(above, below, strict=True)]


def vanishes(f: Element, point: Point) -> bool:
    """Return whether the numerator is 0 there, to the precision that its monomials allow."""
    (summands,) = _summands(f, [point])
    return is_zero(sum(summands, acb(0)), sum((s.abs_lower() for s in summands), arb(0)))


def _summands(f: Element, points: Sequence[Point]) -> Iterator[list[Ball]]:
    """Yield the values of the numerator's monomials at each point."""
    generators = f.field.generators
    monomials = [[(i, int(m[i])) for i in compress(count(), m)] for m in f.num.monoms()]
    coefficients = list(map(acb, f.num.coeffs()))
    needed = set().union(*monomials)
    for point in points:
        power = {(i, n): point(generators[i].term) ** n for i, n in needed}.__getitem__
        yield [prod(map(power, m), start=k) for m, k in zip(monomials, coefficients, strict=True)]
