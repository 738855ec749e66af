"""The orbits and equilibria of a plane vector field within a window, in floating point."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

import numpy as np

from aode_solver.flows.rates import RealFunctions
from aode_solver.flows.steppers import lsoda
from aode_solver.phase_kinds import plane_kind
from aode_solver.plotting.numeric import Values
from aode_solver.plotting.tracing import Polyline, Window
from aode_solver.report import NormalForm

# Lengths are fractions of the window.
_MARGIN = 0.25
_SPACING, _CLOSEST = 0.075, 0.014
_ORBIT_LENGTH = 2.5
_ARROW = 0.016
_SEEDS = (13, 11)
_NEWTON_SEEDS, _NEWTON_STEPS = (9, 7), 40
_TOLERANCE, _MOST_STEPS = 1e-5, 6_000
_MOST_EQUILIBRIA = 40


def _grid(columns: int, rows: int) -> Values:
    """Return points of the unit square, off its middle lines, and the central ones first."""
    steps = ((np.arange(count) + 0.57) / count for count in (columns, rows))
    points = np.stack(np.meshgrid(*steps), axis=-1).reshape(-1, 2)
    return np.asarray(points[np.argsort(np.hypot(*(points - 0.5).T), kind="stable")])


class Field:
    """The field with the window as the unit square. Its flow has unit speed, so time is length."""

    def __init__(self, plane: NormalForm, numbers: Mapping[str, float], window: Window) -> None:
        self._rates = RealFunctions(plane.rates, plane.coordinates, numbers)
        self._corner, self._size = window.corner.tolist(), window.size.tolist()
        speeds = [s for p in _grid(5, 5) if 0 < (s := math.hypot(*self.velocity(p))) < math.inf]
        self._usual_speed = float(np.median(speeds)) if speeds else 1.0

    def velocity(self, point: Sequence[float] | Values) -> tuple[float, float]:
        (left, bottom), (width, height) = self._corner, self._size
        p, q = self._rates((left + float(point[0]) * width, bottom + float(point[1]) * height))
        return p / width, q / height

    def rates(self, time: float, state: Sequence[float]) -> list[float]:
        """It slows down at an equilibrium, which keeps it smooth, and ends outside the window."""
        if max(abs(state[0] - 0.5), abs(state[1] - 0.5)) > 0.5 + _MARGIN:
            return [math.nan] * 2
        p, q = self.velocity(state)
        speed = math.hypot(p, q) + 0.01 * self._usual_speed
        return [p / speed, q / speed]

    def orbit(self, start: Values, length: float) -> Polyline:
        """Return the path from the start, which goes backwards for a negative length."""
        steps = islice(lsoda(self.rates, start.tolist(), length, _TOLERANCE), _MOST_STEPS)
        parts = [at(np.linspace(a, b, 2 + int(abs(b - a) / 0.008))[1:]).T for a, b, _, at in steps]
        points = np.vstack([start, *parts])
        return np.asarray(points[np.isfinite(points).all(axis=1)])

    def jacobian(self, point: Values) -> Values:
        shifts = np.eye(2) * 1e-6
        columns = [np.subtract(self.velocity(point + h), self.velocity(point - h)) for h in shifts]
        return np.asarray(np.column_stack(columns) / 2e-6)

    def equilibria(self, guesses: Sequence[Values]) -> list[Values]:
        """Return the zeros in the window that Newton's method finds."""
        found: list[Values] = []
        for point in map(self._zero_near, [*guesses, *_grid(*_NEWTON_SEEDS)]):
            if point is not None and all(np.hypot(*(point - other)) > 2e-3 for other in found):
                found.append(point)
        return found[:_MOST_EQUILIBRIA]

    def _zero_near(self, point: Values) -> Values | None:
        for _ in range(_NEWTON_STEPS):
            velocity = np.array(self.velocity(point))
            if np.hypot(*velocity) <= 1e-13 * self._usual_speed:
                return point if abs(point - 0.5).max() <= 0.51 else None
            jacobian = self.jacobian(point)
            if not np.isfinite([*velocity, *jacobian.flat]).all() or abs(point - 0.5).max() > 2:
                return None
            point = point - np.linalg.lstsq(jacobian, velocity, rcond=None)[0]
        return None

    def kind(self, point: Values) -> str:
        if not np.isfinite(matrix := self.jacobian(point) / self._usual_speed).all():
            return "no linearization was found"
        (a, b), (c, d) = matrix / max(abs(matrix).max(), 1e-2)
        trace, determinant = a + d, a * d - b * c
        values = trace, determinant, trace**2 - 4 * determinant
        signs = [int(np.sign(value)) if abs(value) > 1e-7 else 0 for value in values]
        far = self.jacobian(point + np.array([0.31, 0.17])) / self._usual_speed
        is_scalar, is_linear = max(abs(b), abs(c)) < 1e-7, np.allclose(far, matrix, atol=1e-7)
        return plane_kind(signs[0], signs[1], signs[2], is_scalar, is_linear) or ""

    def separatrices(self, saddle: Values) -> Iterator[Polyline]:
        """Yield the four orbits that enter or leave a saddle, each in the direction of time."""
        growths, directions = np.linalg.eig(self.jacobian(saddle))
        for growth, direction in zip(np.sign(growths.real), directions.real.T, strict=True):
            for side in (1e-3, -1e-3):
                yield self.orbit(saddle + side * direction, 4 * growth)[:: int(growth) or 1]

    def spread_orbits(self, drawn: list[Polyline]) -> Iterator[Polyline]:
        """Yield orbits that start far from all others, and stop where they come close to one."""
        from scipy.spatial import KDTree

        taken = np.vstack([[[9.0, 9.0]], *drawn])
        for seed in _grid(*_SEEDS):
            if np.hypot(*(taken - seed).T).min() < _SPACING:
                continue
            others, halves = KDTree(taken), list[Polyline]()
            for length in (_ORBIT_LENGTH, -_ORBIT_LENGTH):
                half = self.orbit(seed, length)
                close = others.query(half)[0] < _CLOSEST
                halves.append(half[: close.argmax()] if close.any() else half)
            orbit = np.vstack([halves[1][:0:-1], halves[0]])
            taken = np.vstack([taken, orbit])
            yield orbit


def arrowhead(orbit: Polyline) -> list[Polyline]:
    """Return an arrowhead halfway along the visible part of an orbit, unless that is short."""
    steps = np.diff(orbit, axis=0)
    lengths = np.hypot(*steps.T) * (abs(orbit[1:] - 0.5) < 0.48).all(axis=1)
    if lengths.sum() < 4 * _ARROW:
        return []
    at = int(np.searchsorted(lengths.cumsum(), lengths.sum() / 2))
    tip, along = orbit[at + 1], steps[at] / lengths[at] * _ARROW
    across = np.array([-along[1], along[0]]) / 2
    return [np.array([tip - along + across, tip, tip - along - across])]
