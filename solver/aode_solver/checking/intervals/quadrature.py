"""Points at which a definite integral has its true value, to the accuracy of floats."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Mapping

from aode_solver.algebra.numeric import balls, ranges
from aode_solver.algebra.numeric.balls import Ball, Point
from aode_solver.budget import spend
from aode_solver.flows.rates import RealFunctions
from aode_solver.zeros.edges import SWITCHES
from aode_terms.floats import NoValue
from aode_terms.terms import Call, Symbol, Term, free_names, subterms

Integrand = Callable[[float], float]

_TOLERANCE = 1e-11
# The error that is allowed, relative to the value and beyond that.
_ERROR, _FLOOR = 1e-8, 1e-14


class Quadrature(Point):
    def moved(self, values: Mapping[str, Ball]) -> Quadrature:
        return Quadrature(self.seed, {**self.given, **values})

    def _call(self, call: Call) -> Ball:
        match call:
            case Call("integral", (integrand, Symbol(name), start, end)):
                value = self._integral(integrand, name, self(start), self(end))
                return ranges.widened(
                    balls.ball(value), _ERROR * abs(value) + _FLOOR * (abs(value) > _FLOOR)
                )
        return super()._call(call)

    def _integral(self, integrand: Term, name: str, start: Ball, end: Ball) -> float:
        """Return NaN unless it is real and converges."""
        from scipy.integrate import quad  # it takes half a second to load

        length = end - start

        function = self._in_floats(integrand, name, start, length) or self._in_balls(
            integrand, name, start, length
        )
        if balls.is_zero(length):
            return 0.0
        zeros = (z for u in _switches(integrand) for z in self.roots(u, Symbol(name)))
        cuts = [part for z in zeros if 0 < (part := float(((z - start) / length).real)) < 1]
        with warnings.catch_warnings(action="ignore"):
            total, error = quad(function, 0, 1, epsabs=0, epsrel=_TOLERANCE, points=cuts or None)
        return float(total) if error <= _ERROR * abs(total) + _FLOOR else math.nan

    def _in_floats(self, f: Term, name: str, start: Ball, length: Ball) -> Integrand | None:
        """Return the integrand on [0, 1], unless floats lack one of its functions."""
        numbers = {n: self(Symbol(n)) for n in free_names(f) - {name}}
        if not all(map(balls.is_real, (start, length, *numbers.values()))):
            return None
        try:
            values = RealFunctions([f], [name], {n: float(v.real) for n, v in numbers.items()})
        except NoValue:
            return None
        origin, width, work = float(start.real), float(length.real), len(list(subterms(f)))

        def value(part: float) -> float:
            spend(work)
            return values([origin + width * part])[0] * width

        return value

    def _in_balls(self, f: Term, name: str, start: Ball, length: Ball) -> Integrand:
        def value(part: float) -> float:
            found = self.moved({name: start + length * part})(f) * length
            return float(found.real) if found.is_finite() and balls.is_real(found) else math.nan

        return value


def _switches(term: Term) -> list[Term]:
    return [
        t.arguments[0] for t in subterms(term) if isinstance(t, Call) and t.function in SWITCHES
    ]
