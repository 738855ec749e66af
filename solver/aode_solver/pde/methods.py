"""The methods for a partial equation, in the order that they are tried."""

from collections.abc import Callable, Iterator
from enum import Enum, auto

from aode_solver.ode.higher.methods import DEAD_ENDS
from aode_solver.pde.characteristics import characteristics, given_characteristics
from aode_solver.pde.charpit import charpit
from aode_solver.pde.exponential import exponential
from aode_solver.pde.fewer_variables import fewer_variables
from aode_solver.pde.idle_variables import idle_variables
from aode_solver.pde.lagrange import lagrange
from aode_solver.pde.partial import Answer, Method, Pde
from aode_solver.pde.planes import clairaut, plane_wave
from aode_solver.pde.polynomial import polynomial
from aode_solver.pde.rescaling import rescaled_unknown, rescaled_variable
from aode_solver.pde.separation import separation
from aode_solver.pde.transformation import transformation
from aode_solver.pde.travelling_wave import travelling_wave
from aode_solver.pde.wave_fronts import wave_fronts
from aode_solver.report import Finding


class Use(Enum):
    ALWAYS = auto()
    # Until there is a complete solution without an integral.
    UNTIL_COMPLETE = auto()


METHODS: tuple[tuple[Method, Use], ...] = (
    (clairaut, Use.ALWAYS),
    (transformation, Use.ALWAYS),
    (idle_variables, Use.ALWAYS),
    (given_characteristics, Use.UNTIL_COMPLETE),
    (wave_fronts, Use.UNTIL_COMPLETE),
    (characteristics, Use.UNTIL_COMPLETE),
    (plane_wave, Use.ALWAYS),
    (exponential, Use.ALWAYS),
    (travelling_wave, Use.ALWAYS),
    (lagrange, Use.UNTIL_COMPLETE),
    (separation, Use.UNTIL_COMPLETE),
    (rescaled_variable, Use.UNTIL_COMPLETE),
    (rescaled_unknown, Use.UNTIL_COMPLETE),
    (charpit, Use.UNTIL_COMPLETE),
    (fewer_variables, Use.UNTIL_COMPLETE),
    (polynomial, Use.UNTIL_COMPLETE),
)


def results(pde: Pde, is_complete: Callable[[], bool]) -> Iterator[Answer | Finding]:
    """`is_complete` tells whether the caller has a complete solution in closed form by now."""
    for method, use in METHODS:
        if pde.search.seconds_left <= 0:
            pde.search.fail("the time ran out before every method was tried")
            return
        if use is not Use.ALWAYS and is_complete():
            continue
        try:
            for result in method(pde):
                yield result
                if use is Use.UNTIL_COMPLETE and is_complete():
                    break
        except DEAD_ENDS:
            continue


def solve(pde: Pde) -> Iterator[Answer]:
    """The answers for an equation that another was reduced to. They are verified for that one."""
    complete: list[Answer] = []
    for result in results(pde, lambda: bool(complete)):
        if isinstance(result, Answer):
            yield result
            if result.count(pde.constants) >= len(pde.variables) and not result.has_integral:
                complete.append(result)
