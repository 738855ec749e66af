"""Does a term vanish on a locus, with the branches that the language fixes, and where?

One point in ball arithmetic shows that every value is defined and no denominator vanishes, and
refutes most wrong answers. The rest is proved exactly if that stays within bounds, or else
sampled at many points.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from itertools import chain, islice
from typing import NamedTuple

from aode_solver.algebra import balls
from aode_solver.algebra.balls import Point
from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Element, variable
from aode_solver.budget import Budget, Exhausted, share
from aode_solver.checking.locus import Locus
from aode_solver.checking.proofs import Curve, where_zero
from aode_solver.checking.regions import (
    beyond_domain,
    demanded_values,
    distinct_names,
    domain_of,
    has_branches,
    holds_at,
    written_conditions,
)
from aode_solver.equation import Equation
from aode_solver.functions.generators import Reading
from aode_solver.report import Verified
from aode_terms.terms import Symbol, Term, free_names, substituted

# The steps that one exact computation may take.
WORK = 1_000_000
# Seeds from 0 up give positive values to all names, and those below give either sign.
_POSITIVE_SEEDS = range(8)
_SEEDS = (*_POSITIVE_SEEDS, *range(-12, 0), *balls.SCALED_SEEDS)
_MOST_PROOFS = 2
_FEWEST_SAMPLES = 3
_MOST_BITS = 6_000


class State(Enum):
    HOLDS = auto()
    # It holds in one region and fails in another, and no conditions were found to tell them apart.
    HOLDS_IN_PART = auto()
    FAILS = auto()
    DIVIDES_BY_ZERO = auto()
    UNDEFINED = auto()
    UNDECIDED = auto()


@dataclass(frozen=True)
class Outcome:
    state: State
    verified: Verified | None = None
    # A point of the locus at which the term vanishes.
    witness: Point | None = None
    # It vanishes wherever these are nonnegative and its own functions are real.
    conditions: tuple[Term, ...] = ()


class _Sample(NamedTuple):
    state: State
    point: Point
    is_real: bool


def _failure(states: set[State]) -> Outcome:
    reasons = (State.FAILS, State.DIVIDES_BY_ZERO, State.UNDEFINED)
    return Outcome(next((state for state in reasons if state in states), State.UNDECIDED))


def holds_on(equation: Equation, locus: Locus, first: Sequence[Point] = ()) -> Outcome:
    """Return whether and where the equation holds as typed, above all near the `first` points."""
    polynomial = equation.polynomial if equation.is_rational else None
    return Identity(equation.problem.expression, locus, polynomial).outcome(first)


@dataclass
class Identity:
    """The claim that a term in the coordinates of a locus vanishes there."""

    typed: Term
    locus: Locus = field(default_factory=lambda: Locus({}))
    # A polynomial with the same zeros, into which a large answer is cheaper to substitute.
    polynomial: Element | None = None

    @cached_property
    def term(self) -> Term:
        return substituted(self.typed, self.locus.coordinates)

    def outcome(self, first: Sequence[Point] = ()) -> Outcome:
        """Return whether and where it holds. With `first` points, it must hold at one of them."""
        with balls.precision():
            states: set[State] = set()
            witnesses = self._witnesses(first, states)
            if (witness := next(witnesses, None)) is None:
                return _failure(states)
            return self._proved(witness, witnesses) or self._sampled(first)

    def state_at(self, point: Point) -> State:
        finite = all(point(term).is_finite() for term in self.locus.coordinates.values())
        if not (finite and balls.is_nonzero(point(self.locus.nonzero))):
            return State.UNDEFINED
        if not (residual := point(self.term)).is_finite():
            return State.DIVIDES_BY_ZERO
        if balls.is_nonzero(residual):
            return State.FAILS
        return State.HOLDS if balls.is_zero(residual, point.largest()) else State.UNDECIDED

    def is_real_at(self, point: Point) -> bool:
        """Return whether the coordinates are real there, and each function of the typed term."""
        values = {name: point(term) for name, term in self.locus.coordinates.items()}
        return all(map(balls.is_real, values.values())) and point.moved(values).is_real(self.typed)

    def _witnesses(self, first: Sequence[Point], states: set[State]) -> Iterator[Point]:
        """Yield points at which it holds, and note the states that are met at the others."""
        seeds = _SEEDS if self._is_variable else _SEEDS[:1]
        for point in first or (p for seed in seeds for p in islice(self.locus.points(seed), 3)):
            states.add(state := self.state_at(point))
            if state is State.HOLDS:
                yield point
            elif state is State.FAILS and not self._has_branches:
                return

    @cached_property
    def _has_branches(self) -> bool:
        return self.locus.relation is not None or has_branches(self.term)

    def _proved(self, witness: Point, witnesses: Iterator[Point]) -> Outcome | None:
        with suppress(Exhausted, ZeroDivisionError), Budget(WORK):
            read = Reading().read
            relation = None if self.locus.relation is None else read(self.locus.relation)
            found = self._everywhere(Curve(relation, self.locus.solvable, witness), read)
            if found is not None:
                return found
            for point in islice(filter(self.is_real_at, chain([witness], witnesses)), _MOST_PROOFS):
                curve = Curve(relation, self.locus.solvable, point)
                if (found := self._where(where_zero(read(self.term), curve), point)) is not None:
                    return found
        return None

    def _everywhere(self, curve: Curve, read: Callable[[Term], Element]) -> Outcome | None:
        """Return the outcome if it needs no choice of a branch."""
        if self.polynomial is None:
            f, values = read(self.term), {}
        else:
            f = read(expanded(self.polynomial)) if self.polynomial.field.tower else self.polynomial
            values = {variable(name): read(t) for name, t in self.locus.coordinates.items()}
        # Most answers need no identity between functions, and then no field need be built.
        with suppress(Exhausted), share(1 / 8):
            if curve.relation is None and f.vanishes_at(values):
                return self._where([], curve.witness)
        field = curve.field(f, *values.values())
        images = {v: field.normal(value) for v, value in values.items()}
        residual = field.reduced(field.normal(f).numerator_at(images)).numerator
        if curve.contains(field, residual):
            return self._where(list(field.conditions), curve.witness)
        # (u^a)^b and u^(a*b) look independent, yet agree where u is positive.
        refuted = not self._has_branches and field.is_independent_in(residual)
        return Outcome(State.FAILS) if refuted and not field.conditions else None

    def _where(self, assumed: list[Element] | None, witness: Point) -> Outcome | None:
        if assumed is None or not holds_at(conditions := written_conditions(assumed), witness):
            return None
        # That its own roots be real goes without saying, unless the values are real without it.
        fewer = beyond_domain(conditions, self.term)
        if fewer != conditions:
            points = (p for seed in _SEEDS for p in islice(self.locus.points(seed), 1))
            failing = (p for p in points if self.state_at(p) is State.FAILS and self.is_real_at(p))
            conditions = conditions if any(holds_at(fewer, p) for p in failing) else fewer
        return Outcome(State.HOLDS, Verified.EXACTLY, witness, tuple(conditions))

    def _sampled(self, first: Sequence[Point]) -> Outcome:
        samples: list[_Sample] = []
        for seed in _SEEDS if self._is_variable else _SEEDS[:_FEWEST_SAMPLES]:
            samples += self._samples(seed)
            if not self._has_branches and any(s.state is State.FAILS for s in samples):
                return Outcome(State.FAILS)
            if (
                not self._has_branches
                and sum(s.state is State.HOLDS for s in samples) > 2 * _FEWEST_SAMPLES
            ):
                break
        near = [_Sample(State.HOLDS, p, True) for p in first if self.state_at(p) is State.HOLDS]
        # Where nothing is real, the principal values at positive points decide.
        counted = [s for s in samples if s.is_real and s.state in (State.HOLDS, State.FAILS)]
        if len(counted) < _FEWEST_SAMPLES:
            counted += [s for s in samples if not s.is_real and s.point.seed in _POSITIVE_SEEDS]
        held, failed = (
            [s.point for s in counted if s.state is k] for k in (State.HOLDS, State.FAILS)
        )
        witnesses = [*(s.point for s in near), *held]
        if len(held) >= _FEWEST_SAMPLES - bool(near) and (near or not first):
            conditions = self._separating(witnesses, failed)
            state = State.HOLDS_IN_PART if conditions is None else State.HOLDS
            witness = next(p for p in witnesses if holds_at(conditions or (), p))
            return Outcome(state, Verified.NUMERICALLY, witness, tuple(conditions or ()))
        return _failure({s.state for s in samples})

    @cached_property
    def _is_variable(self) -> bool:
        return bool(self.locus.coordinates or free_names(self.typed))

    def _separating(self, held: list[Point], failed: list[Point]) -> list[Term] | None:
        """Return conditions that exclude every failure, and keep the first point and more."""
        conditions: list[Term] = []
        candidates = self._candidates() if failed and has_branches(self.term) else []
        while failed:
            useful = [c for c in candidates if holds_at([c], held[0]) and c not in conditions]
            scores = {
                i: (sum(not holds_at([c], p) for p in failed), sum(holds_at([c], p) for p in held))
                for i, c in enumerate(useful)
            }
            best = max(scores, key=scores.__getitem__, default=None)
            if best is None or not scores[best][0]:
                return None
            conditions.append(useful[best])
            held, failed = ([p for p in ps if holds_at(conditions, p)] for ps in (held, failed))
        return conditions if len(held) >= _FEWEST_SAMPLES else None

    def _candidates(self) -> list[Term]:
        """Return the names, the radicands, and the value that the term demands of each root."""
        formulas = [*self.locus.coordinates.values(), self.typed, self.locus.relation or 0]
        values = (substituted(v, self.locus.coordinates) for v in demanded_values(self.typed))
        names = sorted(distinct_names(*formulas) - self.locus.coordinates.keys())
        return [*map(Symbol, names), *domain_of(self.term), *values]

    def _samples(self, seed: int) -> list[_Sample]:
        """Precision grows until no small term can hide in a sum."""

        def at(bits: int) -> list[_Sample]:
            with balls.precision(bits):
                points = list(self.locus.points(seed))
                return [_Sample(self.state_at(p), p, self.is_real_at(p)) for p in points]

        found = at(balls.BITS)
        spread = max((s.point.spread() for s in found if s.state is not State.FAILS), default=0)
        if spread > balls.BITS // 8:
            bits = balls.BITS + 2 * spread
            found = at(bits) if bits <= _MOST_BITS else [s for s in found if s.state is State.FAILS]
        return [s for s in found if s.state is not State.HOLDS or not s.point.is_saturated()]
