"""A `solution` clause that is put together from pieces, as the solver's own answers may be."""

from dataclasses import replace

from aode_solver.algebra import balls
from aode_solver.checking.gate import admit, followed
from aode_solver.checking.intervals.endings import Cause
from aode_solver.checking.sides import corners_in
from aode_solver.checking.vanishing import Outcome, State
from aode_solver.equation import Equation
from aode_solver.report import Family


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
        for leg in extent.legs:
            if leg.ending.cause is Cause.UNKNOWN or not leg.stretches:
                return None
            (_, last), place = leg.stretches[-1], leg.ending.place
            if place and any(last.tends_to_zero(s.arguments[0], place.value, 1) for s in steps):
                return None
    return Outcome(State.HOLDS, solution.verified, None, solution.nonnegative)
