"""A first formula for a problem with switches, from the equation as it is between two of them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice, product

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.extensions import extract_powers
from aode_solver.algebra.field import Element
from aode_solver.algebra.numeric import balls, ranges
from aode_solver.algebra.numeric.balls import Ball, Point
from aode_solver.algebra.polynomials import remainder
from aode_solver.checking.intervals.jets import coordinate_of
from aode_solver.functions import literal, meaning, sqrt
from aode_solver.functions.generators import applied
from aode_solver.presentation.writing import written
from aode_solver.problem import Problem
from aode_solver.report import Family, Solution, Step
from aode_solver.search import DEAD_ENDS, Task
from aode_solver.zeros.edges import SWITCHES
from aode_solver.zeros.places import closed_zero
from aode_solver.zeros.scanning import beside, first_zero
from aode_solver.zeros.switches import Resolution
from aode_terms.terms import (
    Call,
    Power,
    Relation,
    Symbol,
    Term,
    add,
    call,
    free_names,
    mapped,
    multiply,
    power,
    subterms,
    subtract,
)
from aode_terms.unknown import InitialCondition

# For each function, the other one and the square of the first in terms of that.
_PARTNERS: dict[str, tuple[str, Callable[[Element], Element]]] = {
    "sin": ("cos", lambda c: 1 - c**2),
    "cos": ("sin", lambda s: 1 - s**2),
    "sinh": ("cosh", lambda c: c**2 - 1),
    "cosh": ("sinh", lambda s: 1 + s**2),
}
_MOST_OPEN_SIGNS = 2
_MOST_FORMS = 4
_MOST_SWITCHES = 8


def _with_absolute_values(term: Term) -> Term:
    """Return the term with abs(u) for each root of a square, as in sqrt(1 - sin(x)^2)."""

    def change(part: Term) -> Term:
        match part:
            case Power(base, Fraction(denominator=2) as exponent):
                for form in _pythagorean_forms(literal(base)):
                    outside, inside = extract_powers(form, 2)
                    if free_names(expanded(outside)) and inside.as_fraction() is not None:
                        root = multiply(call("abs", expanded(outside)), written(sqrt(inside)))
                        return power(root, exponent.numerator)
        return part

    return mapped(term, change)


def _pythagorean_forms(f: Element) -> Iterator[Element]:
    """Yield f, and f with each sin^2 as 1 - cos^2, or the like."""
    yield f
    for g in f.generators():
        function, arguments = meaning(g)
        if function in _PARTNERS:
            name, square = _PARTNERS[function]
            relation = g**2 - square(applied(name, *arguments))
            yield remainder(f.numerator, relation, g) / remainder(f.denominator, relation, g)


def beginnings(task: Task) -> list[Solution]:
    """Return a solution of the typed problem near its conditions, if one is found."""
    conditions = task.equation.problem.initial
    typed = map(_with_absolute_values, task.equation.problem.expressions)
    if not any(isinstance(t, Call) and t.function in SWITCHES for f in typed for t in subterms(f)):
        return []
    if len({c.point for c in conditions}) > 1:
        found = _across_steps(task)
    else:
        found = (family for side in (1, -1) for family in local_solutions(task, conditions, side))
    admitted = (task.admit(replace(family, by_cases=True)) for family in found)
    return list(islice(filter(None, admitted), 1))


def local_solutions(
    task: Task, conditions: Sequence[InitialCondition], side: int
) -> Iterator[Family]:
    """Yield candidates for the solution to one side of the conditions, which are at one point."""
    problem, x = task.equation.problem, task.equation.variables[0].name
    given = {coordinate_of(c, problem.unknown): Point()(c.value) for c in conditions}
    there = beside(ranges.real(Point()(conditions[0].point)), side)
    for first, *others in _plain_equations(problem, {x: ranges.ball(there), **given}):
        plain = replace(problem, expression=first, others=tuple(others), initial=tuple(conditions))
        yield from _fitted_solutions(task, plain)


def _fitted_solutions(task: Task, problem: Problem) -> Iterator[Family]:
    task.renew()
    problem = replace(problem, reserved=task.equation.taken, solutions=(), parametrization=())
    equations = tuple(Relation(written(literal(f).numerator)) for f in problem.expressions)
    step = Step("Between two switches, the equation is this.", equations)
    with suppress(*DEAD_ENDS):
        fitted = (solution for solution in task.solve(problem) if solution.fitted)
        for solution in islice(fitted, _MOST_FORMS):
            yield replace(solution.unsealed(), steps=(step, *solution.steps), component=None)


def _plain_equations(problem: Problem, values: Mapping[str, Ball]) -> Iterator[tuple[Term, ...]]:
    """Yield the equations without their switches. One that is 0 at the values gets each sign."""
    point = Point(0, values)
    first, typed = Resolution(point, values), list(map(_with_absolute_values, problem.expressions))
    plain = tuple(map(first, typed))
    undecided = [u for u in dict.fromkeys(first.arguments) if not balls.sign(point(u))]
    for signs in product((1, -1), repeat=min(len(undecided), _MOST_OPEN_SIGNS)):
        chosen = Resolution(point, values, signs=dict(zip(undecided, signs, strict=False)))
        yield tuple(map(chosen, typed))
    if undecided:
        yield plain


def _across_steps(task: Task) -> Iterator[Family]:
    """Yield solutions of the problem with each switch in the variable as steps at its points."""
    problem, x = task.equation.problem, task.equation.variables[0].name

    def stepped(part: Term) -> Term:
        if not (isinstance(part, Call) and part.function in ("abs", "heaviside")):
            return part
        (u,) = part.arguments
        if free_names(u) != {x} or (step := _as_steps(u, x)) is None:
            return part
        return step if part.function == "heaviside" else multiply(u, add(multiply(2, step), -1))

    first, *others = (mapped(_with_absolute_values(f), stepped) for f in problem.expressions)
    if (first, *others) != problem.expressions:
        yield from _fitted_solutions(task, replace(problem, expression=first, others=tuple(others)))


def _as_steps(u: Term, x: str) -> Term | None:
    """Return heaviside(u) as a sum of steps of lines, if u has a few zeros in closed form."""
    zeros = _zeros(u, x)
    exact = [closed_zero(u, x, zero, Point()) for zero in zeros or ()]
    if not zeros or any(point is None for point in exact):
        return None
    sides = [(zeros[0], -1), *((zero, 1) for zero in zeros)]
    places = (ranges.ball(beside(ranges.real(zero), side)) for zero, side in sides)
    first, *values = (int(balls.sign(Point(0, {x: place})(u)) > 0) for place in places)
    steps = (
        multiply(after - before, call("heaviside", subtract(Symbol(x), expanded(point))))
        for before, after, point in zip([first, *values], values, exact, strict=False)
        if point is not None
    )
    return add(first, *steps)


def _zeros(u: Term, x: str) -> list[Ball] | None:
    """Return all real zeros in ascending order, or None if there may be many."""
    found: list[Ball] = []
    for side in (1, -1):
        # No switch that has a closed form lies at this number.
        place = ranges.real(0.123456789)
        while (scan := first_zero(u, x, Point(), place, side * ranges.INFINITY)).zero is not None:
            found.append(scan.zero)
            place = scan.reach
            if len(found) > _MOST_SWITCHES:
                return None
        if not scan.is_complete:
            return None
    return sorted(found, key=ranges.real)
