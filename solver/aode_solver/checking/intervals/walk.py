"""Following an explicit formula from edge to edge, for as long as it is the solution."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Pole
from aode_solver.algebra.numeric import balls, ranges
from aode_solver.algebra.numeric.balls import Ball, Point
from aode_solver.algebra.numeric.ranges import INFINITY, NoRange, Real
from aode_solver.budget import Exhausted
from aode_solver.checking.conditions import hold
from aode_solver.checking.intervals.endings import Cause, Ending, Leg
from aode_solver.checking.intervals.jets import coordinate_of
from aode_solver.checking.intervals.next_edge import Search, Undetermined
from aode_solver.checking.intervals.resting import rest_beyond
from aode_solver.checking.intervals.stretches import Stretch
from aode_solver.checking.vanishing import Outcome
from aode_solver.equation import Equation
from aode_solver.flows.forms import calls_of, impulses, normal_forms
from aode_solver.functions import NoClosedForm
from aode_solver.report import Family
from aode_solver.zeros.edges import NoEdges
from aode_solver.zeros.places import Place
from aode_solver.zeros.scanning import beside
from aode_terms.derivatives import NoDerivative
from aode_terms.floats import NoValue
from aode_terms.terms import Symbol, Term, free_names, subtract

# Whatever stops the walk leaves the end unknown.
OBSTACLES = (
    Undetermined,
    NoEdges,
    NoRange,
    NoValue,
    NoDerivative,
    NoClosedForm,
    Exhausted,
    Pole,
    ZeroDivisionError,  # of floating-point numbers
)
_MOST_STRETCHES = 60
# So many edges in a row at which nothing changes suggest that they never stop.
_MOST_IDLE = 8


@dataclass
class Walk:
    """Use it within `balls.precision`."""

    equation: Equation
    family: Family
    # The values of the parameters.
    sample: Point
    # The gate's proof near the conditions. It serves wherever its own conditions hold.
    proof: Outcome | None = None
    # Before this place, a singular point need only be passed smoothly.
    last_condition: Real = -INFINITY
    is_generic: bool = True

    def stretch(self, place: Real, side: int) -> Stretch | None:
        """Return the stretch to one side of a place, if the formula solves the equation there."""
        point = self.sample.moved({self._x: ranges.ball(beside(place, side))})
        # Steps at symbolic places have no order, but the gate has tried every one.
        keeps_steps = self.proof is not None and bool(self.equation.parameter_names)
        stretch = Stretch.at(self.equation, self.family, point, keeps_steps)
        return stretch if stretch.prove(self.proof) else None

    def from_conditions(self, start: Place, side: int, limit: Real | None = None) -> Leg:
        """Return the way from the conditions, which the formula may meet on one side only."""
        with suppress(*OBSTACLES):
            if (ahead := self.at_conditions(start, side)) is not None:
                return self.onward(start, ahead, side, limit)
            if (behind := self.at_conditions(start, -side)) is not None:
                found = self.crossed(behind, start, side)
                return Leg(found) if isinstance(found, Ending) else self.onward(start, found, side)
        return Leg(Ending(Cause.UNKNOWN))

    def at_conditions(self, start: Place, side: int) -> Stretch | None:
        """Return the stretch beside the start, if it tends to the values that are given there."""
        if (stretch := self.stretch(start.value, side)) is None:
            return None
        kicks = self._kicks(stretch, start.value, side) if side > 0 else {}
        problem = self.equation.problem
        for c in problem.initial:
            if start.is_at(self.sample(c.point)):
                name = coordinate_of(c, problem.unknown)
                found = stretch.limit(Symbol(name), start.value, side)
                if found is None or not _agree(found, self.sample(c.value), kicks.get(name)):
                    return None
        return stretch

    def onward(self, place: Place, stretch: Stretch, side: int, limit: Real | None = None) -> Leg:
        """Return the way from a place at which the stretch begins, up to the limit at most."""
        leg, idle = Leg(Ending(Cause.UNKNOWN), [(place, stretch)]), 0
        goal = side * INFINITY if limit is None else limit
        with suppress(*OBSTACLES):
            while len(leg.stretches) < _MOST_STRETCHES and idle < _MOST_IDLE:
                if (edge := Search(stretch, place, goal, self.is_generic).nearest()) is None:
                    return replace(leg, ending=Ending(Cause.ENDLESS))
                if isinstance(found := self.crossed(stretch, edge, side), Ending):
                    return replace(leg, ending=found)
                is_same = (found.formulas, found.equation.problem) == (
                    stretch.formulas,
                    stretch.equation.problem,
                )
                place, stretch, idle = edge, found, idle + 1 if is_same else 0
                leg.stretches.append((place, stretch))
        return leg

    @property
    def _x(self) -> str:
        return self.equation.problem.unknown.variables[0]

    def crossed(self, before: Stretch, place: Place, side: int) -> Stretch | Ending:
        """Return the next stretch, if the formula is still the solution beyond the place."""
        b = place.value
        limits = {name: before.limit(Symbol(name), b, -side) for name in before.state}
        if place.is_rough:
            return Ending(Cause.TOUCHES if _slows(before, b, -side) else Cause.SINGULAR, place)
        if any(value is None for value in limits.values()):
            is_end = _is_end(before, b, -side)
            return Ending(Cause.SINGULAR, place) if is_end else Ending(Cause.UNKNOWN)
        after = self.stretch(b, side)
        if after is not None and not self._joins(before, after, place, side):
            after = None
        singular = [t for t in before.singular_edges if not _stays_clear(before, t, b, -side)]
        if not singular and before.resting is None:
            is_real = after is not None or self._is_real_beyond(before, limits, b, side)
            return after or Ending(Cause.FORMULA if is_real else Cause.SINGULAR, place)
        is_smooth = after is not None and _is_smooth(before, after, b, side)
        if after and is_smooth and side > 0 and beside(b, side) < self.last_condition:
            return after
        is_timed = any(free_names(term).isdisjoint(before.coordinates) for term in singular)
        if is_timed or (rest := rest_beyond(self.equation, before, b, side)) is None:
            may_go_on = not is_timed and _is_bounded(before, b, -side)
            cause = Cause.TOUCHES if may_go_on else Cause.SINGULAR
            return Ending(Cause.BRANCHES if is_smooth else cause, place)
        if after is not None and after.is_degenerate:
            after.resting = rest.edges
            return after
        return Ending(Cause.RESTS, place, rest.level)

    def _joins(self, before: Stretch, after: Stretch, place: Place, side: int) -> bool:
        """Return whether the state is continuous at the place, but for what an impulse adds."""
        kicks = self._kicks(before, place.value, -side)
        left, right = (before, after)[::side]
        for name in before.state:
            old, new = (s.limit(Symbol(name), place.value, k) for s, k in ((left, -1), (right, 1)))
            if old is None or new is None or not _agree(new, old, kicks.get(name)):
                return False
            if self.proof is None and left.formulas != right.formulas:
                gap = subtract(right.coordinates[name], left.coordinates[name])
                is_exact = name not in kicks or kicks[name].is_zero()
                point = expanded(place.exact) if place.exact is not None and is_exact else None
                after.outcomes.append(after.vanishes_at(gap, point))
        return hold(after.outcomes)

    def _kicks(self, stretch: Stretch, place: Real, side: int) -> dict[str, Ball]:
        """Return by how much each coordinate jumps at the place."""
        found: dict[str, Ball] = {}
        for argument, jumps in self._impulses:
            if stretch.tends_to_zero(argument, place, side):
                for name, jump in jumps.items():
                    if (size := stretch.limit(jump, place, side)) is None:
                        raise Undetermined
                    found[name] = found.get(name, 0) + size
        return found

    @cached_property
    def _impulses(self) -> list[tuple[Term, dict[str, Term]]]:
        if not calls_of("dirac", self.equation.problem.expressions):
            return []
        if len(forms := normal_forms(self.equation)) != 1:
            raise Undetermined
        found = impulses(forms[0], self._x)
        return [(u, dict(zip(forms[0].coordinates, jumps, strict=True))) for u, jumps in found]

    def _is_real_beyond(
        self, before: Stretch, limits: dict[str, Ball], place: Real, side: int
    ) -> bool:
        """Return whether the equation is real beyond the place, as y' = sqrt(x) is not."""
        if any(before.grows(Symbol(name), place, -side) for name in before.coordinates):
            return False
        near, kicks = before.moved(beside(place, -side)), self._kicks(before, place, -side)
        limits = {name: v + side * kicks.get(name, 0) for name, v in limits.items()}
        limits = {name: balls.ball(0) if v.contains(0) else v for name, v in limits.items()}
        values = {name: near(f) for name, f in before.coordinates.items()} | limits
        there = before.moved(beside(place, side)).moved(values)
        timed = (e.term for e in before.equation_edges if 0 < e.order < INFINITY)
        has_turned = any(balls.sign(there(t)) != balls.sign(near(before.along(t))) for t in timed)
        is_real = all(map(there.is_real, self.equation.problem.expressions))
        return is_real or not (has_turned or kicks)


