"""A second witness for an explicit answer: numerical integration across its interval.

It shares nothing with the methods, and does not look at the formula's edges. It goes in hops, each
from the formula's own values, so that no error piles up, and a jump of the formula still shows.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Ball, Point
from aode_solver.budget import Exhausted
from aode_solver.checking.intervals.jets import coordinates_of
from aode_solver.checking.intervals.quadrature import Quadrature
from aode_solver.equation import Equation
from aode_solver.flows.flow import Flow, Integrator
from aode_solver.flows.forms import nearest_form
from aode_solver.flows.scouting import nudged
from aode_solver.flows.steppers import extrapolation
from aode_solver.flows.trajectories import End
from aode_solver.report import Family, NormalForm
from aode_terms.derivatives import NoDerivative
from aode_terms.floats import NoValue
from aode_terms.terms import Symbol, free_names

# The parts of the way at which the hops begin and end. None is a round number.
_HOPS = (0.00013, 0.031, 0.127, 0.293, 0.521, 0.757, 0.983)
_FINE, _ROUGH = Integrator(extrapolation, 1e-8, 40), Integrator(extrapolation, 1e-6, 40)
_TOLERANCE = 1e-5


class Witness:
    """Use it within `balls.precision`."""

    def __init__(self, equation: Equation, family: Family, sample: Point) -> None:
        self.equation, self.family, self.sample = equation, family, sample
        (self.x,) = equation.problem.unknown.variables
        names = equation.parameter_names.union(*map(free_names, family.formulas)) - {self.x}
        self.numbers = {name: float(sample(Symbol(name)).real) for name in names}
        self._flows: dict[NormalForm, Flow] = {}

    def objects(self, start: float, end: float) -> bool:
        """Return whether the formula leaves the numerical solution between two places.

        It has nothing to say of a complex solution or an arbitrary function.
        """
        with suppress(NoValue, NoDerivative, Exhausted):
            places = [start + (end - start) * part for part in _HOPS]
            return any(self._objections(places))
        return False

    def _objections(self, places: Sequence[float]) -> Iterator[bool]:
        coordinates = coordinates_of(self.equation, self.family.formulas)

        def values(place: float, names: Sequence[str]) -> list[float]:
            point = Quadrature(self.sample.seed, {**self.sample.given, self.x: balls.ball(place)})
            found = (point(coordinates[name]) for name in names)
            return list(map(_as_float, found))

        for start, stop in pairwise(places):
            jet = dict(zip(coordinates, values(start, list(coordinates)), strict=True))
            flow = self._flow({self.x: start, **jet})
            state = [jet[name] for name in flow.form.coordinates]
            if not all(map(math.isfinite, state)):
                continue
            path = flow.follow(start, state, stop, _FINE)
            # The last steps towards a singular point are not to be trusted.
            is_singular = path.end in (End.SINGULAR, End.BLOWS_UP)
            place = start + (path.times[-1] - start) * (0.9 if is_singular else 1)
            found, claimed = path.at(place), values(place, flow.form.coordinates)
            if (gap := math.dist(found, claimed)) > _TOLERANCE * max(map(abs, (*state, *found))):
                other = flow.follow(start, nudged(state, _FINE.tolerance), place, _ROUGH)
                doubt = math.dist(found, other.states[-1]) if other.end is End.REACHED else math.inf
                yield gap > 100 * doubt

    def _flow(self, values: dict[str, float]) -> Flow:
        form = nearest_form(self.equation, self.numbers | values)
        if form not in self._flows:
            self._flows[form] = Flow(form, self.x, self.numbers)
        return self._flows[form]


def _as_float(value: Ball) -> float:
    """Return NaN for a value that is not real, or whose digits have cancelled."""
    is_sharp = value.rad() <= _TOLERANCE / 100 * value.abs_lower() or value.is_zero()
    return float(value.real) if is_sharp and balls.is_real(value) else math.nan
