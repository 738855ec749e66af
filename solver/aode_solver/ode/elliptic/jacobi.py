"""w'^2 = a*w^4 + b*w^2 + d by Jacobi's functions, in a form that is real where one exists.

Each function f has f'^2 = (a quadratic in f^2), so w = A*f(k*x, m) fits any two roots (DLMF 22.13).
"""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from aode_solver.algebra.field import Element, Pole, Variable
from aode_solver.algebra.score import cost
from aode_solver.formulas.isolation import roots
from aode_solver.functions import call, is_negative, reduced, sqrt
from aode_solver.functions.calculus import value_at

# The functions of sn, cn and dn.
_SHAPES: dict[str, Callable[[Element, Element, Element], Element]] = {
    "sn": lambda s, c, d: s,
    "cn": lambda s, c, d: c,
    "dn": lambda s, c, d: d,
    "cd": lambda s, c, d: c / d,
    "nc": lambda s, c, d: 1 / c,
    "sc": lambda s, c, d: s / c,
    "sn*dc": lambda s, c, d: s * d / c,
}
# The square of sn at which the function's square is q, for the parameter m.
_SINES: dict[str, Callable[[Element, Element], Element]] = {
    "sn": lambda q, m: q,
    "cn": lambda q, m: 1 - q,
    "dn": lambda q, m: (1 - q) / m,
    "cd": lambda q, m: (1 - q) / (1 - m * q),
    "nc": lambda q, m: 1 - 1 / q,
    "sc": lambda q, m: q / (1 + q),
}


class Wave(NamedTuple):
    """The solution A*f(k*x, m), by the name of f, the squares of A and k, and m."""

    name: str
    height: Element
    rate: Element
    m: Element

    def at(self, x: Element, phase: Element) -> Element:
        z = sqrt(self.rate) * x + phase
        if self.m == 1:
            values = [call("tanh", z), 1 / call("cosh", z), 1 / call("cosh", z)]
        else:
            values = [call(name, z, self.m) for name in ("sn", "cn", "dn")]
        return reduced(sqrt(self.height) * _SHAPES[self.name](*values))

    def flaws(self, point: Mapping[Variable, Element]) -> tuple[bool, bool, int]:
        """Return whether it is complex, whether m lies outside [0, 1], and its length."""
        height, rate, m = (value_at(f, point) or f for f in (self.height, self.rate, self.m))
        # A parameter such as k^2 is not large just because it is sampled so.
        is_large = is_negative(1 - m) and (bool(point) or m.as_fraction() is not None)
        size = cost(self.height, self.rate, self.m)
        return is_negative(height) or is_negative(rate), is_negative(m) or is_large, size

    def phase(self, w: Element) -> Element | None:
        """Return a real argument at which it is w or -w."""
        if self.name not in _SINES:
            return None if w else w
        try:
            sine = reduced(_SINES[self.name](w * w / self.height, self.m))
        except Pole:
            return None
        if not sine:
            return sine
        if any(f and is_negative(f) for f in (sine, 1 - sine, 1 - self.m * sine)):
            return None
        if self.m == 1:
            return None if sine == 1 else call("atanh", sqrt(sine))
        return call("ellipf", call("asin", sqrt(sine)), self.m)


def waves(quadratic: Element, u: Variable) -> Iterator[Wave]:
    """Yield the solutions of w'^2 = quadratic(w^2), where the quadratic in u has no root at 0."""
    d, b, a = quadratic.coefficients(u)
    discriminant = reduced(b * b - 4 * a * d)
    found = [] if discriminant and is_negative(discriminant) else list(roots(quadratic, u))
    if not found:
        height = sqrt(d / a)
        yield Wave("sn*dc", height, reduced(a * height), reduced((2 - b / (a * height)) / 4))
    for first in found:
        yield from _between(a, first, reduced(-b / a - first))


def _between(a: Element, r: Element, s: Element) -> Iterator[Wave]:
    """Yield those for the quadratic a*(u - r)*(u - s)."""
    forms = [("sn", r, a * s, r / s)]
    if r != s:
        forms += [
            ("cn", r, a * (s - r), r / (r - s)),
            ("dn", r, -a * r, 1 - s / r),
            ("cd", r, a * s, r / s),
            ("nc", r, a * (r - s), s / (s - r)),
            ("sc", -r, -a * s, 1 - r / s),
        ]
    yield from (Wave(name, *map(reduced, values)) for name, *values in forms)
