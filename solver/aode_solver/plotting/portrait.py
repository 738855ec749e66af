"""The plots of a system: its phase portrait, and its unknowns against the variable."""

import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from aode_solver.flows.flow import Flow, Integrator
from aode_solver.flows.trajectories import End, Trajectory
from aode_solver.plotting.graphs import Graph
from aode_solver.plotting.numeric import NotDrawableError, Point, Values, evaluate, real_part
from aode_solver.plotting.plots import Equilibrium, Plot, Series, curve_of
from aode_solver.plotting.scene import PORTRAIT_SERIES, Scene
from aode_solver.plotting.spans import own_lines, span_of
from aode_solver.plotting.tracing import Polyline, Window, trace_path, trace_zeros
from aode_solver.plotting.vector_field import Field, arrowhead
from aode_solver.report import EQUILIBRIUM, Family, NormalForm, Role
from aode_terms.floats import NoValue
from aode_terms.terms import Term

Numbers = Mapping[str, float]

_CPU_SECONDS = 2.0
# The orbit of the initial values is followed for this many widths of the window.
_CHOSEN_LENGTH = 12.0
_LONG_TIME, _TOLERANCE = 40.0, 1e-6
_LEGEND = "Filled points are stable equilibria, and hollow ones are the others."


def plot_portrait(
    scene: Scene, numbers: Numbers, bounds: tuple[float, ...] | None
) -> dict[str, Any]:
    if (plane := scene.plane) is None:
        return asdict(Plot(Window(), notes=["Only a plane autonomous system has a portrait."]))
    start, exact = _start(scene, numbers), list(_exact_equilibria(scene, plane, numbers))
    window = (
        Window(*bounds) if bounds else _window_around([*exact, *start, *_reach(scene, numbers)])
    )
    plot = Plot(window, points=[point.tolist() for point in start])
    try:
        field = Field(plane, numbers, window)
    except NoValue as error:
        plot.notes.append(f"The portrait is not drawn: {error}.")
        return asdict(plot)
    resting = [line for s in _equilibria(scene) for line in _resting(s, plane, numbers, window)]
    kinds = [
        (point, field.kind(point)) for point in field.equilibria(list(map(window.to_unit, exact)))
    ]
    kinds = [(point, kind) for point, kind in kinds if not resting or kind != "not hyperbolic"]
    plot.equilibria.extend(_marked(window.from_unit(point), kind, window) for point, kind in kinds)
    plot.notes.extend([_LEGEND] if kinds else [])
    separatrices = [
        o for point, kind in kinds if kind == "saddle" for o in field.separatrices(point)
    ]
    chosen = [field.orbit(window.to_unit(point), _CHOSEN_LENGTH) for point in start]
    lines = {
        "orbits": _with_arrows(_in_time(field.spread_orbits(separatrices + chosen)), window),
        "separatrices": _with_arrows(separatrices, window),
        "resting": resting,
        "initial": _with_arrows(chosen, window),
    }
    first, *others = (
        _series(role, i, lines[role], window) for i, role in enumerate(PORTRAIT_SERIES)
    )
    plot.series.extend([first, *_invariant_curves(scene, plane, numbers, window), *others])
    return asdict(plot)


def _in_time(orbits: Iterator[Polyline]) -> list[Polyline]:
    """Return the orbits that are ready in time, since a field of special functions is slow."""
    found, deadline = [], time.process_time() + _CPU_SECONDS
    for orbit in orbits:
        found.append(orbit)
        if time.process_time() > deadline:
            break
    return found


def _with_arrows(orbits: list[Polyline], window: Window) -> list[Polyline]:
    return [window.from_unit(line) for o in orbits if len(o) > 1 for line in (o, *arrowhead(o))]


def _series(role: str, index: int, lines: list[Polyline], window: Window) -> Series:
    return Series(role, index, [curve_of("", lines, window)] if lines else [])


def _marked(point: Values, kind: str, window: Window) -> Equilibrium:
    x, y = point.round(4 - int(np.floor(np.log10(window.size.min())))).tolist()
    return Equilibrium(x + 0.0, y + 0.0, kind)


def _real(terms: Sequence[Term], numbers: Mapping[str, Any]) -> Values:
    """Return the values of the terms along the last axis, with NaN where one is not real."""
    values = (real_part(evaluate(term, Point(numbers))) for term in terms)
    return np.stack(np.broadcast_arrays(*values), axis=-1)


def _finite(terms: Sequence[Term], numbers: Numbers) -> list[Values]:
    with suppress(NotDrawableError):
        if (abs(point := _real(terms, numbers)) < 1e12).all():
            return [point]
    return []


def _start(scene: Scene, numbers: Numbers) -> list[Values]:
    return _finite(scene.start[1:], numbers) if scene.start else []


def _followed(scene: Scene, numbers: Numbers, length: float) -> Trajectory | None:
    """Return the solution from the initial values for that much time, if they are numbers."""
    form, start = scene.normal_form, _finite(scene.start, numbers) if scene.start else []
    with suppress(NoValue):
        if form and start:
            flow = Flow(form, scene.unknown.variables[0], numbers)
            origin, *state = start[0].tolist()
            if np.isfinite(flow.rates(origin, state)).all():
                return flow.follow(origin, state, origin + length, Integrator(tolerance=_TOLERANCE))
    return None


