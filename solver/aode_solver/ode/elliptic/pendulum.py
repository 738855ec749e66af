"""The pendulum through a point, by formulas that hold on the whole line (DLMF 22.19(i)).

If y'^2 is a constant plus a sinusoid in y, then half the angle from the lowest point obeys
u'^2 = rate*(energy - sin(u)^2). It swings for an energy below 1, and goes over the top above.
"""

from typing import NamedTuple

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Element, Variable
from aode_solver.algebra.numeric import balls
from aode_solver.formulas.simplifying import simplified
from aode_solver.functions import call, is_negative, moving, reduced, sqrt
from aode_solver.functions.circular import waves_in
from aode_solver.functions.elementary import PI
from aode_solver.integration.terms import harmonics
from aode_terms.terms import free_names


class Pendulum(NamedTuple):
    y: Variable
    # The half angle, which is linear in y.
    angle: Element
    rate: Element
    energy: Element

    def through(self, start: Element, slope: Element | None) -> "Motion":
        """Return the motion from y = start. A slope fixes the energy, and else it rises."""
        angle = simplified(self.angle, {self.y: start})
        turns = 0 if _is_symbolic(angle) else round(complex(_number(angle / PI)).real)
        sine = simplified(call("sin", angle - turns * PI))
        if slope is None:
            energy, speed = self.energy, simplified(sqrt(self.rate * (self.energy - sine**2)))
        else:
            speed = self.angle.diff(self.y) * slope
            energy = reduced(sine**2 + speed**2 / self.rate)
        centred = self._replace(angle=self.angle - turns * PI, energy=energy)
        return Motion(centred, angle - turns * PI, sine, speed)

    def height(self, angle: Element) -> Element:
        """Return y for a value of the half angle."""
        return self.y + (angle - self.angle) / self.angle.diff(self.y)


class Motion(NamedTuple):
    """A pendulum with its half angle, the sine of that, and its derivative at the time 0."""

    pendulum: Pendulum
    angle: Element
    sine: Element
    speed: Element

    def at(self, t: Element) -> Element | None:
        """Return the half angle at the time t, or None at an equilibrium."""
        (*_, rate, m), angle, sine, speed = self
        z, sign = sqrt(rate) * t, -1 if is_negative(speed) else 1
        if not speed:
            if m in (0, 1):
                return None
            return call("asin", sine * call("cn", z, m) / call("dn", z, m))
        if m == 1:
            return call("asin", call("tanh", sign * z + call("atanh", sine)))
        # The amplitude serves for swings too, so it is taken where a parameter leaves that open.
        if _is_symbolic(m) or is_negative(1 - m):
            top = sign * _root(rate * m) if sine else speed
            return call("am", top * t + _phase(angle, 1 / m), 1 / m)
        top = sign * _root(m) if sine else speed / sqrt(rate)
        phase = _phase(simplified(call("asin", sine / top)), m)
        return call("asin", reduced(top * call("sn", z + phase, m)))


def pendulum(square: Element, y: Variable) -> Pendulum | None:
    """Return the pendulum for which y'^2 is the square, if there is one."""
    functions = moving(square, y)
    if square.mentions(y) or square.denominator.has(y) or waves_in(functions) != functions:
        return None
    waves = harmonics(square, y)
    mean, _ = waves.pop(0 * y, (0 * y, None))
    if len(waves) != 1:
        return None
    ((angle, (a, b)),) = waves.items()
    if (k := angle.diff(y)).has(y):
        return None
    if a and b:
        size, lowest = _root(a * a + b * b), simplified(call("atan", b / a)) + PI * is_negative(a)
    else:
        size = -(a + b) if is_negative(a + b) else a + b
        lowest = PI * is_negative(a) if a else PI * b / (2 * size)
    return Pendulum(y, (angle - lowest) / 2, k * k * size / 2, reduced((mean + size) / (2 * size)))


def _root(f: Element) -> Element:
    root = sqrt(f)
    return -root if is_negative(root) else root


def _phase(angle: Element, m: Element) -> Element:
    return call("ellipf", angle, m) if angle else angle


def _is_symbolic(f: Element) -> bool:
    return bool(free_names(expanded(f)))


def _number(f: Element) -> balls.Ball:
    return balls.Point()(expanded(f))
