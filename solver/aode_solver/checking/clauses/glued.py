"""A `solution` clause that is put together from pieces, as the solver's own answers may be."""

from dataclasses import replace

from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.ranges import INFINITY
from aode_solver.checking.gate import admit, followed
from aode_solver.checking.intervals.endings import Cause, Leg
from aode_solver.checking.sides import corners_in
from aode_solver.checking.vanishing import Outcome, State
from aode_solver.equation import Equation
from aode_solver.report import Family
from aode_solver.zeros.scanning import beside, first_zero
from aode_terms.terms import Term

_INSIDE = 2.0**-50


def along_its_pieces(equation: Equation, family: Family) -> Outcome | None:
    """Return the outcome if it meets the conditions, and is their solution across all its steps.

    Each piece need hold only between its own steps, which a check of the whole cannot allow for.
    """
    steps = corners_in(*family.formulas, functions=("heaviside",))
    is_plain = not (family.constants or family.parametric or family.implicit is not None)
    if not (steps and is_plain and equation.problem.initial and len(equation.variables) == 1):
        return None
    if (near := admit(equation, replace(family, fitted=True, by_cases=True))) is None:
        return None
    solution, extent = followed(equation, near)
    with balls.precision():
        for leg, side in zip(extent.legs, (-1, 1), strict=True):
            if leg.ending.cause is Cause.UNKNOWN or not leg.stretches:
                return None
            if any(_switches_outside(leg, step.arguments[0], side) for step in steps):
                return None
    return Outcome(State.HOLDS, solution.verified, None, solution.nonnegative)


def _switches_outside(leg: Leg, argument: Term, side: int) -> bool:
    """Return whether a step may begin a piece at the end of the way or beyond, unchecked."""
    if (place := leg.ending.place) is None:
        return False
    (_, last), start = leg.stretches[-1], beside(place.value, -side, _INSIDE)
    scan = first_zero(argument, last.x, last.exact, start, side * INFINITY)
    return scan.zero is not None or not scan.is_complete
