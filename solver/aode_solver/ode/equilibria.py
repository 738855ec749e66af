"""The constant solutions that solving for the unknown by inverse functions does not give."""

import math
from collections.abc import Iterator
from contextlib import suppress

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.factoring import rational_factors
from aode_solver.algebra.field import Element, Pole, Variable
from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Point
from aode_solver.approximate.zeros import candidates, guesses, is_inverted, period_of, proved_zeros
from aode_solver.formulas.isolation import factors_with
from aode_solver.formulas.simplifying import simplified
from aode_solver.functions import NoClosedForm, literal, meaning, moving
from aode_solver.functions.elementary import PI
from aode_solver.functions.generators import I
from aode_solver.presentation.writing import written
from aode_solver.report import Family, Finding, Role, Solution, Step, Verdict
from aode_solver.search import Result, Task
from aode_terms.notation import text
from aode_terms.terms import Term, call, free_names, multiply, substituted, subtract

_SEEDS = (0, 1, -1, -2, -3)


def constant_solutions(task: Task) -> Iterator[Result]:
    """Yield those that the report lacks, and a finding for those that are known only as numbers."""
    equation, y = task.equation, task.equation.unknown
    at_rest = substituted(equation.problem.expression, {d.name: 0 for d in equation.derivatives})
    with suppress(Pole, NoClosedForm):
        f = simplified(literal(at_rest))
        # At order 1, `lost_solutions` has listed one period of the inverted ones.
        factors = [p for p in factors_with(f, y) if equation.order > 1 or not is_inverted(p, y)]
        # A zero of two factors is listed with the period of either.
        for factor in sorted((*factors, *_under_roots(f, y)), key=lambda p: not period_of(p, y)):
            yield from _on_factor(task, factor, at_rest)


def _under_roots(f: Element, y: Variable) -> Iterator[Element]:
    """Yield the factors of each radicand or absolute value that is itself a factor of f."""
    for p, _ in rational_factors(f) if f else ():
        known = meaning(p.generators()[0])
        if len(p.num) == 1 and (known.index or known.function == "abs"):
            yield from factors_with(known.arguments[0], y)
            yield from _under_roots(known.arguments[0], y)


def _on_factor(task: Task, f: Element, at_rest: Term) -> Iterator[Result]:
    (x,), y = task.equation.variables, task.equation.unknown
    # Where x does not factor out, a constant solution is a zero of every coefficient.
    own = (x, *(g for g in moving(f, x) if not g.has(y)))
    part = min(f.terms(*own).values(), key=lambda p: p.size)
    if not part.has(y):
        return
    period = period_of(f, y)
    for value in dict.fromkeys(candidates(part, y)):
        yield from _if_new(task, value, at_rest, period)
    is_polynomial = not moving(part, y) and part.degree(y) <= 2
    left = []
    for z in [] if is_polynomial else proved_zeros(part, y):
        for value in () if _is_listed(task, z) else guesses(z):
            yield from _if_new(task, value, at_rest, period)
        if not (f.has(x) or _is_listed(task, z)) and _is_real_at(at_rest, y, balls.ball(z)):
            left.append(f"{y.name} = {z:.6g}")
    if left:
        subject = "are constant solutions" if left[1:] else "is a constant solution"
        places = " and ".join(filter(None, (", ".join(left[:-1]), left[-1])))
        sentence = f"There {subject} near {places}, for which no closed form was found."
        yield Finding("equilibria", Verdict.FOUND, f"{sentence} Others are not ruled out.")


def _if_new(task: Task, value: Element, at_rest: Term, period: Element | None) -> list[Solution]:
    # If it is listed as a zero of another factor, the next one stands for its repeats.
    if period and any(s.explicit == written(value) and not s.notes for s in task.report.solutions):
        value += period
    equation, y, term = task.equation, task.equation.unknown, expanded(value)
    is_plain = all(g.symbol or meaning(g).function for g in value.generators())
    if (
        not is_plain
        or value.has(*equation.variables)
        or (value.has(I) and not equation.typed.has(I))
    ):
        return []
    with balls.precision():
        if _is_known(task, term, period):
            return []
        real = (_is_real_at(at_rest, y, Point(seed)(term), seed) for seed in _SEEDS)
        if not (equation.typed.has(I) or any(real)):
            return []
    step = Step(f"Set the derivatives to 0 and solve for {y.name}.")
    component = 0 if len(equation.differential_factors) == 1 else None
    family = Family(
        Role.PARTICULAR, "constant solution", written(value), component=component, steps=(step,)
    )
    found = task.admit(family)
    return [found.annotated(notes=_notes(period))] if found else []


def _notes(period: Element | None) -> tuple[str, ...]:
    return (f"adding multiples of {text(written(period))} gives more",) if period else ()


def _is_known(task: Task, value: Term, period: Element | None) -> bool:
    """Return whether it is listed, or lies whole periods from one that is listed with them."""
    gaps = [subtract(value, other) for other in _listed(task)]
    if period:
        repeating = (s.formulas[0] for s in task.report.solutions if s.notes == _notes(period))
        rate = expanded(PI / period)
        gaps += (call("sin", multiply(rate, subtract(value, other))) for other in repeating)
    return any(map(balls.is_zero, map(Point(), gaps)))


def _is_real_at(at_rest: Term, y: Variable, value: balls.Ball, seed: int = 0) -> bool:
    """Return whether every part of the equation is real at this value."""
    with balls.precision():
        point = Point(seed, {y.name: value})
        return bool(point(at_rest).is_finite()) and point.is_real(at_rest)


def _listed(task: Task) -> list[Term]:
    values = (s.explicit for s in task.report.solutions if s.explicit is not None)
    return [term for term in values if free_names(term) <= task.equation.parameter_names]


def _is_listed(task: Task, z: float) -> bool:
    with balls.precision():
        values = (complex(Point()(term)) for term in _listed(task))
        return any(math.isclose(v.real, z, rel_tol=1e-8) for v in values)
