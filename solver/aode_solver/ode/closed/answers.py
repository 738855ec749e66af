"""A family in a chart as answers in x and y: explicit, implicit or parametric."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from aode_solver.algebra.field import Element, Variable
from aode_solver.integration import (
    NoClosedForm,
    constant_factor,
    level_curves,
    moving,
    oriented,
    reduced,
    substitute,
    written,
)
from aode_solver.notation import text
from aode_solver.ode.closed.chart import Chart, Family, Note, initial_point
from aode_solver.ode.first_order import Ode
from aode_solver.report import Parametric, Role, Solution, Step
from aode_solver.terms import Call, Relation, Term, subterms, subtract

# An explicit answer of this length is not worth improving on.
SHORT = 70
_INTEGRAL_PENALTY = 10_000
_MOST_TERMS_TO_RESCALE = 60


def answers(chart: Chart, family: Family) -> list[Solution]:
    """The best first. They have no steps yet."""
    method = ", ".join((*chart.names, family.method))
    blank = Solution(Role.GENERAL, method, constants=(chart.ode.c.name,))
    found = []
    for form in _forms(chart, family, blank):
        found.append(form)
        if form.explicit is not None and not chart.ode.equation.problem.initial:
            if cost(form) <= SHORT or (chart.u == chart.ode.x and family.value is not None):
                break
    return sorted(found, key=cost)


def formulas(solution: Solution) -> list[Term]:
    curve = solution.parametric
    parts = (curve.x, curve.y) if curve else (solution.explicit, solution.implicit)
    return [part for part in parts if part is not None]


def cost(solution: Solution) -> int:
    """An explicit answer may be twice as long as another, and any is better than an integral."""
    parts = formulas(solution)
    length = sum(len(text(part)) for part in parts)
    calls = (t.function for part in parts for t in subterms(part) if isinstance(t, Call))
    weighted = length if solution.explicit is not None else 2 * length + 20
    weighted += 40 * (solution.parametric is not None)
    return weighted + _INTEGRAL_PENALTY * ("integral" in calls)


def _forms(chart: Chart, family: Family, blank: Solution) -> Iterator[Solution]:
    ode, u, v = chart.ode, chart.u, chart.v
    if family.value is not None:
        yield from _along(chart, u, {v: family.value}, blank)
    integral = family.first_integral or _constant_of(family.value, v, ode.c)
    if integral is None:
        return
    if family.value is None and {u, v} != {ode.x, ode.y}:
        for free, solved in ((u, v), (v, u)):
            if (value := level_curves(integral, solved, ode.c, free).explicit) is not None:
                yield from _along(chart, free, {solved: value}, blank)
    with suppress(NoClosedForm, ZeroDivisionError):
        if (inverse := chart.inverse()) is not None:
            curves = level_curves(
                substitute(integral, {u: inverse[0], v: inverse[1]}), ode.y, ode.c, ode.x
            )
            if curves.explicit is not None:
                yield replace(blank, explicit=_rescaled([curves.explicit], ode, ode.x)[0])
            yield replace(blank, implicit=_written(curves.implicit, ode, ode.y, ode.x))


def _constant_of(value: Element | None, v: Variable, c: Variable) -> Element | None:
    if value is None or moving(value, c):
        return None
    relation = (value.numerator - v * value.denominator).coefficients(c)
    return reduced(-relation[0] / relation[1]) if len(relation) == 2 else None


def _along(
    chart: Chart, free: Variable, solved: dict[Variable, Element], blank: Solution
) -> Iterator[Solution]:
    """The curves along which one coordinate is a function of the other."""
    ode = chart.ode
    with suppress(NoClosedForm, ZeroDivisionError):
        x, y = (substitute(f, solved) for f in chart.point)
        if free == ode.x:
            yield replace(blank, explicit=_rescaled([y], ode, free)[0])
        elif free == ode.y:
            if not moving(x, ode.c):
                (term,) = _rescaled([x], ode, free)
                yield replace(blank, implicit=subtract(ode.x.term, term))
        else:
            renamed = [substitute(f, {free: ode.t}) for f in (x, y)]
            yield replace(blank, parametric=Parametric(ode.t.name, *_rescaled(renamed, ode, ode.t)))


def _written(f: Element, ode: Ode, *order: Variable) -> Term:
    return written(oriented(f, initial_point(ode), *order), *order, ode.c)


def _rescaled(values: list[Element], ode: Ode, free: Variable) -> list[Term]:
    """Written with whichever multiple of c or 1/c makes them shortest."""
    c, options = ode.c, [values]
    if not any(moving(f, c) or f.size > _MOST_TERMS_TO_RESCALE for f in values):
        images = dict.fromkeys(g for f in values for g in _images(f, c, free) if g != c)
        options[:0] = [[reduced(f.subs({c: g})) for f in values] for g in images]
    written_out = ([_written(f, ode, free) for f in option] for option in options)
    return min(written_out, key=lambda terms: sum(len(text(t)) for t in terms))


def _images(f: Element, c: Variable, free: Variable) -> Iterator[Element]:
    if not f.denominator.has(c):
        if f.degree(c) > 0:
            yield c / constant_factor(next(filter(None, f.coefficients(c)[1:])), free)
        return
    parts = [p for p in f.denominator.coefficients(c) if p]
    if len(parts) == 1:
        yield 1 / c
        return
    ratio = constant_factor(parts[0], free) / constant_factor(parts[1], free)
    yield from (ratio / c, ratio * c)


def with_steps(solution: Solution, chart: Chart, family: Family) -> Solution:
    ode = chart.ode
    order = (*dict.fromkeys((chart.v, chart.u, *chart.earlier, ode.y, ode.x)), ode.c)
    steps = [_step(note, order) for note in (*chart.notes, *family.notes)]
    if solution.parametric:
        x, y = formulas(solution)
        text, shown = (
            "The solutions are these curves",
            (Relation(ode.x.term, x), Relation(ode.y.term, y)),
        )
    elif solution.explicit is not None:
        text, shown = f"Solve for {ode.y.name}", (Relation(ode.y.term, solution.explicit),)
    else:
        text, shown = "The solutions are these curves", (Relation(formulas(solution)[0]),)
    return replace(solution, steps=(*steps, Step(f"{text}, with the constant chosen anew.", shown)))


def _step(note: Note, order: tuple[Variable, ...]) -> Step:
    def side(f: Term | Element) -> Term:
        return written(f, *order) if isinstance(f, Element) else f

    return Step(note.text, tuple(Relation(side(a), side(b)) for a, b in note.formulas))
