"""The nearest place at which a stretch may end."""

import math
from dataclasses import dataclass
from functools import cached_property

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Element, variable
from aode_solver.algebra.numeric import balls, ranges
from aode_solver.algebra.numeric.ranges import Real
from aode_solver.algebra.score import cost
from aode_solver.checking.intervals.stretches import Stretch
from aode_solver.flows.flow import Flow
from aode_solver.flows.forms import calls_of, nearest_form
from aode_solver.flows.scouting import closes, scout, some_points
from aode_solver.flows.trajectories import Trajectory
from aode_solver.flows.trapping import Strip
from aode_solver.functions import reduced
from aode_solver.functions.assumed import known_sign
from aode_solver.zeros.edges import SWITCH, Edge, factored
from aode_solver.zeros.places import Place, closed_zero, symbolic_zeros, zero_near
from aode_solver.zeros.scanning import Scan, beside, first_zero
from aode_terms.functions import FUNCTIONS, is_elementary
from aode_terms.terms import Call, Term, free_names, subterms

# The integration starts this far from a place, which may be singular.
_OFFSET = 1e-9
_SIGN_TESTS = 16
# Their ranges are known on the whole line, or their derivatives may settle the matter at once.
_TAME = ("integral", "sn", "cn", "dn", "am", "lambertw", "erf", "erfc", "erfi")


class Undetermined(Exception):
    """It is not known where the next edge lies."""


