"""General solutions in closed form, for the components that have no algebraic one."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, tee
from typing import NamedTuple

from aode_solver.checking import verified
from aode_solver.ode.closed import changes
from aode_solver.ode.closed.answers import SHORT, answers, cost, formulas, with_steps
from aode_solver.ode.closed.atlas import charts, surface
from aode_solver.ode.closed.bernoulli import bernoulli
from aode_solver.ode.closed.bessel import bessel
from aode_solver.ode.closed.chart import Chart, Family, Method
from aode_solver.ode.closed.kovacic import kovacic
from aode_solver.ode.closed.linear import linear
from aode_solver.ode.closed.polyhedral import polyhedral
from aode_solver.ode.closed.prelle_singer import prelle_singer
from aode_solver.ode.closed.semi_invariants import riccati_form
from aode_solver.ode.closed.separable import separable
from aode_solver.ode.first_order import Branch, Ode, Result
from aode_solver.report import Finding, Role, Solution, Verdict
from aode_solver.terms import Call, Power, free_names, subterms


class Round(NamedTuple):
    """Methods, and the charts that are made from each chart of the component for them."""

    variants: Callable[[Chart], Iterator[Chart]]
    methods: tuple[Method, ...]


_QUADRATURES = (linear, bernoulli, separable)
_RICCATI = (kovacic, bessel, polyhedral)
_CLASSICAL = Round(changes.unchanged, _QUADRATURES), Round(changes.unchanged, _RICCATI)
ROUNDS = (
    *_CLASSICAL,
    Round(changes.reciprocal, (bessel,)),
    Round(changes.chini, _QUADRATURES),
    Round(changes.one_orientation, (prelle_singer,)),
    Round(changes.abel, _QUADRATURES + _RICCATI),
    Round(changes.products, _QUADRATURES + _RICCATI),
)
# The share of the time limit that is left to the stages after this one.
_RESERVE = 0.15


class _Found(NamedTuple):
    solution: Solution
    chart: Chart
    family: Family
    round: Round
    # The place of the chart's origin among the component's charts.
    place: int


def closed_stage(
    ode: Ode, branches: Sequence[Branch], known: Sequence[Solution]
) -> Iterator[Result]:
    solved = {s.component for s in known if s.role is Role.GENERAL}
    for branch in branches:
        if branch.index not in solved:
            yield from _results(branch)


def _results(branch: Branch) -> Iterator[Result]:
    atlas, riccati = tee(charts(branch), len(ROUNDS)), False
    for round_, origins in zip(ROUNDS, atlas, strict=True):
        if riccati and round_.variants is not changes.reciprocal:
            break
        best = None
        for place, origin in enumerate(origins):
            if origin is None:
                continue
            if round_.methods is _RICCATI:
                riccati = riccati or any(map(riccati_form, origin.orientations()))
            found = _attempt(round_, origin, place)
            if found and (best is None or cost(found.solution) < cost(best.solution)):
                best = found
            if best and (cost(best.solution) <= SHORT or surface(branch).degree(branch.ode.z) == 1):
                break
        if best:
            yield from _with_conjugate(best, branch)
            return
    yield _not_found(branch, riccati)


def _attempt(round_: Round, origin: Chart, place: int) -> _Found | None:
    ode = origin.ode
    for chart in round_.variants(origin):
        for method in round_.methods:
            if _out_of_time(ode):
                return None
            if (family := method(chart)) is None:
                continue
            for candidate in answers(chart, family):
                if (solution := verified(ode.equation, candidate)) is not None:
                    return _Found(solution, chart, family, round_, place)
    return None


def _out_of_time(ode: Ode) -> bool:
    return time.monotonic() > ode.deadline - _RESERVE * ode.options.seconds


def _with_conjugate(found: _Found, branch: Branch) -> Iterator[Solution]:
    """A square root in the chart leaves a second family, for its other sign."""
    ode, f = branch.ode, surface(branch)
    splits = branch.absolute_factors > 1
    others = splits and (f != branch.polynomial or f.degree(ode.z) > 2)
    notes = ("the other values of the roots give further families",) if others else ()

    def finished(one: _Found) -> Solution:
        solution = replace(one.solution, component=branch.index, notes=notes)
        return with_steps(solution, one.chart, one.family)

    yield finished(found)
    if (
        f.degree(ode.z) % 2 == 0
        and found.solution.parametric is None
        and (splits or _is_one_sheet(found.solution, ode))
    ):
        origin = next(islice(charts(branch, -1), found.place, None))
        if origin and (other := _attempt(found.round, origin, found.place)):
            yield finished(other)


def _is_one_sheet(solution: Solution, ode: Ode) -> bool:
    """Is it implicit, with a function of y that has a square root as its derivative?"""
    parts = subterms(formulas(solution)[0]) if solution.implicit is not None else ()
    return any(
        (isinstance(t, Power) and not isinstance(t.exponent, int))
        or (isinstance(t, Call) and t.function in ("asin", "asinh"))
        for t in parts
        if free_names(t) & {ode.x.name, ode.y.name}
    )


def _not_found(branch: Branch, riccati: bool) -> Finding:
    subject = (
        "The equation" if len(branch.ode.equation.factors) == 1 else f"Factor {branch.index + 1}"
    )
    if _out_of_time(branch.ode):
        text = "The search for a general solution in closed form ran out of time."
    elif riccati:
        text = (
            f"{subject} reduces to a Riccati equation, for which no solution in elementary, "
            "Airy or Bessel functions or their integrals was found."
        )
    else:
        text = f"{subject} fits none of the methods for closed forms."
    return Finding("general", Verdict.UNDECIDED, text)
