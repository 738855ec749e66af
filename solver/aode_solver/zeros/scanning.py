"""The first zero of a real function from a point onward, or a proof that there is none.

Ranges exclude most of the line. Where they do not, the zeros of the derivative cut a stretch into
parts on which the function is monotone (Rolle), so multiple zeros are found too. Far out, `growth`
takes over. Use all this within `balls.precision`.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import lcm
from typing import NamedTuple

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Pole, variable
from aode_solver.algebra.numeric import balls, ranges
from aode_solver.algebra.numeric.balls import Ball, Point
from aode_solver.algebra.numeric.ranges import INFINITY, NoRange, Range, Real
from aode_solver.budget import Exhausted, share
from aode_solver.formulas.isolation import without_radical
from aode_solver.functions import literal, meaning, moving
from aode_solver.zeros.edges import BRANCH, Edge, factored, in_waves_and_exponentials
from aode_solver.zeros.enclosures import Enclosures
from aode_solver.zeros.growth import Tail
from aode_terms.derivatives import Derivatives, NoDerivative
from aode_terms.terms import PI, Call, Symbol, Term, free_names, mapped, subterms

# Nothing is sought this close to a place that is known, relative to its size.
CLEARANCE = 2.0**-60
_WORK = 250_000
_FARTHEST = 2.0**100
# How many derivatives are consulted on a wide stretch, and on a narrow one.
_DEPTH, _GREATEST_DEPTH, _NARROW = 2, 6, 2.0**-10
_MOST_ITERATIONS = 400
_PHASES = (8, 64)


class Scan(NamedTuple):
    """There is no zero between the start and `reach`."""

    reach: Real
    # The zero at `reach`, as a narrow ball.
    zero: Ball | None = None
    # False if the search gave up there, before its limit.
    is_complete: bool = True


class _TooWide(Exception):
    """The stretch must be cut before its zeros can be told."""


def beside(place: Real, side: int, distance: Real | float = CLEARANCE) -> Real:
    """Return a number just to one side of a place."""
    return (place + side * distance * (1 + abs(place))).mid()


def first_zero(term: Term, x: str, sample: Point, start: Real, limit: Real) -> Scan:
    """Search from the start to the limit, which may be infinite, but not at either.

    The term must be analytic between them. Its other names have their values at the sample.
    """
    return nearest_zero([term], x, sample, start, limit)


def nearest_zero(terms: Iterable[Term], x: str, sample: Point, start: Real, limit: Real) -> Scan:
    """Return the first zero of any term. Each need only be analytic up to those before it."""
    side, found = 1 if limit > start else -1, Scan(limit)
    try:
        parts = factored([Edge(in_waves_and_exponentials(term), BRANCH) for term in terms], [x])
    except (Exhausted, Pole):
        return Scan(start, None, False)
    for part in parts:
        scan = RealFunction(part.term, x, sample).scan(start, found.reach, side)
        found = found if scan.is_complete and scan.zero is None else scan
    return found


class RealFunction:
    def __init__(self, term: Term, x: str, sample: Point) -> None:
        self.x, self.sample, self.enclosures = x, sample, Enclosures(sample, [x])
        self._derive, self._derivatives = Derivatives(), [term]

    def scan(self, start: Real, limit: Real, side: int) -> Scan:
        here, width = beside(start, side), ranges.real(0.5)
        end = beside(limit, -side) if limit.is_finite() else limit
        attempt = ranges.real(0)
        with suppress(Exhausted, NoRange, NoDerivative), share(1 / 2, _WORK):
            while side * (end - here) > 0:
                if not limit.is_finite() and side * here > attempt:
                    if abs(here - start) > self._period + 1 or self._is_clear_from(here, side):
                        break
                    attempt = 2 * abs(here)
                if abs(here) > _FARTHEST or width < CLEARANCE**1.2 * (1 + abs(here)):
                    raise NoRange
                there = min(here + width, end) if side > 0 else max(here - width, end)
                depth = _DEPTH if width > _NARROW * (1 + abs(here)) else _GREATEST_DEPTH
                try:
                    zeros = self.zeros(Range.between(here, there.mid()), depth)
                except _TooWide:
                    width = abs(there - here).mid() / 2
                    continue
                if zeros:
                    zero = zeros[0 if side > 0 else -1]
                    return Scan(self._isolated(ranges.real(zero), side), zero)
                here, width = there.mid(), 2 * width
            return Scan(limit)
        return Scan(here, None, False)

    def zeros(self, stretch: Range, depth: int, order: int = 0) -> list[Ball]:
        """Return the zeros of a derivative in ascending order, consulting `depth` further ones."""
        values = self.enclosures.over(self._derivative(order), {self.x: stretch})
        if values.sign:
            return []
        if not depth:
            raise _TooWide
        turns = self.zeros(stretch, depth - 1, order + 1) if self._derivative(order + 1) else []
        nodes = list(map(ranges.ball, stretch))
        signed = [(node, self._sign(order, node)) for node in (nodes[0], *turns, nodes[1])]
        found = [node for node, sign in signed if not sign]
        crossings = ((a, b, sign) for (a, sign), (b, other) in pairwise(signed) if sign * other < 0)
        found += [self._root(order, ranges.real(a), ranges.real(b), s) for a, b, s in crossings]
        return sorted(found, key=ranges.real)

    def _isolated(self, zero: Real, side: int) -> Real:
        """Return the zero, unless the function is merely too small to be told from 0 there."""
        before = beside(zero, -side, _NARROW**3)
        if not self._sign(0, ranges.ball(before)):
            raise NoRange
        return zero

    def _derivative(self, order: int) -> Term:
        while len(self._derivatives) <= order:
            self._derivatives.append(self._derive(self._derivatives[-1], self.x))
        return self._derivatives[order]

    def _sign(self, order: int, place: Ball) -> int:
        point = self.sample.moved({self.x: place})
        value = point(self._derivative(order))
        if not (sign := balls.sign(value)) and not balls.is_zero(value, point.largest()):
            raise NoRange
        return sign

    def _root(self, order: int, low: Real, high: Real, sign: int) -> Ball:
        """Return the zero between two places, with `sign` at the lower, by Newton's iteration."""
        error = ranges.accuracy() * (1 + abs(low))
        guess = ((low + high) / 2).mid()
        for _ in range(_MOST_ITERATIONS):
            point = self.sample.moved({self.x: ranges.ball(guess)})
            value = point(self._derivative(order))
            step = ranges.real(value / point(self._derivative(order + 1)))
            if value.contains(0) or abs(step) < error / 4 or high - low < error:
                return Range((guess - error).mid(), (guess + error).mid()).ball
            low, high = (guess, high) if balls.sign(value) == sign else (low, guess)
            guess = (guess - step if low < guess - step < high else (low + high) / 2).mid()
        raise NoRange

    def _is_clear_from(self, place: Real, side: int) -> bool:
        """Return whether there is provably no zero from the place to infinity."""
        term = self._derivatives[0]
        if self._sign_from(term, place, side):
            return True
        # A function that moves away from 0, or whose norm has no zero, has none.
        here = self._sign(0, ranges.ball(place))
        if here and self._sign_from(self._derivative(1), place, side) == here * side:
            return True
        return any(self._sign_from(norm, place, side) for norm in _norms(term, self.x))

    def _sign_from(self, term: Term, place: Real, side: int) -> int:
        for cases in self._phases(term):
            tails = (Tail(self.enclosures, self.x, side, abs(place), {}, known) for known in cases)
            with suppress(NoRange):
                first = next(tails)(term).size.sign
                if first and all(tail(term).size.sign == first for tail in tails):
                    return first
        return 0

    def _phases(self, term: Term) -> Iterator[Iterator[dict[Call, Range]]]:
        """Yield ever finer divisions of a common period, with the waves' ranges on each part."""
        yield iter([{}])
        waves, period = self._waves(term)
        for count in _PHASES if len(waves) > 1 else ():
            cuts = [(period * k / count).mid() for k in range(count + 2)]
            yield (
                {wave: self.enclosures.over(wave, {self.x: Range(*ends)}) for wave in waves}
                for ends in pairwise(cuts)
            )

    @cached_property
    def _period(self) -> Real:
        """Its period if it is made of waves alone, and else infinity."""
        waves, period = self._waves(term := self._derivatives[0])
        rest = mapped(term, lambda part: Symbol("_wave") if part in waves else part)
        return INFINITY if self.x in free_names(rest) else period

    def _waves(self, term: Term) -> tuple[list[Call], Real]:
        """Return the sines and cosines of lines that have a period in common, and that period."""
        calls = (t for t in subterms(term) if isinstance(t, Call) and t.function in ("sin", "cos"))
        slopes = {t: self._derive(t.arguments[0], self.x) for t in calls}
        rates = {t: self.sample(k) for t, k in slopes.items() if k and self.x not in free_names(k)}
        if not rates:
            return [], INFINITY
        unit, waves, multiple = next(iter(rates.values())), [], 1
        for wave, rate in rates.items():
            ratio = Fraction(float((rate / unit).real)).limit_denominator(12)
            if balls.is_zero(rate / unit - self.sample(ratio)):
                waves.append(wave)
                multiple = lcm(multiple, ratio.denominator)
        return waves, ranges.real(abs(2 * multiple * self.sample(PI) / unit))


def _norms(term: Term, x: str) -> Iterator[Term]:
    """Yield the term times its conjugates, which vanishes where the term does."""
    f = literal(term).numerator
    roots = [g for g in moving(f, variable(x)) if meaning(g).index]
    if len(roots) == 1 and (norm := without_radical(f, roots[0])):
        yield expanded(norm)
