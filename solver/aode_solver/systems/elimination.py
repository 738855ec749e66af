"""Reducing a system to single equations: block by block, by elimination, or in polar form."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations
from math import inf

from aode_solver import budget
from aode_solver.algebra.field import Element, Pole, Variable, total
from aode_solver.formulas.isolation import isolate
from aode_solver.formulas.jets import jet_of
from aode_solver.functions import (
    WHOLE,
    NoClosedForm,
    call,
    derivative,
    is_zero,
    moving,
    reduced,
    substitute,
)
from aode_solver.presentation.superposition import is_linear
from aode_solver.presentation.trigonometry import simplified
from aode_solver.report import Step
from aode_solver.system import Values, primed
from aode_solver.systems.answers import Answer, Work
from aode_solver.systems.linear import linear_form
from aode_terms.terms import Relation

_EQUATIONS_TRIED = 3
_MOST_MONOMIALS = 150
_MOST_TO_COMBINE = 4
_MOST_IN_HIGH_ORDER = 8
# Elimination often leads to a nonlinear equation that is harder than the system.
_NONLINEAR_WORK = 150_000


def triangular(work: Work) -> Iterator[Answer]:
    """Solve first the coordinates whose equations hold no others."""
    rates = work.motion.rates
    if len(rates) == 1 or len(_closed_block(rates)) < len(rates):
        yield from completed(work, Answer({}, "triangular system"), work.constants)


def _closed_block(rates: Values) -> list[Variable]:
    """Return the fewest coordinates that form a system by themselves."""
    uses = {v: [w for w in rates if f.has(w)] for v, f in rates.items()}

    def reached(start: Variable) -> list[Variable]:
        found = [start]
        for v in found:
            found += [w for w in uses[v] if w not in found]
        return [v for v in rates if v in found]

    return min(map(reached, rates), key=len)


def completed(work: Work, begun: Answer, constants: Sequence[Variable]) -> Iterator[Answer]:
    """Yield the answer with the coordinates that it lacks, on which its values may depend."""
    values, steps, left = dict(begun.values), list(begun.steps), list(constants)
    while rates := {
        v: substitute(f, values, WHOLE) for v, f in work.motion.rates.items() if v not in values
    }:
        block = {v: rates[v] for v in _closed_block(rates)}
        own, left = left[: len(block)], left[len(block) :]
        names = " and ".join(v.symbol for v in block)
        if (found := work.solved(block, own)) is None:
            work.task.fail(f"no explicit solution was found for {names}")
            return
        steps += [
            Step(f"This {'now ' * bool(values)}determines {names}.", work.equations(block)),
            Step(f"Solve it ({found.method}).", work.formulas(found.values)),
        ]
        values = {v: substitute(f, found.values, WHOLE) for v, f in values.items()} | found.values
    yield Answer(values, begun.method, tuple(steps))


@dataclass(frozen=True)
class _Eliminated:
    """The equation jet[-1] = rate for a quantity, and some coordinates by its derivatives."""

    quantity: Element
    jet: Sequence[Variable]
    rate: Element
    coordinates: Values

    @property
    def difficulty(self) -> tuple[int, bool, int]:
        return len(self.jet), not is_linear(self.jet[-1] - self.rate, self.jet), self.rate.size


def by_a_sum(work: Work) -> Iterator[Answer]:
    z = _positions(work)
    pairs = (f for x, y in combinations(z, 2) for f in (x + y, x - y))
    return _by_a_quantity(work, [*pairs, *[total(z)] * (len(z) > 2)])


def by_a_product(work: Work) -> Iterator[Answer]:
    pairs = combinations(_positions(work), 2) if work.task.shared(linear_form) is None else ()
    return _by_a_quantity(work, [f for x, y in pairs for f in (x * y, y / x)])


def _positions(work: Work) -> list[Variable]:
    return [v for v in work.motion.coordinates if "'" not in v.symbol]


def _by_a_quantity(work: Work, quantities: list[Element]) -> Iterator[Answer]:
    """Look for a quantity that has an equation of its own, of lower order than the system."""
    w, positions = work.name("u w z p q"), _positions(work)
    if len(positions) > _MOST_TO_COMBINE:
        return
    highest = len(work.motion.rates) // len(positions) if positions else 0
    found = (_eliminated(work, f, w, highest) for f in quantities)
    smaller = [e for e in found if e and len(e.coordinates) < len(work.motion.rates)]
    yield from _solved(work, smaller, "change of unknowns")


def elimination(work: Work) -> Iterator[Answer]:
    """Differentiate one coordinate until the others can be eliminated."""
    found = (_eliminated(work, v, v, len(work.motion.rates)) for v in _positions(work))
    yield from _solved(work, list(filter(None, found)), "elimination")


def _eliminated(work: Work, quantity: Element, name: Variable, highest: int) -> _Eliminated | None:
    motion, known = work.motion, Values()
    # Until the end, the quantity's derivatives must differ from the coordinates of those names.
    jet = jet_of(work.name("_quantity"), highest)
    f = quantity
    with suppress(NoClosedForm, Pole):
        for order, top in enumerate(jet):
            rate = substitute(f, known, WHOLE)
            free = [
                v for v in motion.coordinates if rate.has(v) and not is_zero(derivative(rate, v))
            ]
            if not free:
                names: Values = dict(zip(jet, jet_of(name, order), strict=False))
                rate = simplified(substitute(rate, names, WHOLE), work.t)
                known = {v: substitute(g, names, WHOLE) for v, g in known.items()}
                return _Eliminated(quantity, jet_of(name, order), rate, known)
            v = min(free, key=lambda v: (bool(moving(rate, v)), (rate - top).degree(v)))
            if rate.size > _MOST_MONOMIALS or (value := isolate(rate - top, v)) is None:
                return None
            known = {w: substitute(g, {v: value}, WHOLE) for w, g in known.items()} | {v: value}
            f = motion(f)
    return None


def _solved(work: Work, found: list[_Eliminated], method: str) -> Iterator[Answer]:
    for e in sorted(found, key=lambda e: e.difficulty)[:_EQUATIONS_TRIED]:
        (w, *_, top), order = e.jet, len(e.jet) - 1
        equation = Relation(top.term, work.term(e.rate))
        solution, is_hard = None, order > 1 and e.difficulty[1]
        if (
            is_hard
            and order > 2
            and (
                moving(e.rate, *e.jet) or work.task.is_reduced or e.rate.size > _MOST_IN_HIGH_ORDER
            )
        ):
            continue
        with suppress(budget.Exhausted), budget.share(0.7, _NONLINEAR_WORK if is_hard else inf):
            solution = work.general_solution([top - e.rate], [w], work.constants[:order])
        if solution is None:
            work.task.fail(
                f"the equation of order {order} for {w.symbol} gave no explicit solution"
            )
            continue
        jet = {w: solution.values[w]}
        for lower in e.jet[: order - 1]:
            jet[primed(lower)] = simplified(derivative(jet[lower], work.t), work.t)
        others = {v: f for v, f in e.coordinates.items() if v != f}
        steps = (
            Step("Differentiate and eliminate, which leaves one equation.", (equation,))
            if e.quantity == w
            else Step(
                "This quantity has an equation of its own.",
                (*work.formulas({w: e.quantity}), equation),
            ),
            Step(f"Solve it ({solution.method}).", work.formulas(solution.values)),
            *[Step("Substitute back.", work.formulas(others))] * bool(others),
        )
        values = {
            v: simplified(substitute(f, jet, WHOLE), work.t) for v, f in e.coordinates.items()
        }
        yield from completed(work, Answer(values, method, steps), work.constants[order:])


def polar(work: Work) -> Iterator[Answer]:
    """In a plane system that rotations keep, the radius has an equation of its own."""
    if len(work.motion.rates) != 2:
        return
    (x, p), (y, q) = work.motion.rates.items()
    growth, turning = (reduced(f / (x**2 + y**2)) for f in (x * p + y * q, x * q - y * p))
    if not all(is_zero(x * derivative(f, y) - y * derivative(f, x)) for f in (growth, turning)):
        return
    r, angle = work.name("r rho s"), work.name("theta phi psi")
    on_axis = {x: r, y: r * 0}
    rates = {r: r * substitute(growth, on_axis, WHOLE), angle: substitute(turning, on_axis, WHOLE)}
    if (found := work.solved(rates, work.constants)) is None:
        return
    change = {x: r * call("cos", angle), y: r * call("sin", angle)}
    steps = (
        Step("Change to polar coordinates.", work.formulas(change) + work.equations(rates)),
        Step("Solve for the radius, and then for the angle.", work.formulas(found.values)),
    )
    yield Answer(
        {v: substitute(f, found.values, WHOLE) for v, f in change.items()},
        "polar coordinates",
        steps,
        has_branches=False,
    )
