"""The numerical solution of an initial value problem, across the window."""

from collections.abc import Mapping

import numpy as np

from aode_solver.flows.flow import Flow, Integrator
from aode_solver.flows.forms import form_with
from aode_solver.plotting.scene import Scene
from aode_solver.plotting.tracing import Polyline, Window
from aode_terms.floats import NoValue, compiled

_INTEGRATOR = Integrator(tolerance=1e-7)
# Lines are cut this many heights beyond the window.
_MARGIN = 3


def integrated_lines(scene: Scene, numbers: Mapping[str, float], window: Window) -> list[Polyline]:
    """Return a line from the initial point towards each side. It stops at a blow-up."""
    values = {c.order: c.value for c in scene.initial}
    try:
        start = compiled(scene.initial[0].point, (), numbers)(())
        state = [compiled(values[k], (), numbers)(()) for k in range(scene.order)]
    except (ValueError, ArithmeticError):
        raise NoValue("the initial values are not real") from None
    lines, height = [], window.top - window.bottom
    for slope in scene.slopes:
        flow = Flow(
            form_with(slope, scene.unknown, scene.order), scene.unknown.variables[0], numbers
        )
        for stop in (min(window.left, start), max(window.right, start)):
            if stop != start and np.isfinite(flow.rates(start, state)).all():
                path = flow.follow(start, state, stop, _INTEGRATOR)
                heights = [s[0] for s in path.states]
                clipped = np.clip(
                    heights, window.bottom - _MARGIN * height, window.top + _MARGIN * height
                )
                lines.append(np.column_stack([path.times, clipped]))
    return lines
