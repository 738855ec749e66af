"""The words that say where a solution holds."""

import math

from aode_solver.report import End, Interval, Solution
from aode_terms.decimals import DIGITS
from aode_terms.notation import text
from aode_terms.terms import Sum, Symbol, Term, add, free_names, has_minus, multiply
from aode_terms.unknown import Unknown


def end_term(end: Term | float, digits: int = DIGITS) -> Term:
    """Return an end as a term. A decimal or `oo` is a symbol that spells it."""
    if not isinstance(end, float):
        return end
    spelling = "oo" if math.isinf(end) else f"{abs(end):.{digits}g}".replace("e+", "e")
    return multiply(-1 if end < 0 else 1, Symbol(spelling))


def where(solution: Solution, unknown: Unknown) -> str:
    """Return its interval and its conditions, or nothing if it holds everywhere."""
    interval = within(solution.interval, unknown.variables[0]) if solution.interval else ""
    return ", ".join(filter(None, (interval, provided(solution, unknown))))


def provided(solution: Solution, unknown: Unknown) -> str:
    conditions = " and ".join(map(_inequality, conditions_beyond_interval(solution, unknown)))
    return f"where {conditions}" if conditions else ""


def conditions_beyond_interval(solution: Solution, unknown: Unknown) -> tuple[Term, ...]:
    """Return the conditions that its interval does not imply."""
    interval, own = solution.interval, {*unknown.variables, *unknown.names}
    if interval is None or not interval.is_determined:
        return solution.nonnegative
    ends = [end_term(end) for end in (interval.low, interval.high) if end is not None]
    bounds = {name for end in ends for name in free_names(end)}
    return tuple(
        c
        for c in solution.nonnegative
        if own.isdisjoint(names := free_names(c)) or not names <= own | bounds
    )


def within(interval: Interval, x: str) -> str:
    """Return "for 0 < x < 1" or "near x = 0", and nothing for the whole line."""
    low, high = ("" if end is None else text(end) for end in finite_ends(interval))
    points = [text(point) for point in interval.points]
    near = "near " + " and ".join(f"{x} = {point}" for point in points)
    if interval.is_determined:
        bounds = f"{low} < {x} < {high}" if low and high else low and f"{x} > {low}"
        return f"for {bounds or f'{x} < {high}'}" if low or high else ""
    if interval.high is not None:
        known = f"{points[0]} <= {x} < {high}" if high else f"{x} >= {points[0]}"
        return f"near {x} = {points[0]} and for {known}"
    if interval.low is not None:
        known = f"{low} < {x} <= {points[0]}" if low else f"{x} <= {points[0]}"
        return f"for {known} and {near}"
    return near


def finite_ends(interval: Interval) -> tuple[Term | None, Term | None]:
    """Return the ends that bound it. A large decimal gets more digits."""

    def finite(end: End) -> Term | None:
        if isinstance(end, float) and math.isfinite(end):
            return end_term(end, DIGITS + min(4, int(math.log10(1 + abs(end)))))
        return None if isinstance(end, float) else end

    return finite(interval.low), finite(interval.high)


def _inequality(nonnegative: Term) -> str:
    parts = nonnegative.terms if isinstance(nonnegative, Sum) else (nonnegative,)
    if all(map(has_minus, parts)):
        return f"{text(add(*(multiply(-1, part) for part in parts)))} <= 0"
    return f"{text(nonnegative)} >= 0"
