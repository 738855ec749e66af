"""A numerical solution of an initial value problem that has no closed form."""

import math
from collections.abc import Iterator

from aode_solver.checking.gate import admit_numerical
from aode_solver.flows.flow import Flow, Integrator
from aode_solver.flows.forms import normal_forms, start_of
from aode_solver.flows.scouting import confirmed
from aode_solver.flows.trajectories import End, Trajectory
from aode_solver.report import Finding, Kind, NormalForm, Numerical, Table, Verdict
from aode_solver.search import Result, Slopes, Task
from aode_terms.floats import NoValue, compiled

# How far the solution is followed each way, and about how many values are listed.
_REACH = 10.0
_ROWS = 5
# Beyond this, floats cannot tell the rows apart.
_FARTHEST_START = 1e9
_INTEGRATOR = Integrator(tolerance=1e-12)


def numerical_stage(task: Task) -> Iterator[Result]:
    yield Slopes(tuple(form.rates[-1] for form in normal_forms(task.equation)))
    yield from tables(task)


def tables(task: Task) -> Iterator[Numerical | Finding]:
    """Yield a table for each value of the highest derivative, if the conditions give one state."""
    try:
        for form in normal_forms(task.equation):
            given = start_of(form, task.equation.problem)
            if given and (table := _table(task, form, given)):
                yield admit_numerical(task.equation, table) or _none("it failed its check")
    except (NoValue, ValueError, ArithmeticError) as error:
        yield _none(str(error))


def _none(reason: str) -> Finding:
    return Finding("numerical", Verdict.UNDECIDED, f"No numerical solution is given: {reason}.")


def _table(task: Task, form: NormalForm, given: list[float]) -> Table | None:
    x, is_system = task.equation.variables[0].name, task.equation.kind is Kind.SYSTEM
    start, *state = given
    if abs(start) > _FARTHEST_START:
        raise NoValue("the initial point is too far out for floating point")
    flow = Flow(form, x)
    if not any(all(map(math.isfinite, flow.rates(start, state, side))) for side in (1, -1)):
        return None
    after, before = (
        confirmed(flow, start, state, start + k * _REACH, _INTEGRATOR) for k in (1, -1)
    )
    if (path := next((way for way in (after, before) if _adds_to(task, way)), None)) is None:
        return None
    times = _round_times(start, path.times[-1], path.end is End.REACHED)
    rows = tuple(_row(path, time, len(state) if is_system else 1) for time in times)
    unknowns = [i for i, name in enumerate(form.coordinates) if not name.endswith("'")]
    endings = tuple(filter(None, (_ending(way, x, unknowns) for way in (after, before))))
    return Table(rows, endings, coordinates=form.coordinates * is_system) if rows else None


def _adds_to(task: Task, path: Trajectory) -> bool:
    """Return whether the path goes further than the formulas that meet the conditions."""
    start, end = path.times[0], path.times[-1]
    intervals = [s.interval for s in task.report.solutions if s.interval]
    ends = (interval.high if end > start else interval.low for interval in intervals)
    known = (e if isinstance(e, float) else compiled(e)(()) for e in ends if e is not None)
    return abs(end - start) > 1.001 * max((abs(e - start) for e in known), default=0)


def _round_times(start: float, end: float, inclusive: bool) -> list[float]:
    if not (length := abs(end - start)):
        return []
    unit = 10.0 ** math.floor(math.log10(length / _ROWS))
    step = max(k * unit for k in (1, 2, 5) if k * unit <= length / _ROWS * 1.001)
    count = int(length / step + 1e-6 if inclusive else 0.99 * length / step)
    return [start + math.copysign(k * step, end - start) for k in range(1, count + 1)]


def _row(path: Trajectory, time: float, slopes: int) -> tuple[float, ...]:
    """The highest derivative is read off the computed curve, so that the gate tests that curve."""
    # Digits far below the size of the solution are noise.
    places = 6 - math.floor(math.log10(path.floor or 1))
    return time, *(round(v, places) + 0.0 for v in path.at(time)), *path.slope(time)[-slopes:]


def _ending(path: Trajectory, x: str, unknowns: list[int]) -> str:
    start, end = path.times[0], path.times[-1]
    # The digits must tell the end from the start.
    extra = math.log10(max(1, abs(end) / abs(end - start))) if end != start else 0
    place = f"{x} = {path.last_time:.{6 + int(extra)}g}"
    is_steep = path.end is End.BLOWS_UP and set(path.unbounded()).isdisjoint(unknowns)
    return {
        End.REACHED: "",
        End.BLOWS_UP: f"{'A derivative' if is_steep else 'It'} blows up near {place}.",
        End.SINGULAR: f"It was followed as far as {place}, where the equation becomes singular.",
        End.OVERFLOWS: f"It grows too large for floating point near {place}.",
        End.STEPS: f"It was followed as far as {place}.",
    }[path.end]
