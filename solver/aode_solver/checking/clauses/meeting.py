"""Does a `solution` clause meet the conditions? Yes and no each need evidence of their own."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Point
from aode_solver.checking.conditions import Start, hold
from aode_solver.checking.distributions import before
from aode_solver.checking.intervals.endings import Cause
from aode_solver.checking.intervals.extent import Extent
from aode_solver.checking.regions import holds_at, short_conditions
from aode_solver.checking.substitution import conditions_of
from aode_solver.checking.vanishing import Identity, Outcome, State
from aode_solver.equation import Equation
from aode_solver.report import Family
from aode_terms.derivatives import NoDerivative
from aode_terms.notation import text
from aode_terms.terms import (
    Power,
    Term,
    free_names,
    has_call,
    has_integral,
    is_integral,
    substituted,
    subterms,
    subtract,
)
from aode_terms.unknown import InitialCondition

# Returns the outcomes of the equations, which must hold at one of the points.
Solves = Callable[[Sequence[Point]], Sequence[Outcome]]

# A gap that keeps this share of its size from the first distance to the second does not close.
_DISTANCES, _KEPT = (Power(2, -128), Power(2, -256)), Fraction(999, 1000)


class Meeting(NamedTuple):
    # None if there are no conditions, or if that is undecided.
    meets: bool | None
    # What must be nonnegative for it to meet them.
    where: tuple[Term, ...] = ()
    # Has it arbitrary constants, for some values of which it may meet them after all?
    is_family: bool = False
    # The places at which the solution goes on, but not by this formula.
    breaks: tuple[str, ...] = ()

    @property
    def sentence(self) -> str:
        """The verdict with a space before it, or nothing."""
        if not self.meets:
            scope = " for all values of its constants" * self.is_family
            return "" if self.meets is None else f" It does not meet the conditions{scope}."
        where = " and ".join(f"{text(c)} >= 0" for c in self.where)
        reach = f", but stops being the solution at {' and '.join(self.breaks)}" * bool(self.breaks)
        return f" It meets the conditions{' where ' * bool(where)}{where}{reach}."


def meeting(starts: Sequence[Start], points: Iterable[Term], solves: Solves) -> Meeting:
    """Return whether the unknowns take the given values and solve the equations beside them."""
    try:
        with balls.precision():
            found = [one for start in starts for one in _values(start)]
            if all(one.meets for one in found):
                region = [c for one in found for c in one.where]
                found += (_beside(starts, p, region, solves) for p in dict.fromkeys(points))
    except NoDerivative:
        return Meeting(None)
    if not all(one.meets for one in found):
        is_family = any(start.family.constants for start in starts)
        return Meeting(False if any(one.meets is False for one in found) else None, (), is_family)
    return Meeting(True, tuple(dict.fromkeys(c for one in found for c in one.where)))


def joining(
    equation: Equation, family: Family, met: Meeting, outcomes: Sequence[Outcome]
) -> Meeting:
    """Return the verdict, but no if the formula breaks between the points of the conditions."""
    if not met.meets:
        return met
    with balls.precision():
        extent = Extent(equation, family, Outcome(State.HOLDS, conditions=conditions_of(outcomes)))
        if not extent.joins_conditions():
            return Meeting(False, is_family=bool(family.constants))
        # A region has been named already, and a relation is not read as one function.
        if family.implicit is not None or extent.proof.conditions:
            return met
        return met._replace(breaks=extent.places_of(Cause.FORMULA))


def _values(start: Start) -> list[Meeting]:
    """Return for each condition whether the formula takes its value."""
    conditions, outcomes = start.problem.initial, start.meets()
    if len(outcomes) < len(conditions):
        return [Meeting(None)]
    return [_value(start, *pair) for pair in zip(conditions, outcomes, strict=False)]


def _value(start: Start, condition: InitialCondition, met: Outcome) -> Meeting:
    place, (x,) = start.place(condition.point), start.problem.unknown.variables
    gap = subtract(start.jet.derivative(*[x] * condition.order), condition.value)
    if (relation := start.family.implicit) is not None:
        if len(place) == 1:
            return Meeting(None)
        gap = gap if condition.order else relation
    there = substituted(before(gap, x, condition.point), place)
    state = Identity(there).outcome().state
    if state is State.DIVIDES_BY_ZERO and _stays_open(start, condition.point, gap):
        state = State.FAILS
    # An integral has a drawn value, which refutes nothing.
    if state is State.FAILS and not depends_on_an_integral(there):
        return Meeting(None if _differs_by_a_branch(there) else False)
    if met.state is State.HOLDS and state in (State.HOLDS, State.DIVIDES_BY_ZERO):
        return Meeting(True, met.conditions)
    return Meeting(None)


def _differs_by_a_branch(gap: Term) -> bool:
    """Return whether a logarithm makes it imaginary. `ln|x|` is read as log(x), on any branch."""
    return has_call(gap, "log") and bool(Point()(gap).real.contains(0))


def _stays_open(start: Start, point: Term, gap: Term) -> bool:
    """Return whether a gap that has no value at the point tends to 0 from neither side."""
    if has_integral(gap):
        return False
    with balls.precision(4 * balls.BITS):
        far, near = ([p(gap) for p in start.beside(point, step)] for step in _DISTANCES)
        pairs = zip(far, near, strict=True) if len(far) == len(near) else ()
        kept = [abs(b) * _KEPT.denominator > abs(a) * _KEPT.numerator for a, b in pairs]
        return bool(kept) and all(kept)


def depends_on_an_integral(term: Term) -> bool:
    """Return whether the term changes with the values that are drawn for its integrals."""
    with balls.precision():
        point = Point()
        drawn = {text(t): point(t) + 1 for t in subterms(term) if is_integral(t)}
        return bool(drawn) and not balls.is_zero(point(term) - point.moved(drawn)(term))


def _beside(starts: Sequence[Start], point: Term, region: list[Term], solves: Solves) -> Meeting:
    """Return whether it solves the equations on at least one side of the point."""
    near = [p for p in starts[0].beside(point) if holds_at(region, p)]
    outcomes = solves(near) if near else [Outcome(State.UNDECIDED)]
    if not hold(outcomes):
        return Meeting(False if any(o.state is State.FAILS for o in outcomes) else None)
    # With symbolic values, the point may lie in the clause's region for only some of them.
    there = (substituted(c, starts[0].place(point)) for c in conditions_of(outcomes))
    symbolic = [c for c in there if free_names(c) and Point()(c).is_finite()]
    return Meeting(True, tuple(part for c in symbolic for part in short_conditions(c)))
