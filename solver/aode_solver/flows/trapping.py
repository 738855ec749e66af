"""A proof that the solution of y' = f(x, y) through a point goes on for ever.

It does if it stays in a strip on which f is analytic, and cannot reach an infinite edge of that in
a finite time. An edge holds it back if the slopes there point inwards or it is a constant solution.
Infinity is out of reach if f grows no faster than y*log(y) (Osgood's criterion).
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from aode_solver.algebra.field import Pole
from aode_solver.algebra.numeric import balls, ranges
from aode_solver.algebra.numeric.balls import Point
from aode_solver.algebra.numeric.ranges import INFINITY, ONE, NoRange, Range, Real
from aode_solver.functions import literal, reduced
from aode_solver.zeros.edges import BRANCH, Edge, edges_of, factored
from aode_solver.zeros.enclosures import Enclosures
from aode_solver.zeros.growth import LOGARITHM, POWER, Tail
from aode_solver.zeros.scanning import Scan, beside, first_zero, nearest_zero
from aode_terms.terms import Power, Symbol, Term, free_names, multiply, substituted

_SLOW = {POWER: ONE.low, LOGARITHM: ONE.low}
# The point comes from a numerical integration, so a strip begins this far from it.
_MARGIN = 1e-6
_LONG = 1e6


@dataclass(frozen=True)
class Strip:
    """The search for a strip from (start, height) towards one side. Use `balls.precision`."""

    rate: Term
    x: str
    y: str
    start: float
    height: float
    side: int
    # What else must keep its sign along the solution.
    others: Sequence[Edge] = ()

    def exists(self) -> bool:
        with suppress(NoRange, Pole):
            if all(
                self._has_no_zero(e.term) for e in self._edges if free_names(e.term) == {self.x}
            ):
                low, high = (next(self._barriers(way), None) for way in (-1, 1))
                return low is not None and high is not None and self._is_clear(Range(low, high))
        return False

    @cached_property
    def _own_edges(self) -> list[Edge]:
        return edges_of([self.rate], (self.x, self.y))

    @cached_property
    def _edges(self) -> list[Edge]:
        return [*self._own_edges, *self.others]

    @cached_property
    def _enclosures(self) -> Enclosures:
        return Enclosures(Point(), (self.x, self.y))

    def _ahead(self, length: Real = INFINITY) -> Range:
        start = ranges.real(self.start)
        return Range.between(start, (start + self.side * length).mid())

    def _has_no_zero(self, term: Term) -> bool:
        scan = first_zero(term, self.x, Point(), ranges.real(self.start), self.side * INFINITY)
        return scan.is_complete and scan.zero is None

    def _is_clear(self, heights: Range) -> bool:
        box = {self.x: self._ahead(), self.y: heights}
        mixed = (edge.term for edge in self._edges if len(free_names(edge.term)) > 1)
        return all(self._enclosures.over(term, box).sign for term in mixed)

    def _first(self, edges: Sequence[Edge], way: int, limit: Real | None = None) -> Scan:
        terms = [edge.term for edge in edges if free_names(edge.term) == {self.y}]
        limit = way * INFINITY if limit is None else limit
        return nearest_zero(terms, self.y, Point(), ranges.real(self.height), limit)

    def _barriers(self, way: int) -> Iterator[Real]:
        """Yield heights on one side of the point that the solution cannot reach, the near first."""
        wall = self._first(self._edges, way)
        for level in (self.height + way * _MARGIN * abs(self.height), 0.0):
            is_between = way * (level - self.height) > 0 and way * (wall.reach - level) > 0
            if is_between and self._points_back(Fraction(level), way):
                yield ranges.real(level)
        # A zero of the rate is a constant solution, if the equation has no edge up to there.
        edge = self._first(self._own_edges, way).reach
        rest = self._first(factored([Edge(self.rate, BRANCH)], (self.x, self.y)), way, edge)
        if rest.zero is not None and way * (beside(wall.reach, way) - rest.reach) > 0:
            yield rest.reach
        if wall.is_complete and wall.zero is None and self._is_slow(self.rate, way):
            yield way * INFINITY
        if wall.zero is not None and balls.is_zero(wall.zero):
            inverse = {self.y: Power(Symbol(self.y), -1)}
            rate = multiply(-1, Power(Symbol(self.y), 2), substituted(self.rate, inverse))
            yield from [ranges.real(0)] * self._is_slow(rate, -way)

    def _points_back(self, level: Fraction, way: int) -> bool:
        slope = substituted(self.rate, {self.y: level})
        if not reduced(literal(slope)):
            return True
        here = Point(0, {self.x: ranges.ball(beside(ranges.real(self.start), self.side))})
        return balls.sign(here(slope)) == -way * self.side and self._has_no_zero(slope)

    def _is_slow(self, rate: Term, way: int) -> bool:
        """Return whether the rate cannot drive the unknown to infinity in a finite time."""
        outwards = multiply(way * self.side, rate)
        whole, part = (
            Tail(self._enclosures, self.y, way, INFINITY, {self.x: self._ahead(length)})(outwards)
            for length in (INFINITY, ranges.real(_LONG))
        )
        return whole.size.sign < 0 or (not whole.exceeds(_SLOW) and part.size.is_bounded)