@dataclass
class Search:
    """The search from a place towards a limit, which is usually infinite."""

    stretch: Stretch
    start: Place
    limit: Real
    # Must the result hold for all values of the parameters, or only for the sampled ones?
    is_generic: bool = True

    def nearest(self) -> Place | None:
        """Return the next zero of an edge, or None if there is none. Raise Undetermined."""
        symbolic = [e for e in self.stretch.edges if self._is_symbolic(e.term)]
        found = [self._numerically([e for e in self.stretch.edges if e not in symbolic])]
        found += [place for edge in symbolic for place in self._symbolically(edge.term)]
        places = sorted(filter(None, found), key=lambda place: self._side * place.value)
        if symbolic and not all(self._lies_beyond(p, places[0], False) for p in places[1:]):
            raise Undetermined
        return next(iter(places), None)

    @cached_property
    def _side(self) -> int:
        return 1 if self.limit > self.start.value else -1

    def _is_symbolic(self, edge: Term) -> bool:
        start = 0 if self.start.exact is None else expanded(self.start.exact)
        return self.is_generic and bool(free_names(start) | free_names(edge) - {self.stretch.x})

    def _symbolically(self, edge: Term) -> list[Place]:
        if (zeros := symbolic_zeros(edge, variable(self.stretch.x))) is None:
            raise Undetermined
        places = (Place(ranges.real(self.stretch.exact(expanded(z))), z, edge) for z in zeros)
        return [p for p in places if p.exact != self.start.exact and self._is_ahead(p, zeros)]

    def _is_ahead(self, place: Place, zeros: list[Element]) -> bool:
        if self._lies_beyond(place, self.start, True):
            return True
        if self._lies_beyond(self.start, place, False):
            return False
        # The start lies between two conjugate roots if their distances have a negative product.
        if (start := self.start.exact) is not None and place.exact is not None and len(zeros) == 2:
            is_between = known_sign(reduced((zeros[0] - start) * (zeros[1] - start)), True) < 0
            if is_between and (way := known_sign(2 * place.exact - zeros[0] - zeros[1], True)):
                return way == self._side
        raise Undetermined

    def _lies_beyond(self, place: Place, other: Place, strictly: bool) -> bool:
        if place.exact is None or other.exact is None:
            return False
        gap: Element = place.exact - other.exact
        return known_sign(gap, strictly) == self._side if gap else not strictly

    def _numerically(self, edges: list[Edge]) -> Place | None:
        x, sample = self.stretch.x, self.stretch.exact
        best, hard = Scan(self.limit), list[Edge]()
        for edge in edges:
            scan = Scan(self.start.value, None, False)
            if not _is_wild(edge.term):
                scan = first_zero(edge.term, x, sample, self.start.value, best.reach)
            if not scan.is_complete:
                hard.append(edge)
            elif scan.zero is not None:
                best = scan
        if hard and (place := self._by_integration(hard, best.reach)) is not None:
            return place
        return None if best.zero is None else self._named(best, edges)

    def _named(self, scan: Scan, edges: list[Edge]) -> Place:
        """Return the zero in the shortest closed form that one of the edges gives it."""
        x, sample = self.stretch.x, self.stretch.exact
        there = sample.moved({x: scan.zero})
        vanishing = [e.term for e in edges if balls.is_zero(there(e.term), there.largest())]
        forms = (closed_zero(term, x, scan.zero, sample) for term in vanishing)
        exact = min((f for f in forms if f is not None), key=cost, default=None)
        return Place(scan.reach, exact, next(iter(vanishing), None))

    @cached_property
    def _of_equation(self) -> set[Term]:
        stretch = self.stretch
        terms = (*(edge.term for edge in stretch.equation_edges), *stretch.switches)
        along = (Edge(stretch.along(term), SWITCH) for term in terms)
        return {edge.term for edge in factored(along, [stretch.x])}

    def _is_implied(self, edge: Edge) -> bool:
        """Return whether the equation alone can tell where this edge vanishes."""
        return edge.order < 0 or edge.term in self._of_equation

    def _by_integration(self, edges: list[Edge], limit: Real) -> Place | None:
        """Return where the solution blows up or meets an edge of the equation, if it does."""
        stretch, x = self.stretch, self.stretch.x
        if stretch.equation.parameter_names or any(free_names(f) - {x} for f in stretch.formulas):
            raise Undetermined
        start = beside(self.start.value, self._side, _OFFSET)
        stop = float(beside(limit, -self._side, _OFFSET) if limit.is_finite() else limit)
        if (end := self._scouted(start, stop)) is None:
            raise Undetermined
        own = [edge.term for edge in edges if not self._is_implied(edge)]
        if own and not (math.isfinite(end) and self._keep_their_signs(own, start, end)):
            raise Undetermined
        if end == stop:
            return None
        found = (zero_near(edge.term, x, end, stretch.exact) for edge in edges)
        return next(filter(None, found), Place(ranges.real(end), is_rough=True))

    def _scouted(self, start: Real, stop: float) -> float | None:
        stretch, x = self.stretch, self.stretch.x
        there = stretch.moved(start)
        values = {name: float(there(f).real) for name, f in stretch.coordinates.items()}
        form = nearest_form(stretch.equation, {x: float(start), **values})
        walls = [*stretch.switches, *(edge.term for edge in stretch.equation_edges)]
        walls = [term for term in walls if free_names(term) <= {x, *form.coordinates}]
        others = factored([Edge(term, SWITCH) for term in walls], (x, *form.coordinates))

        def lasts(path: Trajectory) -> bool:
            (rate, *more), y = form.rates, form.coordinates[0]
            if more:
                # Weierstrass's function is periodic, so one turn without a pole shows them all.
                is_autonomous = all(x not in free_names(f) for f in form.rates)
                return is_autonomous and bool(calls_of("wp", stretch.formulas)) and closes(path)
            strips = (Strip(rate, x, y, t, z, self._side, others) for t, (z,) in some_points(path))
            return any(strip.exists() for strip in strips)

        state = [values[name] for name in form.coordinates]
        return scout(Flow(form, x, walls=walls), float(start), state, stop, lasts).end

    def _keep_their_signs(self, edges: list[Term], start: Real, end: float) -> bool:
        places = (start + (end - start) * k / _SIGN_TESTS for k in range(_SIGN_TESTS))
        points = [self.stretch.moved(place.mid()) for place in places]
        return all({balls.sign(point(edge)) for point in points} in ({1}, {-1}) for edge in edges)


def _is_wild(term: Term) -> bool:
    """Return whether it holds a function whose zeros are too costly to exclude by ranges."""
    functions = (t.function for t in subterms(term) if isinstance(t, Call) and free_names(t))
    return any(f in FUNCTIONS and not is_elementary(f) and f not in _TAME for f in functions)
