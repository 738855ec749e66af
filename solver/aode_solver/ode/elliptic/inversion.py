"""The solutions of y'^2 = R(y) as functions of x, where a quadrature gives x as one of y."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from aode_solver.algebra.field import Element, Variable
from aode_solver.algebra.numeric import balls
from aode_solver.algebra.score import cheapest
from aode_solver.formulas.isolation import isolate
from aode_solver.formulas.jets import jet_of
from aode_solver.functions import WHOLE, call, meaning, normal, reduced, substitute
from aode_solver.functions.generators import every_generator
from aode_solver.initial.angles import continuous, on_branch
from aode_solver.ode.elliptic.pendulum import Pendulum, pendulum
from aode_solver.ode.elliptic.quartics import Quartic
from aode_solver.ode.elliptic.unknowns import NewUnknown, new_unknown
from aode_solver.presentation.writing import written
from aode_solver.report import Step
from aode_terms.terms import Relation

ELLIPTIC = "elliptic functions"
_FUNCTIONS = ("am", "sn", "cn", "dn", "wp", "wpprime")


def has_elliptic_function(*values: Element) -> bool:
    return any(meaning(g).function in _FUNCTIONS for g in every_generator(*values))


class Inversion(NamedTuple):
    y: Element
    is_elliptic: bool
    steps: tuple[Step, ...]


class Separated(NamedTuple):
    """The equation y'^2 = square(y) for a function of x, and the name for a new unknown."""

    square: Element
    y: Variable
    x: Variable
    w: Variable

    def inverted(self, c: Variable, energies: Sequence[Variable] = ()) -> Inversion | None:
        """Return the solutions with the phase c. One of the `energies` may get a new meaning."""
        if (new := new_unknown(self.square, self.y, self.w)) is None:
            return None
        quartic, steps = new.quartic, self._steps(new, new.quartic)
        for energy in energies:
            if (value := quartic.energy(energy)) is not None:
                quartic = Quartic(substitute(quartic.square, {energy: value}), self.w)
                # The constants are numbered later, so the sentence must not name one.
                sentence = "Choose the constant in this equation anew."
                steps += (Step(sentence, (self._equation(new, quartic),)),)
                break
        if (w := quartic.general(self.x, c, *energies)) is None:
            return None
        return Inversion(
            new.inverse(w), quartic.is_elliptic, (*steps, self._solved(new, quartic, w))
        )

    def through(
        self, x: Element, y: Element, level: tuple[Variable, Element] | None = None
    ) -> Iterator[list[Inversion]]:
        """Yield groups of candidates for the elliptic solutions through a point, the best first.

        `level` is a constant of the equation, with the slope at the point that fixes it.
        """
        if (swinging := pendulum(self.square, self.y)) is not None:
            yield list(self._swings(swinging, self.x - x, y, level and level[1]))
            return
        if (new := new_unknown(self.square, self.y, self.w)) is None:
            return
        quartic, start = new.quartic, substitute(new.value, {self.y: y}, WHOLE)
        start = cheapest(start, normal(start))
        if level is not None:
            speed = substitute(new.metric, {self.w: start}) * level[1] ** 2
            if (energy := isolate(quartic.at(start) - speed, level[0], radicals=False)) is None:
                return
            quartic = Quartic(substitute(quartic.square, {level[0]: energy}), self.w)
        steps = self._steps(new, quartic)
        for group in quartic.through(self.x - x, start) if quartic.is_elliptic else ():
            values = (on_branch(new.inverse(w), self.x, x, y) for w in group)
            yield [
                Inversion(continuous(f, self.x, x), True, (*steps, self._solved(new, quartic, w)))
                for f, w in zip(values, group, strict=True)
            ]

    def _swings(
        self, swinging: Pendulum, t: Element, y: Element, slope: Element | None
    ) -> Iterator[Inversion]:
        """Yield the motion from the height y, in both directions if no slope is given."""
        with balls.precision():
            motion = swinging.through(y, slope)
            angles = [motion.at(s) for s in ((t, -t) if slope is None else (t,))]
        (_, angle, rate, energy), (w, speed) = motion.pendulum, jet_of(self.w, 1)
        change = Relation(w.term, written(angle, self.y))
        square = Relation(written(speed**2), written(rate * (energy - call("sin", w) ** 2), w))
        first = Step("Take half the angle from the lowest point of a pendulum.", (change, square))
        for found in filter(None, angles):
            solved = Relation(w.term, written(found, self.x))
            last = Step("Its solution with the initial values is this.", (solved,))
            yield Inversion(motion.pendulum.height(found), energy != 1, (first, last))

    def _unknown(self, new: NewUnknown) -> Variable:
        return self.y if new.value == self.y else self.w

    def _equation(self, new: NewUnknown, quartic: Quartic) -> Relation:
        v, slope = jet_of(self._unknown(new), 1)
        return Relation(written(slope**2), written(quartic.square.subs({self.w: v}), v))

    def _steps(self, new: NewUnknown, quartic: Quartic) -> tuple[Step, ...]:
        equation = self._equation(new, quartic)
        if new.value == self.y:
            return (Step("The square of the derivative is a polynomial.", (equation,)),)
        change = Relation(self.w.term, written(new.value, self.y))
        return (Step("A new unknown makes the square a polynomial.", (change, equation)),)

    def _solved(self, new: NewUnknown, quartic: Quartic, w: Element) -> Step:
        kind = "an elliptic" if quartic.is_elliptic else "an elementary"
        formula = Relation(self._unknown(new).term, written(reduced(w), self.x))
        return Step(f"This is the equation of {kind} function.", (formula,))