def _is_end(stretch: Stretch, place: Real, side: int) -> bool:
    """Return whether a blow-up or a singular point is seen. A limit that fails is neither."""
    grows = (stretch.grows(Symbol(name), place, side) for name in stretch.coordinates)
    vanishes = (stretch.tends_to_zero(t, place, side) for t in stretch.singular_edges)
    return any(grows) or any(vanishes)


def _slows(stretch: Stretch, place: Real, side: int) -> bool:
    """Return whether no derivative grows towards a place of which only some digits are known."""
    far, near = (stretch.moved(beside(place, side, distance)) for distance in (1e-3, 1e-5))
    return all(abs(near(f)) < 1.2 * abs(far(f)) for f in stretch.coordinates.values())


def _is_bounded(stretch: Stretch, place: Real, side: int) -> bool:
    """Return whether even the highest derivatives have finite limits at the place."""
    return all(stretch.limit(Symbol(name), place, side) is not None for name in stretch.coordinates)


def _stays_clear(stretch: Stretch, edge: Term, place: Real, side: int) -> bool:
    """Return whether an edge of the equation has a finite limit other than 0 at the place."""
    value = stretch.limit(edge, place, side)
    return value is not None and not value.contains(0)


def _is_smooth(before: Stretch, after: Stretch, place: Real, side: int) -> bool:
    """Return whether even the highest derivatives are continuous at the place."""
    names = map(Symbol, before.coordinates)
    limits = ((before.limit(n, place, -side), after.limit(n, place, side)) for n in names)
    return all(old is not None and new is not None and _agree(new, old) for old, new in limits)


def _agree(value: Ball, expected: Ball, jump: Ball | None = None) -> bool:
    return bool((value - expected - (0 if jump is None else jump)).contains(0))
