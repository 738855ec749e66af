"""Checking a numerical solution by its residual, and against a second integrator."""

import math
from dataclasses import replace
from itertools import pairwise

from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Point
from aode_solver.equation import Equation
from aode_solver.flows.flow import Flow, Integrator
from aode_solver.flows.forms import normal_forms, start_of
from aode_solver.flows.scouting import nudged
from aode_solver.flows.steppers import State, extrapolation, lsoda
from aode_solver.flows.trajectories import End
from aode_solver.report import NormalForm, Table

_TOLERANCE = 1e-4
# A row may stand on a switch, where the equation holds on each side.
_ASIDE = 1e-11
# The second serves a stiff or long stretch, on which the first gives up.
_INTEGRATORS = Integrator(extrapolation, 1e-9, 200), Integrator(lsoda, 1e-9, 20_000)


def has_small_residual(equation: Equation, table: Table) -> bool:
    """Return whether each row nearly solves the equation, beside the size of its terms."""
    unknown, names = equation.problem.unknown, list(table.coordinates)
    names += [f"{name}'" for name in names] or map(unknown.derivative, range(equation.order + 1))
    names[:0] = unknown.variables

    def residual(time: float, *values: float) -> tuple[float, float]:
        point = Point(0, dict(zip(names, map(balls.ball, (time, *values)), strict=True)))
        sizes = [abs(point(f)) for f in equation.problem.expressions]
        return max(float(s) if s.is_finite() else math.inf for s in sizes), float(point.largest())

    with balls.precision():
        found = [
            min(residual(time + k * _ASIDE * (1 + abs(time)), *values) for k in (-1, 1))
            for time, *values in table.rows
        ]
    return max(size for size, _ in found) <= _TOLERANCE * max(scale for _, scale in found)


def follows_the_flow(equation: Equation, table: Table) -> bool:
    """Return whether the conditions lead to the first row, and each row to the next.

    A residual cannot show that, since a table of zeros has none after a pulse that it missed.
    """
    return any(_is_orbit(equation, form, table) for form in normal_forms(equation))


def _is_orbit(equation: Equation, form: NormalForm, table: Table) -> bool:
    if not (start := start_of(form, equation.problem)):
        return False
    flow, rows = Flow(form, equation.variables[0].name), [start, *table.shown_rows]
    scale = max(abs(v) for _, *state in rows for v in state)
    return all(_leads_to(flow, *pair, min(1, scale)) for pair in pairwise(rows))


def _leads_to(flow: Flow, row: State, following: State, scale: float) -> bool:
    """An unstable stretch, on which no integrator can tell, passes."""
    (time, *state), (stop, *claimed) = row, following
    for integrator in _INTEGRATORS:
        if (path := flow.follow(time, state, stop, integrator)).end is not End.STEPS:
            break
    if path.end is not End.REACHED:
        return False
    gap = math.dist(path.states[-1], claimed)
    if gap <= _TOLERANCE / 10 * (math.hypot(*claimed) + scale / 100):
        return True
    rough = replace(integrator, tolerance=100 * integrator.tolerance)
    other = flow.follow(time, nudged(state, rough.tolerance), stop, rough)
    return gap < 100 * math.dist(path.states[-1], other.states[-1])
