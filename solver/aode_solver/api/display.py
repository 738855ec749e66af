"""A result as titled lines, for a terminal or a notebook."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, TypeAlias

import sympy
from sympy.core.function import AppliedUndef

from aode_solver.api.special import Expr
from aode_solver.report import Kind, Role

if TYPE_CHECKING:
    from aode_solver.api.results import Component, Hypersurface, Result, Series, Solution

# Words and formulas in turn.
Line: TypeAlias = list[str | Expr]


_MOST_NODES_TO_SHOW = 2_000


def _shortened(line: Line) -> Line:
    """Printing a huge formula takes SymPy seconds, and nobody reads it."""

    def is_huge(formula: Expr) -> bool:
        return any(
            True for _ in islice(sympy.preorder_traversal(formula), _MOST_NODES_TO_SHOW, None)
        )

    return [p if isinstance(p, str) or not is_huge(p) else "(too long to show)" for p in line]


def plain(line: Line) -> str:
    def shown(part: str | Expr) -> str:
        if isinstance(part, sympy.Ne):
            return f"{part.lhs} != {part.rhs}"
        return f"{part.lhs} = {part.rhs}" if isinstance(part, sympy.Eq) else str(part)

    return "".join(map(shown, _shortened(line)))


def markdown(line: Line) -> str:
    return "".join(
        re.sub(r"([*_$\\<`])", r"\\\1", part) if isinstance(part, str) else f"${sympy.latex(part)}$"
        for part in _shortened(line)
    )


def _listed(formulas: Iterable[Expr]) -> Line:
    return [part for formula in formulas for part in (", ", formula)][1:]


def solution(s: Solution) -> Line:
    is_bounded = s.interval is not None and None not in s.interval
    # Conditions in the variable alone say no more than the interval.
    own = {*_variables(s), *(e.lhs for e in s.equations)} if is_bounded else set()
    kept = (e for e in s.nonnegative if not (e.free_symbols and e.free_symbols <= own))
    signs = _listed(sympy.Ge(e, 0, evaluate=False) for e in kept)
    where = [*_interval(s), *([" where ", *signs] if signs else [])]
    return [*_listed(s.equations), *where, f"  ({'; '.join((*s.notes, f'verified {s.verified}'))})"]


def _variables(s: Solution) -> list[Expr]:
    """Return the variable of a fitted solution, as the argument of its unknown."""
    unknowns = (f for e in s.equations for f in sympy.ordered(e.lhs.atoms(AppliedUndef)))
    return [f.args[0] for f in unknowns if f.args[0].is_Symbol][:1]


def _interval(s: Solution) -> Line:
    if s.interval is None or not (variables := _variables(s)):
        return []
    (x,), (low, high) = variables, s.interval
    if low is None or high is None:
        return [" near its conditions"]
    if low == -sympy.oo:
        return [] if high == sympy.oo else [" for ", x, " < ", high]
    return [" for ", x, " > ", low] if high == sympy.oo else [" for ", low, " < ", x, " < ", high]


def sections(result: Result) -> Iterator[tuple[str, list[Line]]]:
    return ((title, lines) for title, lines in _sections(result) if lines)


def _sections(result: Result) -> Iterator[tuple[str, list[Line]]]:
    titles = {
        Role.INITIAL: "Initial value problem",
        Role.GENERAL: "Complete solutions" if result.kind is Kind.PARTIAL else "General solutions",
        Role.FIRST_INTEGRAL: "First integrals",
        Role.SINGULAR: "Singular solutions",
        Role.PARTICULAR: "Particular solutions",
    }
    for role, title in titles.items():
        shown = (
            s for s in result.solutions if (Role.INITIAL if s.meets_conditions else s.role) is role
        )
        yield title, list(map(solution, shown))
    yield "Series", list(map(_series, result.series))
    yield "Invariant curves", [[sympy.Eq(p, 0, evaluate=False)] for p in result.invariant_curves]
    nonzero = _listed(sympy.Ne(e, 0, evaluate=False) for e in result.nonzero)
    yield "Assuming", [nonzero] if nonzero else []
    cases = ((case.conditions, s) for case in result.special_cases for s in case.solutions)
    yield "Special cases", [["if ", *_listed(when), ": ", *solution(s)] for when, s in cases]
    for component in result.components:
        yield "Curve", list(_curve(component))
    for surface in result.hypersurfaces:
        yield "Hypersurface", list(_hypersurface(surface))
    remarks = (*(finding.text for finding in result.findings), *result.notices, result.unfinished)
    yield "Remarks", [[remark] for remark in remarks if remark]


def _series(series: Series) -> Line:
    return [
        series.polynomial,
        f" + …  ({series.method}, to order {series.order} at ",
        series.point,
        ")",
    ]


def _curve(component: Component) -> Iterator[Line]:
    line: Line = [sympy.Eq(component.polynomial, 0, evaluate=False)]
    if component.genus is not None:
        line.append(f", of genus {component.genus}")
    if component.splits_over is not None:
        line += [f", in {component.absolute_factors} parts over ", component.splits_over]
    yield line
    for points in component.singular_points or ():
        count = f"{points.count} singular point{'s' * (points.count > 1)}"
        where = " at infinity" * points.at_infinity + ": " * bool(points.conditions)
        yield [f"{count} of multiplicity {points.multiplicity}{where}", *_listed(points.conditions)]
    if component.parametrization:
        yield ["parametrization: ", *_listed(component.parametrization)]
    if component.associated is not None:
        yield ["associated equation: ", component.associated]
    if component.reason:
        yield [component.reason]


def _hypersurface(surface: Hypersurface) -> Iterator[Line]:
    yield [sympy.Eq(surface.polynomial, 0, evaluate=False), f", of degree {surface.degree}"]
    if surface.parametrization:
        yield ["parametrization: ", *_listed(surface.parametrization)]
