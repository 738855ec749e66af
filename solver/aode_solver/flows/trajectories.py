"""A computed solution, and the way in which it ends."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import pairwise

from aode_solver.flows.steppers import Step

# The distances from the end at which growth is measured, as parts of the last leg.
_DECADES = (1e-5, 1e-6, 1e-7, 1e-8, 1e-9)
_BISECTIONS = 50


class End(Enum):
    REACHED = auto()
    # A coordinate tends to infinity at a finite point.
    BLOWS_UP = auto()
    # The equation has a pole or a branch point there.
    SINGULAR = auto()
    # The values leave the range of floats, which proves no blow-up.
    OVERFLOWS = auto()
    # The integrator gave up, which says nothing about the solution.
    STEPS = auto()


@dataclass
class Trajectory:
    times: list[float]
    states: list[list[float]]
    end: End = End.REACHED
    # Each step, with the start of its leg, from which it counts its time.
    steps: list[tuple[float, Step]] = field(default_factory=list)
    # How far another integration ended from this one.
    doubt: float = 0.0

    @property
    def last_time(self) -> float:
        """The end, without the digits that are in doubt."""
        # A path that touches a branch point does so at a place with half as many digits.
        least = 1e-7 * abs(self.times[-1] - self.times[0]) * (self.end is End.SINGULAR)
        return round(self.times[-1], -math.ceil(math.log10(self.doubt + least + 1e-12))) + 0.0

    def add(self, origin: float, step: Step) -> None:
        self.times.append(origin + step.end)
        self.states.append(step.state)
        self.steps.append((origin, step))

    @property
    def floor(self) -> float:
        """The size below which a value has fewer good digits than one of the usual size."""
        return 1e-6 * min(1, max(abs(v) for state in self.states for v in state))

    def first(self, count: int) -> "Trajectory":
        """Return the part with so many points."""
        if count >= len(self.times):
            return self
        return Trajectory(
            self.times[:count], self.states[:count], End.STEPS, self.steps[: count - 1]
        )

    def at(self, time: float) -> list[float]:
        """Return the state at a time between the first and the last."""
        if not self.steps:
            return self.states[0]
        origin, step = self._step(time)
        return [float(v) for v in step.at(time - origin)]

    def slope(self, time: float) -> list[float]:
        """Return the derivative of the computed state, which does not consult the equation."""
        origin, step = self._step(time)
        h = (step.end - step.start) / 1_000
        pairs = zip(step.at(time - origin + h), step.at(time - origin - h), strict=True)
        return [float(after - before) / (2 * h) for after, before in pairs]

    def _step(self, time: float) -> tuple[float, Step]:
        side = 1 if self.steps[0][1].end > 0 else -1
        place = bisect_left(self.times, side * time, lo=1, key=lambda t: side * t)
        return self.steps[min(place, len(self.steps)) - 1]

    def unbounded(self) -> list[int]:
        """Return the coordinates that grow without bound towards the end.

        Such a one gains at least as much in each decade of the distance as in the one before.
        """
        if not self.steps:
            return []
        origin, last = self.steps[-1]
        leg = [step for start, step in self.steps if start == origin]
        times = (last.end * (1 - part) for part in _DECADES)
        states = [next(s for s in leg if abs(s.end) >= abs(t)).at(t) for t in times]
        gains = ([b - a for a, b in pairwise(column)] for column in zip(*states, strict=True))
        return [i for i, g in enumerate(gains) if all(a and b / a > 0.97 for a, b in pairwise(g))]


def bisected(is_past: Callable[[float], bool], before: float, after: float) -> tuple[float, float]:
    """Return two times close together, of which only the second is past some event."""
    for _ in range(_BISECTIONS):
        middle = (before + after) / 2
        before, after = (before, middle) if is_past(middle) else (middle, after)
    return before, after
