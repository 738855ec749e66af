"""How far a solution goes, by two numerical integrations that must agree."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from aode_solver.flows.flow import Flow, Integrator
from aode_solver.flows.steppers import State, extrapolation
from aode_solver.flows.trajectories import End, Trajectory

_INTEGRATOR = Integrator(extrapolation, 1e-12, 900)
# None is a round number, at which a solution is likely to end.
_REACHES = (4.3719, 41.713, 1.0317e7)
_ROUGHER, _AGREEMENT = 20, 2e-6
# A solution that touches a branch point does so at a place with half as many digits.
_SAME_END = 3e-5
_ATTEMPTS, _COMPARISONS, _BISECTIONS = 3, 32, 40
_FINAL = frozenset({End.BLOWS_UP, End.SINGULAR})


class Scouted(NamedTuple):
    path: Trajectory
    # Where the solution blows up or meets a singular point, or else the limit if it gets there.
    # None if neither is known.
    end: float | None


def scout(
    flow: Flow, start: float, state: State, limit: float, lasts: Callable[[Trajectory], bool]
) -> Scouted:
    """Follow the solution towards the limit. `lasts` proves from a path that it has no end."""
    side = 1 if limit > start else -1
    for reach in _REACHES:
        stop = start + side * min(reach * max(1, abs(start)), abs(limit - start))
        path = confirmed(flow, start, state, stop, _INTEGRATOR)
        if path.end in _FINAL:
            return Scouted(path, path.last_time)
        if math.isinf(limit) and lasts(path):
            return Scouted(path, limit)
        if path.end is not End.REACHED:
            break
        if reach * max(1, abs(start)) >= abs(limit - start):
            return Scouted(path, limit)
    return Scouted(path, None)


def confirmed(
    flow: Flow, start: float, state: State, stop: float, integrator: Integrator
) -> Trajectory:
    """Return the solution for as far as a rougher integration from a nudged state agrees."""
    tolerance = _ROUGHER * integrator.tolerance
    fine = flow.follow(start, state, stop, integrator)
    rough = flow.follow(
        start, nudged(state, tolerance), stop, replace(integrator, tolerance=tolerance)
    )
    end, other = fine.times[-1], rough.times[-1]
    fine.doubt = abs(end - other)
    is_same_end = fine.doubt <= _SAME_END * (abs(end) + abs(end - start))
    if fine.end is rough.end is End.OVERFLOWS and abs(end - other) < abs(end - start) / 100:
        return fine
    if {fine.end, rough.end} <= _FINAL and is_same_end:
        return fine
    return fine.first(_common_length(fine, rough))


def some_points(path: Trajectory) -> list[tuple[float, State]]:
    """Return the start, the end and a few points between, from which a proof may set out."""
    places = sorted({len(path.steps) * k // _ATTEMPTS for k in range(_ATTEMPTS + 1)})
    return [(path.times[i], path.states[i]) for i in places]


def closes(path: Trajectory) -> bool:
    """Return whether the path comes back to its first state."""
    first = path.states[0]
    direction = path.slope(path.times[0]) if path.steps else []
    side = 1 if path.times[-1] > path.times[0] else -1

    def is_ahead(state: State) -> bool:
        return side * sum((v - w) * d for v, w, d in zip(state, first, direction, strict=True)) > 0

    for (before, old), (after, new) in pairwise(zip(path.times[1:], path.states[1:], strict=True)):
        if is_ahead(new) and not is_ahead(old):
            for _ in range(_BISECTIONS):
                middle = (before + after) / 2
                before, after = (before, middle) if is_ahead(path.at(middle)) else (middle, after)
            if math.dist(path.at(after), first) < _AGREEMENT * math.dist(old, new):
                return True
    return False


def nudged(state: State, error: float) -> list[float]:
    """Return the state with a small relative error, which an unstable solution shows up."""
    return [v * (1 + error * math.cos(k)) for k, v in enumerate(state)]


def _common_length(fine: Trajectory, rough: Trajectory) -> int:
    """Return for how many of its first points the finer path is confirmed by the other."""
    side = 1 if fine.times[-1] > fine.times[0] else -1
    count, stride = len(fine.times), max(1, len(fine.times) // _COMPARISONS)
    length = 1
    floor = fine.floor
    for i in (*range(stride, count - 1, stride), count - 1) if count > 1 else ():
        # Within a step, so that no impulse stands between the two.
        time = (fine.times[i - 1] + fine.times[i]) / 2
        if side * (time - rough.times[-1]) > 0:
            break
        state = fine.at(time)
        if math.dist(state, rough.at(time)) > _AGREEMENT * (math.hypot(*state) + floor):
            break
        length = i + 1
    return length
