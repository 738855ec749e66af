"""The size of a term for all large values of a variable, as a range times a scale.

A scale is a product of powers of exp(t^p), t and log(t). In a sum the largest one is taken out, and
what is left of the others is bounded from the threshold on. So a range without 0 proves that the
term has no zero there, which plain ranges cannot show of exp(t) - t.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce
from types import MappingProxyType
from typing import NamedTuple

from aode_solver.algebra.numeric import ranges
from aode_solver.algebra.numeric.ranges import INFINITY, ONE, NoRange, Range, Real
from aode_solver.budget import spend
from aode_solver.zeros.edges import in_waves_and_exponentials
from aode_solver.zeros.enclosures import Box, Enclosures, applied, rewritten
from aode_terms.terms import Call, Power, Product, Sum, Symbol, Term, call, free_names, multiply

# The exponent of each function by its rank: p > 0 for exp(t^p), and these two.
Scale = Mapping[float, Real]
POWER, LOGARITHM = 0.0, -1.0

# Exponents that agree this closely differ by rounding only.
_SAME = 2.0**-200
_WORK = 20
_exp, _log = ranges.FUNCTIONS["exp"], ranges.FUNCTIONS["log"]


class Growth(NamedTuple):
    size: Range
    scale: Scale = MappingProxyType({})

    def times(self, other: Growth) -> Growth:
        return Growth(self.size.times(other.size), _joined(self.scale, other.scale))

    def exceeds(self, scale: Scale) -> bool:
        """Return whether its scale outgrows the other."""
        ratio = _joined(self.scale, _raised(scale, -1))
        return bool(ratio) and bool(ratio[max(ratio)] > 0)


def _joined(first: Scale, second: Scale) -> Scale:
    sums = {rank: first.get(rank, 0) + second.get(rank, 0) for rank in {*first, *second}}
    return {rank: k.mid() for rank, k in sums.items() if abs(k) > _SAME}


def _raised(scale: Scale, exponent: Real) -> Scale:
    return {rank: (k * exponent).mid() for rank, k in scale.items()}


@dataclass(frozen=True)
class Tail:
    """The half-line on which the variable is `side`*t, with t from a positive threshold on.

    An infinite threshold leaves only the leading terms.
    """

    enclosures: Enclosures
    variable: str
    side: int
    threshold: Real
    # The ranges of other names, and of calls that are known better than their arguments show.
    box: Box = field(default_factory=dict)
    calls: Mapping[Call, Range] = field(default_factory=dict)

    def __call__(self, term: Term) -> Growth:
        """Raise NoRange if nothing is known of the term."""
        spend(_WORK)
        if self.variable not in free_names(term):
            return Growth(self.enclosures.over(term, self.box))
        match term:
            case Symbol():
                return Growth(ranges.span(self.side, self.side), {POWER: ONE.low})
            case Sum(terms):
                return self._sum(list(map(self, terms)))
            case Product(factors):
                return reduce(Growth.times, map(self, factors))
            case Power(base, int() | Fraction() as q):
                size, scale = self(base)
                return Growth(size.power(q), _raised(scale, ONE.low * q.numerator / q.denominator))
            case Power(base, exponent):
                return self(call("exp", multiply(exponent, call("log", base))))
        assert isinstance(term, Call)
        return self._call(term)

    def values(self, growth: Growth) -> Range:
        """Return the range of the term itself."""
        if not growth.scale:
            return growth.size
        if growth.exceeds({}):
            least = self._decay(_raised(growth.scale, -1)).inverse().low
            return growth.size.times(Range(least if self._is_finite else ONE.low, INFINITY))
        return growth.size.times(self._decay(growth.scale))

    @property
    def _is_finite(self) -> bool:
        return bool(self.threshold.is_finite())

    def _sum(self, parts: list[Growth]) -> Growth:
        parts = [part for part in parts if part.size != ranges.ZERO] or parts
        leading = reduce(lambda a, b: b if b.exceeds(a.scale) else a, parts).scale
        unit = Growth(ONE, _raised(leading, -1))
        return Growth(reduce(Range.plus, (self.values(p.times(unit)) for p in parts)), leading)

    def _decay(self, scale: Scale) -> Range:
        """Return the range of a scale that tends to 0. It is largest at first if it only falls."""
        if not self._is_finite:
            return ranges.ZERO
        t = self.threshold
        if LOGARITHM in scale and t < 2:
            raise NoRange
        # The logarithm of each function, and t times the derivative of that.
        logs = {r: t**r if r > 0 else t.log() if r == POWER else t.log().log() for r in scale}
        slopes = {r: r * t**r if r > 0 else 1 if r == POWER else 1 / t.log() for r in scale}
        rise = sum(k * slopes[r] for r, k in scale.items() if k > 0 or r == max(scale))
        exponent = sum((k * logs[r] for r, k in scale.items()), ranges.ZERO.low).upper()
        return Range(
            ranges.ZERO.low, _exp(Range(exponent, exponent)).high if rise <= 0 else INFINITY
        )

    def _call(self, term: Call) -> Growth:
        if term in self.calls:
            return Growth(self.calls[term])
        function, u = term.function, term.arguments[0]
        if function == "exp":
            return reduce(Growth.times, map(self._exponential, self._summands(u)))
        if function == "log":
            return self._sum(self._logarithm(self(u)))
        if function == "abs":
            size, scale = self(u)
            return Growth(size.absolute(), scale)
        if function in ("sinh", "cosh"):
            return self(in_waves_and_exponentials(term))
        if (formula := rewritten(term)) is not None:
            return self(formula)
        return Growth(applied(term, [self.values(self(a)) for a in term.arguments]))

    def _summands(self, term: Term) -> Iterator[Growth]:
        """Yield parts that add up to the term, with constant factors multiplied in."""
        factors = term.factors if isinstance(term, Product) else (term,)
        varying = [f for f in factors if self.variable in free_names(f)]
        factor = self(multiply(*(f for f in factors if f not in varying)))
        match varying:
            case [Sum(terms)]:
                yield from (factor.times(g) for part in terms for g in self._summands(part))
            case [Call("log", (u,))]:
                yield from map(factor.times, self._logarithm(self(u)))
            case _:
                yield self(term)

    def _exponential(self, u: Growth) -> Growth:
        if len(u.scale) == 1 and u.size.high - u.size.low < _SAME:
            ((rank, k),) = u.scale.items()
            if rank == POWER and k > 0:
                return Growth(ONE, {round(float(k), 12): u.size.low})
            if rank == LOGARITHM and k == 1:
                return Growth(ONE, {POWER: u.size.low})
        return Growth(_exp(self.values(u)))

    def _logarithm(self, u: Growth) -> list[Growth]:
        if LOGARITHM in u.scale:
            return [Growth(_log(self.values(u)))]
        if POWER in u.scale and self.threshold <= 1:
            raise NoRange
        parts = (
            Growth(Range(k, k), {POWER: ranges.real(rank)} if rank > 0 else {LOGARITHM: ONE.low})
            for rank, k in u.scale.items()
        )
        return [Growth(_log(u.size)), *parts]
