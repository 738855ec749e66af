"""The Taylor series of a solution through a point, one coefficient at a time."""

from collections.abc import Iterator, Mapping, Sequence
from math import factorial, perm

from aode_solver.algebra.field import Element, Variable, total, variable
from aode_solver.approximate.expansion import T, taylor
from aode_solver.formulas.isolation import roots
from aode_solver.formulas.simplifying import simplified
from aode_solver.functions import NoClosedForm

# So many terms of an equation may vanish in a row, as they do where x^k is a factor of it.
_LONGEST_GAP = 16


def taylor_solution(
    slope: Element,
    x: Variable,
    jet: Sequence[Variable],
    point: Element,
    start: Sequence[Element],
    order: int,
) -> Element:
    """Return y to that order in `T`, if `slope` is the derivative that follows those of `jet`.

    `start` gives their values at the point. Raise Pole if the point is singular.
    """
    n = len(jet)
    y = total(value * T**k / factorial(k) for k, value in enumerate(start))
    # One term more than is needed shows up a singular point, such as y = 0 for sqrt(y).
    for k in range(max(order - n, 2)):
        values = _along(y, x, jet, point)
        y += taylor(slope, values, k + 1).coefficient(T, k) * T ** (n + k) / perm(n + k, n)
    return _truncated(y, order)


def singular_solutions(
    f: Element,
    x: Variable,
    jet: Sequence[Variable],
    values: Mapping[Variable, Element],
    constants: Sequence[Variable],
    order: int,
) -> Iterator[Element]:
    """Yield series in `T` that may solve f = 0 with these values, by undetermined coefficients.

    The point may be singular. A coefficient that the equation leaves free becomes a constant.
    """
    fixed = {k: values[v] / factorial(k) for k, v in enumerate(jet) if v in values}
    unknowns = [variable(f"_coefficient{j}") for j in range(len(jet))]
    first, *later = unknowns
    # Each series so far, with its length, the terms of f that it cancels, and the unused constants.
    pending = [(f * 0, 0, 0, tuple(constants))]
    while pending:
        y, k, settled, unused = pending.pop()
        # One term beyond the conditions shows whether the equation allows them.
        if k >= max(order, len(jet) + 1):
            yield _truncated(y, order)
            continue
        if k in fixed:
            pending.append((y + fixed[k] * T**k, k + 1, settled, unused))
            continue
        trial = y + total(fixed.get(j, u) * T**j for j, u in enumerate(unknowns, k))
        settled, gap = _first_term(f, _along(trial, x, jet, values[x]), settled)
        if gap.has(*later):
            pending += [(y + c * T**k, k + 1, settled, unused[1:]) for c in unused[:1]]
        else:
            found = [simplified(a) for a in dict.fromkeys(roots(gap, first))]
            pending += [(y + a * T**k, k + 1, settled, unused) for a in reversed(found)]


def _first_term(f: Element, series: Mapping[Variable, Element], start: int) -> tuple[int, Element]:
    """Return the power and the coefficient of the first term of f, which is not before `start`."""
    for k in range(start, start + _LONGEST_GAP):
        if coefficient := taylor(f, series, k + 1).coefficient(T, k):
            return k, coefficient
    raise NoClosedForm("an equation for the next coefficient")


def _along(
    y: Element, x: Variable, jet: Sequence[Variable], point: Element
) -> dict[Variable, Element]:
    values = {x: point + T}
    for v in jet:
        values[v], y = y, y.partial(T)
    return values


def _truncated(y: Element, order: int) -> Element:
    return total(c * T**k for k, c in enumerate(y.coefficients(T)[:order]))
