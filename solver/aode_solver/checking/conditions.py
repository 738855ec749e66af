"""Does a solution meet initial or boundary conditions, and is it a real solution beside them?"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Pole
from aode_solver.algebra.numeric import balls, ranges
from aode_solver.algebra.numeric.balls import Ball, Point
from aode_solver.algebra.numeric.ranges import Real
from aode_solver.budget import Budget, Exhausted
from aode_solver.checking.distributions import before
from aode_solver.checking.locus import Jet
from aode_solver.checking.vanishing import WORK, Identity, Outcome, State
from aode_solver.functions import literal, reduced
from aode_solver.problem import Problem
from aode_solver.report import Family, Verified
from aode_terms.notation import text
from aode_terms.terms import (
    IMAGINARY_UNIT,
    Call,
    Power,
    Symbol,
    Term,
    add,
    free_names,
    has_call,
    is_integral,
    multiply,
    substituted,
    subterms,
    subtract,
)
from aode_terms.unknown import InitialCondition

# Symbolic values get positive signs first.
SEEDS = (0, 1, 2, *range(-5, 0))
# So close to the point, no branch has parted yet, and a wrong one still shows in the balls.
STEP = Power(2, -50)
# A limit is read off this close to the point, and must be this near to its value.
_CLOSE, _NEAR = Power(2, -256), 1e-14
_NEWTON_STEPS = 12
_FAILS = Outcome(State.FAILS)


@dataclass(frozen=True)
class Start:
    """An explicit or implicit solution beside the conditions of a problem."""

    problem: Problem
    family: Family

    @cached_property
    def jet(self) -> Jet:
        return Jet(self.problem.unknown, self.family)

    def place(self, point: Term) -> dict[str, Term]:
        """Return the value of the variable there, and that of the unknown if it is given."""
        unknown = self.problem.unknown
        heights = [c.value for c in self.problem.initial if c.order == 0 and c.point == point]
        return {unknown.variables[0]: point} | ({unknown.name: heights[0]} if heights else {})

    def meets(self) -> list[Outcome]:
        """Return the outcome for each condition. Use it within `balls.precision`."""
        formula = self.family.formulas[0]
        if self.family.parametric or not all(map(self._converges, _integrals(formula))):
            return [_FAILS]
        return [self._meets(condition) for condition in self.problem.initial]

    def _meets(self, condition: InitialCondition) -> Outcome:
        place, (x,) = self.place(condition.point), self.problem.unknown.variables
        gap = subtract(self.jet.derivative(*[x] * condition.order), condition.value)
        if (relation := self.family.implicit) is not None:
            if len(place) == 1:
                return _FAILS
            gap = gap if condition.order else relation
        if has_call(self.family.formulas[0], "heaviside"):
            gap = before(gap, x, condition.point)
        states = set()
        for form in _forms(gap):
            outcome = Identity(substituted(form, place)).outcome()
            if outcome.state not in (State.DIVIDES_BY_ZERO, State.UNDECIDED):
                return outcome
            states.add(outcome.state)
        # A value that cannot be told from the given one is no better for being a limit.
        if State.DIVIDES_BY_ZERO not in states:
            return Outcome(State.UNDECIDED)
        # The formula has no value at the point itself, as sin(x)/x has none at 0.
        with balls.precision(4 * balls.BITS):
            points = [p for p in self.beside(condition.point, _CLOSE) if p.seed >= 0]
            # A value may be tiny itself, and must then be met to as many digits.
            near = [p for p in points if abs(p(gap)) < _NEAR * _size(p(condition.value))]
            if (found := next(iter(near), None)) is None:
                return _FAILS
            # Where it tends to another value from the other side, it is a solution on this one.
            run = subtract(Symbol(x), condition.point)
            side = run if found(run).real > 0 else subtract(condition.point, Symbol(x))
            jumps = any(p.seed == found.seed and abs(p(gap)) > _NEAR for p in points)
        return Outcome(State.HOLDS, Verified.NUMERICALLY, found, (side,) * jumps)

    def _converges(self, integral: Call) -> bool:
        """Return whether it has limits, and at most an integrable singularity at the lower one."""
        integrand, s, *limits = integral.arguments
        if len(limits) < 2 or not isinstance(s, Symbol):
            return False
        with balls.precision(4 * balls.BITS):
            ends = (Point(0, {s.name: Point()(add(limits[0], h))}) for h in _both_ways(_CLOSE))
            return any(abs(p(integrand) * p(_CLOSE)) < 1e-6 for p in ends)

    @cached_property
    def _given(self) -> list[Term]:
        return [t for c in self.problem.initial for t in (c.point, c.value)]

    def beside(self, point: Term, step: Term = STEP, seeds: Sequence[int] = ()) -> Iterator[Point]:
        """Yield points of the solution next to this one: real ones, unless the problem is not."""
        given = add(self.problem.expression, *self._given)
        is_complex = IMAGINARY_UNIT in subterms(given)
        is_symbolic = free_names(given) - self._coordinates or self.family.constants
        for seed in dict.fromkeys((*SEEDS, *seeds)) if is_symbolic else SEEDS[:1]:
            for there in self._moved(Point(seed), self.place(point), step):
                value = there(self.jet.derivative())
                if value.is_finite() and (is_complex or balls.is_real(value)):
                    yield there

    @cached_property
    def _coordinates(self) -> set[str]:
        unknown = self.problem.unknown
        names = free_names(self.problem.expression)
        return {*unknown.variables, *(n for n in names if unknown.orders(n) is not None)}

    def _moved(self, start: Point, place: dict[str, Term], step: Term) -> Iterator[Point]:
        """A relation may be singular in one coordinate, and is then solved for the other."""
        (x, *y), relation = place, self.family.implicit
        if relation is None:
            yield from (start.moved({x: start(add(place[x], h))}) for h in _both_ways(step))
            return
        centre = start.moved({name: start(value) for name, value in place.items()})
        pairs = [(x, y[0]), (y[0], x)] if y else []
        regular = [p for p in pairs if balls.is_nonzero(centre(self.jet.partial(relation, p[1])))]
        for moved, solved in regular[:1] or pairs:
            for h in _both_ways(step):
                point = centre.moved({moved: start(add(place[moved], h))})
                yield from self._on_relation(point, relation, solved, start(step), bool(regular))

    def _on_relation(
        self, point: Point, relation: Term, name: str, step: Ball, is_regular: bool
    ) -> Iterator[Point]:
        """Yield the points of the relation at which `name` is close to its value at this one."""
        near, integrals = point.given[name], _integrals(relation)
        # An integral is small beside its lower limit, and may there take any such value.
        point = point.moved({text(t): step for t in integrals})
        if own := [t for t in integrals if name in free_names(t)]:
            for there in (point.moved({name: near + k * step}) for k in (1, -1)):
                yield from (there.moved({text(own[0]): r}) for r in there.roots(relation, own[0]))
            return
        guesses = [near] if is_regular else [near + k * step for k in (1, -1)]
        slope = self.jet.partial(relation, name)
        rational = [] if is_regular else point.roots(relation, Symbol(name))
        for root in rational or point.newton_roots(relation, slope, name, guesses, _NEWTON_STEPS):
            if abs(root - near) < step.sqrt().sqrt().real and balls.is_real(root - near):
                yield point.moved({name: root})


def _size(value: Ball) -> Real:
    return abs(value) if balls.is_nonzero(value) and abs(value) < 1 else ranges.real(1)


def _both_ways(step: Term) -> tuple[Term, Term]:
    return step, multiply(-1, step)


def _integrals(term: Term) -> list[Call]:
    return list(dict.fromkeys(t for t in subterms(term) if isinstance(t, Call) and is_integral(t)))


def _forms(term: Term) -> Iterator[Term]:
    """Yield the term, and then with what the rules of differentiation left as 0/0 cancelled."""
    yield term
    with suppress(Exhausted, Pole):
        with Budget(WORK):
            cancelled = expanded(reduced(literal(term)))
        yield cancelled


def hold(outcomes: Sequence[Outcome]) -> bool:
    return all(outcome.state is State.HOLDS for outcome in outcomes)
