"""General solutions from first integrals (Vo, Algorithm 1, here in any dimension).

With one integral W fewer than there are coordinates, a resultant of the levels W = c and of the
equation for x' is a first-order equation for x alone. The other coordinates then follow without
integration. With fewer integrals, those that are linear in a coordinate make the system smaller.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, islice

from aode_solver import budget
from aode_solver.algebra.field import Element, Pole, Variable, product
from aode_solver.algebra.polynomials import resultant
from aode_solver.algebra.score import cost
from aode_solver.formulas.elimination import eliminated
from aode_solver.formulas.isolation import factors_with, isolate
from aode_solver.functions import WHOLE, NoClosedForm, derivative, moving, substitute
from aode_solver.initial.solving import solve
from aode_solver.presentation.trigonometry import simplified
from aode_solver.report import Step
from aode_solver.system import Values, primed
from aode_solver.systems.answers import Answer, Work
from aode_solver.systems.elimination import completed
from aode_solver.systems.integrals import first_integrals
from aode_terms.terms import Relation

_METHOD = "first integrals and a quadrature"
_EQUATIONS_TRIED = 2
_CANDIDATES, _BRANCHES_TRIED = 12, 4
_MOST_MONOMIALS = 40
_QUADRATURE_WORK = 400_000


def on_level_sets(work: Work) -> Iterator[Answer]:
    integrals = work.task.shared(first_integrals)
    pairs = list(zip(integrals, work.constants, strict=False))
    levels = [(integral.function - c).numerator for integral, c in pairs]
    stated = tuple(Relation(work.term(integral.function), c.term) for integral, c in pairs)
    steps = (*(i.step for i in integrals[:1]), Step("Every solution stays on a level.", stated))
    return on_levels(work, levels, steps)


def on_levels(work: Work, levels: list[Element], steps: tuple[Step, ...]) -> Iterator[Answer]:
    """Yield the solutions on which the levels vanish. They have the last of the constants."""
    if levels and len(levels) == len(work.motion.rates) - 1:
        yield from _by_resultants(work, levels, steps)
    elif known := _solved_linearly(levels, work.motion.coordinates):
        steps += (Step("That fixes some coordinates.", work.formulas(known)),)
        yield from completed(work, Answer(known, _METHOD, steps), work.constants[len(levels) :])


def _solved_linearly(levels: list[Element], coordinates: list[Variable]) -> Values:
    """Return a coordinate for each level, or none unless each is linear in one."""
    known: Values = {}
    for level in levels:
        f = substitute(level, known, WHOLE).numerator
        linear = (v for v in reversed(coordinates) if f.degree(v) == 1 and not moving(f, v))
        if (v := next(linear, None)) is None or (value := isolate(f, v)) is None:
            return {}
        known = {w: substitute(g, {v: value}, WHOLE) for w, g in known.items()} | {v: value}
    return known


def _by_resultants(work: Work, levels: list[Element], steps: tuple[Step, ...]) -> Iterator[Answer]:
    z, slope = work.motion.coordinates, work.name("_slope")
    found = []
    for x in (v for v in z if "'" not in v.symbol):
        equations = [(slope - work.motion.rates[x]).numerator, *levels]
        relations = _relations(equations, [v for v in z if v != x], (slope, x))
        found += [(x, f, equations) for f in islice(relations, 4) if _is_tractable(f, slope)]
    found.sort(
        key=lambda e: (e[1] == slope, len(moving(e[1], e[0])), e[1].degree(slope), e[1].size)
    )
    for x, f, equations in found[:_EQUATIONS_TRIED]:
        equation = f.subs({slope: primed(x)})
        solution = None
        with suppress(budget.Exhausted), budget.share(0.6, _QUADRATURE_WORK):
            solution = work.general_solution([equation], [x], work.constants[-1:])
        if solution is None:
            work.task.fail(f"the quadrature for {x.symbol} gave no explicit solution")
            continue
        further = (
            Step("Eliminate the other coordinates.", (Relation(work.term(equation)),)),
            Step(f"Solve this equation ({solution.method}).", work.formulas(solution.values)),
            Step("The other coordinates follow without integration."),
        )
        along = solution.values | {slope: derivative(solution.values[x], work.t)}
        candidates = islice(_others(equations, [v for v in z if v != x], along), _CANDIDATES)
        plain = ({v: simplified(g, work.t) for v, g in others.items()} for others in candidates)
        for values in sorted(plain, key=lambda values: cost(*values.values()))[:_BRANCHES_TRIED]:
            yield Answer(solution.values | values, _METHOD, steps + further)


def _relations(
    equations: list[Element], others: list[Variable], kept: tuple[Variable, ...]
) -> Iterator[Element]:
    """Yield equations without the other coordinates, by resultants where those are polynomial."""
    if any(moving(f, *others) for f in equations):
        yield from eliminated(equations, others, kept)
        return
    for v in others:
        holding = sorted((f for f in equations if f.has(v)), key=lambda f: (f.degree(v), f.size))
        if any(f.size > _MOST_MONOMIALS for f in holding):
            return
        found = (factors_with(resultant(holding[0], f, v), *kept, *others) for f in holding[1:])
        equations = [*(f for f in equations if not f.has(v)), *map(product, found)]
    yield from (part for f in equations for part in factors_with(f, kept[0]))


def _is_tractable(f: Element, slope: Variable) -> bool:
    return f.has(slope) and not moving(f, slope) and f.size <= _MOST_MONOMIALS


def _others(equations: list[Element], unknowns: list[Variable], along: Values) -> Iterator[Values]:
    """Yield candidates from all the equations but one, where that leaves the lowest degree."""
    choices = combinations(equations, len(unknowns))
    degrees = {chosen: sum(_degree(f, unknowns) for f in chosen) for chosen in choices}
    for chosen in (c for c, degree in degrees.items() if degree == min(degrees.values())):
        for point in solve(chosen, unknowns):
            with suppress(NoClosedForm, Pole):
                if len(point) == len(unknowns):
                    yield {v: substitute(f, along, WHOLE) for v, f in point.items()}


def _degree(f: Element, unknowns: list[Variable]) -> int:
    return f.total_degree(*unknowns) + 3 * len(moving(f, *unknowns))