def _reach(scene: Scene, numbers: Numbers) -> list[Values]:
    """Return the corners around the chosen orbit if it has stopped growing, as on a limit cycle."""
    path = _followed(scene, numbers, _LONG_TIME)
    if path is None or path.end is not End.REACHED:
        return []
    states = np.array(path.states)
    early = states[np.array(path.times) <= path.times[0] + _LONG_TIME / 2]
    is_bounded = np.ptp(states, axis=0).max() <= 1.2 * np.ptp(early, axis=0).max()
    return [states.min(axis=0), states.max(axis=0)] if is_bounded else []


def _equilibria(scene: Scene) -> list[Family]:
    return [solution for solution in scene.solutions if solution.method == EQUILIBRIUM]


def _coordinates(equilibrium: Family, plane: NormalForm) -> list[Term]:
    return [dict(equilibrium.values).get(name, 0) for name in plane.coordinates]


def _exact_equilibria(scene: Scene, plane: NormalForm, numbers: Numbers) -> Iterator[Values]:
    for equilibrium in (s for s in _equilibria(scene) if not s.constants):
        yield from _finite(_coordinates(equilibrium, plane), numbers)


def _resting(family: Family, plane: NormalForm, numbers: Numbers, window: Window) -> list[Polyline]:
    """Return a curve of equilibria, whose constant is one of the coordinates."""
    if len(family.constants) != 1:
        return []
    terms, (c,) = _coordinates(family, plane), family.constants
    samples = np.linspace(min(window.left, window.bottom), max(window.right, window.top), 200)
    with suppress(NotDrawableError):
        return trace_path(lambda values: _real(terms, {**numbers, c: values}), samples, window)
    return []


def _invariant_curves(
    scene: Scene, plane: NormalForm, numbers: Numbers, window: Window
) -> Iterator[Series]:
    x, y = plane.coordinates
    for index, curve in enumerate(scene.invariant_curves, len(PORTRAIT_SERIES)):

        def height(xs: Values, ys: Values, curve: Term = curve) -> Values:
            values = evaluate(curve, Point({**numbers, x: xs, y: ys}))
            return np.broadcast_to(values, np.broadcast_shapes(xs.shape, ys.shape))

        with suppress(NotDrawableError):
            yield _series("invariant", index, trace_zeros(height, window), window)


def _window_around(points: list[Values]) -> Window:
    """Return the usual window for one point, and for several one that holds them with a margin."""
    low, high = (extreme(points or [np.zeros(2)], axis=0) for extreme in (np.min, np.max))
    if not (span := high - low).any():
        half = np.array([4.0, 3.0])
    else:
        half = np.where(span > span.max() / 1e3, 0.85 * span, span.max())
        if half.max() < 4 * half.min():
            half = max(half / (4, 3)) * np.array([4.0, 3.0])
    (left, bottom), (right, top) = ((low + high) / 2 + np.outer((-1, 1), half)).tolist()
    return Window(left, right, bottom, top)


def plot_course(scene: Scene, numbers: Numbers, bounds: tuple[float, ...] | None) -> dict[str, Any]:
    """Return each unknown against the variable, for the fitted solution or for one member."""
    (t,), values = scene.unknown.variables, scene.course.values if scene.course else ()
    given = (_finite([c.point, c.value], numbers) for c in scene.initial if not c.order)
    points = [point.tolist() for found in given for point in found]
    origin, height = points[0][0] if points else 0, max([3, *(1.5 * abs(y) for _, y in points)])
    window = Window(*bounds or (origin - 1, origin + 7, -height, height))
    plot = Plot(window, points=points)
    if not values:
        return asdict(_integrated(scene, numbers, plot, is_fixed=bool(bounds)))
    for index, (name, value) in enumerate(values):
        alone = Family(Role.PARTICULAR, "", explicit=value)
        graph = Graph(alone, t, name, numbers, window, span_of(scene.course, numbers))
        try:
            own = (
                _finite([c.point, c.value], numbers)
                for c in scene.initial
                if (c.name, c.order) == (name, 0)
            )
            starts = [point.tolist() for found in own for point in found]
            lines = own_lines(scene.course, graph.trace_alone(), starts, window)
            plot.series.append(_series("component", index, lines, window))
        except NotDrawableError as error:
            plot.notes.append(f"{name} is not drawn: {error}.")
    return asdict(plot)


def _integrated(scene: Scene, numbers: Numbers, plot: Plot, is_fixed: bool) -> Plot:
    """Return the plot with a numerical solution, in a window that holds it unless one is fixed."""
    origin = plot.points[0][0] if plot.points else 0
    path = _followed(scene, numbers, plot.window.right - origin if is_fixed else _LONG_TIME / 2)
    if path is None or len(path.times) < 2 or scene.normal_form is None:
        return replace(plot, notes=["No numerical solution starts from these values."])
    times = np.union1d(path.times, np.linspace(path.times[0], path.times[-1], 600))
    states, window = np.array([path.at(t) for t in times]), plot.window
    if not is_fixed and path.end is End.REACHED:
        low, high = min(0.0, float(states.min())), max(0.0, float(states.max()))
        margin = 0.1 * (high - low) or 1.0
        window = Window(origin - 1, path.times[-1], low - margin, high + margin)
    columns = dict(zip(scene.normal_form.coordinates, states.T, strict=True))
    series = [
        _series("component", index, [np.column_stack([times, columns[name]])], window)
        for index, name in enumerate(scene.unknown.names)
        if name in columns
    ]
    return Plot(window, series, plot.points, ["This solution is numerical."])
