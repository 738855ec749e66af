"""Proofs that no solution meets the conditions.

A condition asks only for a limit from one side. So it proves nothing that the equation has no
value at the point: sqrt(2*x) solves y' = 1/y with y(0) = 0.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import takewhile

from aode_solver.algebra.field import Element, Pole, Variable, variable
from aode_solver.algebra.linear import determinant
from aode_solver.budget import STEPS_PER_SECOND, Budget, Exhausted
from aode_solver.formulas.jets import jet_of
from aode_solver.formulas.simplifying import simplified
from aode_solver.functions import DifferentialField, NoClosedForm, literal, reduced
from aode_solver.initial.regularity import (
    is_analytic_at,
    is_analytic_between,
    is_nonzero,
    sign_between,
)
from aode_solver.initial.start import Given
from aode_solver.presentation.superposition import is_linear
from aode_solver.presentation.writing import written
from aode_solver.report import Family, Role, Solution
from aode_terms.notation import text

_WORK = STEPS_PER_SECOND
_HIGHEST_ORDER = 12


def contradiction(given: Given, known: Sequence[Family]) -> str | None:
    """Return a sentence that says why there is no solution, if that can be proved."""
    with suppress(Exhausted, Pole, NoClosedForm), Budget(_WORK):
        if reason := next(_reasons(given, known), None):
            generic = " for generic parameters" if given.equation.parameter_names else ""
            return f"No solution meets the conditions{generic}: {reason}."
    return None


def _reasons(given: Given, known: Sequence[Family]) -> Iterator[str]:
    for c in given.conditions:
        derivative = jet_of(given.y, c.order)[-1]
        if is_nonzero(given.jet_at(c.point)[derivative] - c.value):
            yield f"they give {derivative.name} two values at {_place(given, c.point)}"
    for point in dict.fromkeys(c.point for c in given.conditions):
        if _fails_at(given, point):
            yield f"their values contradict the equation at {_place(given, point)}"
        if derivative_without_limit := _without_limit(given, point):
            yield (
                f"the equation is singular at {_place(given, point)}, "
                f"and does not let {derivative_without_limit.name} tend to its value there"
            )
    if any(_is_inconsistent(given, s) for s in known if s.role is Role.GENERAL):
        yield (
            "every solution of this linear equation belongs to the general one, "
            "and the equations for its constants contradict each other"
        )


def _place(given: Given, point: Element) -> str:
    return f"{given.x.name} = {text(written(point))}"


def _fails_at(given: Given, point: Element) -> bool:
    """Return whether all that the equation holds is given, and it is continuous and false there."""
    f, values = given.typed, given.jet_at(point)
    if f.has(*(v for v in given.jet if v not in values)):
        return False
    return is_analytic_at(f, values) and is_nonzero(simplified(f, values))


def _without_limit(given: Given, point: Element) -> Variable | None:
    """Return a derivative z that the equation keeps from its given value, as x*z' = 1 does.

    With t = x - point, let the equation be t^n*z^(n) + ... + a_1*t*z' = b with bounded a_j. If z
    has a limit, every t^j*z^(j) tends to 0 (Landau's inequality in log(t)), and so must b.
    """
    f, values = given.typed, given.jet_at(point)
    lower = list(takewhile(values.__contains__, given.jet[:-1]))
    higher = given.jet[len(lower) :]
    values = {v: values[v] for v in (given.x, *lower)}
    if not (lower and is_linear(f, higher) and is_analytic_at(f, values)):
        return None
    parts = [f.replaced(dict.fromkeys(higher, 0)), *(f.partial(v) for v in higher)]
    orders, leads = zip(*(_leading_term(p, given.x, values) for p in parts), strict=True)
    right, *middle, top = (order - j for j, order in enumerate(orders))
    is_fuchsian = is_nonzero(leads[-1]) and all(weight >= top for weight in middle)
    return lower[-1] if is_fuchsian and right <= top and is_nonzero(leads[0]) else None


def _leading_term(
    f: Element, x: Variable, values: Mapping[Variable, Element]
) -> tuple[int, Element]:
    """Return a power of x - point that divides f, and a multiple of the quotient at the values."""
    order = 0
    while order < _HIGHEST_ORDER and not simplified(f, {x: values[x]}):
        f, order = f.diff(x), order + 1
    return order, simplified(f, values)


def _is_inconsistent(given: Given, general: Family) -> bool:
    """Return whether it holds every solution between the points, and none meets the conditions."""
    constants = list(map(variable, general.constants))
    y, x, n = literal(general.explicit or 0), given.x, given.equation.order
    if len(constants) != n or not (is_linear(y, constants) and _is_regular(given, general, y)):
        return False
    jet = [y]
    while len(jet) <= max(n - 1, *(c.order for c in given.conditions)):
        jet.append(reduced(jet[-1].diff(x)))
    at_origin = (simplified(f, {x: given.origin}) for f in jet[:n])
    if not is_nonzero(determinant([[f.partial(c) for c in constants] for f in at_origin])):
        return False
    gaps = [simplified(jet[c.order], {x: c.point}) - c.value for c in given.conditions]
    return _have_no_common_zero(gaps, constants)


def _is_regular(given: Given, general: Family, y: Element) -> bool:
    """Return whether the equation is linear, and it and its solution y are analytic throughout."""
    f, x, points = given.typed, given.x, [c.point for c in given.conditions]
    if not is_linear(f, given.jet) or not (lead := f.partial(given.jet[-1])):
        return False
    region = general.nonnegative if isinstance(general, Solution) else ()
    return all(is_analytic_between(g, x, points) for g in (f / lead, y)) and all(
        sign_between(literal(term), x, points) > 0 for term in region
    )


def _have_no_common_zero(equations: list[Element], constants: Sequence[Variable]) -> bool:
    """Eliminate, until an equation is left that is proved to be a nonzero constant."""
    for c in constants:
        if pivot := next((f for f in equations if is_nonzero(f.partial(c))), None):
            equations.remove(pivot)
            equations = [f - pivot * f.partial(c) / pivot.partial(c) for f in equations]
    return any(
        all(_is_zero(f.partial(c)) for c in constants)
        and is_nonzero(f.replaced(dict.fromkeys(constants, 0)))
        for f in equations
    )


def _is_zero(f: Element) -> bool:
    if not (f := simplified(f)):
        return True
    field = DifferentialField(f)
    return bool(field.is_zero(f)) and not field.conditions
