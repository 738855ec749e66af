"""How far an implicit answer is the solution.

A relation has no values to follow, so the equation is integrated from the start, and the relation
is tested along the way. A finite end comes from that integration. An infinite one needs a proof.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial

from aode_solver.algebra import balls, ranges
from aode_solver.algebra.balls import Point
from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import variable
from aode_solver.algebra.polynomials import resultant
from aode_solver.algebra.ranges import INFINITY
from aode_solver.checking.conditions import Start
from aode_solver.checking.intervals.endings import Cause, Ending, Leg
from aode_solver.checking.intervals.next_edge import Undetermined
from aode_solver.checking.intervals.quadrature import Quadrature
from aode_solver.checking.intervals.walk import OBSTACLES
from aode_solver.equation import Equation
from aode_solver.flows.flow import Flow
from aode_solver.flows.forms import nearest_form
from aode_solver.flows.scouting import scout, some_points
from aode_solver.flows.steppers import State
from aode_solver.flows.trajectories import Trajectory
from aode_solver.flows.trapping import Strip
from aode_solver.formulas.simplifying import simplified
from aode_solver.functions import literal, moving
from aode_solver.report import Family, NormalForm
from aode_solver.zeros.edges import SWITCH, Edge, edges_of, factored
from aode_solver.zeros.places import Place, zero_near
from aode_solver.zeros.scanning import nearest_zero
from aode_solver.zeros.switches import Resolution
from aode_terms.terms import Term, free_names

_TESTS, _BISECTIONS = 24, 36
_TOLERANCE = 1e-7
# Near a vertical tangent the unknown has only half the digits of the variable.
_HEIGHT_ERROR = 1e-3


@dataclass
class Curve:
    """An implicit answer with no parameter. Use it within `balls.precision`."""

    equation: Equation
    family: Family
    conditions: tuple[Term, ...]
    # Does just one solution have the given values?
    is_regular: bool

    def from_conditions(self, start: Place, side: int, limit: float | None = None) -> Leg:
        with suppress(*OBSTACLES):
            assert start.exact is not None
            points = list(self._start.beside(expanded(start.exact)))
            points = [p for p in points if all(balls.sign(p(c)) >= 0 for c in self.conditions)]
            ahead = [p for p in points if balls.sign(p.given[self._x] - start.value) == side]
            # Beside a regular start, all that are found are one point.
            if len(ahead) == 1 or (ahead and self.is_regular):
                return Leg(self._ending(ahead[0], side * math.inf if limit is None else limit))
            if points and not ahead:
                return Leg(Ending(self._cause_at_start(points[0], side), start))
        return Leg(Ending(Cause.UNKNOWN))

    @cached_property
    def _start(self) -> Start:
        return Start(self.equation.problem, self.family)

    @property
    def _x(self) -> str:
        return self.equation.variables[0].name

    @property
    def _y(self) -> str:
        return self.equation.unknown.name

    @property
    def _relation(self) -> Term:
        return self.family.formulas[0]

    def _values(self, point: Point) -> dict[str, float]:
        orders, jet = range(self.equation.order + 1), self._start.jet
        found = {self._y + "'" * k: point(jet.derivative(*[self._x] * k)) for k in orders}
        found[self._x] = point.given[self._x]
        if self.is_regular:
            given = self.equation.problem.initial
            found |= {self._y + "'" * c.order: point(c.value) for c in given}
            found[self._x] = point(given[0].point)
        return {name: float(value.real) for name, value in found.items()}

    def _cause_at_start(self, point: Point, side: int) -> Cause:
        """The relation holds on the other side only."""
        values = self._values(point)
        form, start = nearest_form(self.equation, values), values[self._x]
        state = [values[name] for name in form.coordinates]
        stop = start + side * _HEIGHT_ERROR
        goes_on = scout(Flow(form, self._x), start, state, stop, lambda _: False).end == stop
        return Cause.FORMULA if goes_on else Cause.SINGULAR

    def _ending(self, point: Point, limit: float) -> Ending:
        values = self._values(point)
        form, start = nearest_form(self.equation, values), values[self._x]
        state = [values[name] for name in form.coordinates]
        side = 1 if limit > start else -1

        def lasts(path: Trajectory) -> bool:
            return any(self._lasts(form, side, *point) for point in some_points(path))

        path, end = scout(Flow(form, self._x), start, state, limit, lasts)
        if end is not None and abs(end - start) < _TOLERANCE * (1 + abs(start)):
            return Ending(Cause.UNKNOWN)
        # Close to a singular end, neither the path nor the relation has many digits.
        last = math.inf if end is None else abs(end - start) * (1 - _HEIGHT_ERROR / 10)
        if (exit_time := self._exit(path)) is not None and abs(exit_time - start) < last:
            return Ending(Cause.FORMULA, self._named(form, exit_time, path.at(exit_time)[0]))
        if end is None or end == limit:
            return Ending(Cause.UNKNOWN if end is None else Cause.ENDLESS)
        return Ending(Cause.SINGULAR, self._named(form, end, path.states[-1][0]))

    def _exit(self, path: Trajectory) -> float | None:
        """Return where the path leaves the relation, if it does."""
        times, count = path.times, len(path.times)
        tested = sorted(
            {times[count * k // (_TESTS + 1)] for k in range(1, _TESTS + 1)}
            | {
                times[0] + (times[-1] - times[0]) * (k - 0.01) / _TESTS
                for k in range(1, _TESTS + 1)
            },
            key=lambda time: abs(time - times[0]),
        )
        good = times[0]
        for time in tested:
            if self._leaves(path, time):
                for _ in range(_BISECTIONS):
                    middle = (good + time) / 2
                    good, time = (good, middle) if self._leaves(path, middle) else (middle, time)
                return good
            good = time
        return None

    def _leaves(self, path: Trajectory, time: float) -> bool:
        place = {self._x: time, self._y: path.at(time)[0]}
        point = Quadrature(0, {name: balls.ball(v) for name, v in place.items()})
        partial_by = partial(self._start.jet.partial, self._relation)
        room = sum(abs(point(partial_by(name))) * (1 + abs(v)) for name, v in place.items())
        is_off = abs(point(self._relation)) > _TOLERANCE * room
        return bool(is_off) or any(point(c).real < -_TOLERANCE for c in self.conditions)

    def _edges(self, rate: Term) -> list[Edge]:
        names = self._x, self._y
        signs = factored([Edge(c, SWITCH) for c in self.conditions], names)
        return [*edges_of([self._relation, rate, *self.conditions], names), *signs]

    def _lasts(self, form: NormalForm, side: int, time: float, state: State) -> bool:
        """Return whether neither the solution nor the relation has an end beyond this point."""
        with suppress(*OBSTACLES):
            if len(state) == 1 and self._is_polynomial:
                shadows = list(self._shadows(self._edges(form.rates[0]), every=True))
                scan = nearest_zero(shadows, self._x, Point(), ranges.real(time), side * INFINITY)
                if scan.is_complete and scan.zero is None:
                    return True
        with suppress(*OBSTACLES):
            place = {self._x: balls.ball(time), self._y: balls.ball(state[0])}
            plain = Resolution(Point(0, place), place)
            rate = plain(form.rates[0])
            others = [
                *self._edges(rate),
                *factored([Edge(u, SWITCH) for u in plain.arguments], place),
            ]
            others = [edge for edge in others if not edge.is_pole]
            strip = Strip(rate, self._x, self._y, time, state[0], side, others)
            return len(state) == 1 and strip.exists()
        return False

    @cached_property
    def _is_polynomial(self) -> bool:
        return not moving(literal(self._relation), variable(self._y))

    def _shadows(self, edges: list[Edge], every: bool = False) -> Iterator[Term]:
        """Yield functions of x that vanish where a polynomial relation turns or meets an edge."""
        y, relation = variable(self._y), literal(self._relation).numerator
        yield from (edge.term for edge in edges if self._y not in free_names(edge.term))
        yield expanded(relation.leading(y))
        for f in (relation.diff(y), *(literal(edge.term).numerator for edge in edges)):
            if not f.has(y):
                continue
            if not moving(f, y) and (shadow := resultant(relation, f, y)):
                yield expanded(shadow)
            elif every:
                raise Undetermined

    def _named(self, form: NormalForm, end: float, height: float) -> Place:
        """Return the end in closed form, if it is the zero of a function of x that is known."""
        with suppress(*OBSTACLES):
            found = (zero_near(f, self._x, end, Point()) for f in self._vanishing(form, height))
            if places := list(filter(None, found)):
                return min(
                    places, key=lambda p: math.inf if p.exact is None else len(repr(p.exact))
                )
        return Place(ranges.real(end), is_rough=True)

    def _vanishing(self, form: NormalForm, height: float) -> Iterator[Term]:
        x, y = self._x, self._y
        edges = [e for e in self._edges(form.rates[-1]) if free_names(e.term) <= {x, y}]
        if self._is_polynomial:
            yield from self._shadows(edges)
            return
        for term in (edge.term for edge in edges):
            if free_names(term) == {x}:
                yield term
            elif free_names(term) == {y}:
                level = zero_near(term, y, height, Point(), _HEIGHT_ERROR)
                if level and level.exact is not None:
                    with suppress(ZeroDivisionError):
                        yield expanded(
                            simplified(literal(self._relation), {variable(y): level.exact})
                        )
