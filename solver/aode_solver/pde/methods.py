"""The methods for a partial equation, in the order that they are tried."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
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
    UNTIL_CLOSED = auto()
    # Until there is any complete solution.
    UNTIL_COMPLETE = auto()

    def is_wanted(self, complete: Sequence[Answer]) -> bool:
        if self is Use.UNTIL_CLOSED:
            return all(answer.has_integral for answer in complete)
        return self is Use.ALWAYS or not complete


METHODS: tuple[tuple[Method, Use], ...] = (
    (clairaut, Use.ALWAYS),
    (transformation, Use.ALWAYS),
    (idle_variables, Use.ALWAYS),
    (given_characteristics, Use.UNTIL_CLOSED),
    (wave_fronts, Use.UNTIL_CLOSED),
    (characteristics, Use.UNTIL_CLOSED),
    (plane_wave, Use.ALWAYS),
    (exponential, Use.ALWAYS),
    (travelling_wave, Use.ALWAYS),
    (lagrange, Use.UNTIL_CLOSED),
    (separation, Use.UNTIL_CLOSED),
    (rescaled_variable, Use.UNTIL_CLOSED),
    (rescaled_unknown, Use.UNTIL_CLOSED),
    (charpit, Use.UNTIL_COMPLETE),
    (fewer_variables, Use.UNTIL_CLOSED),
    (polynomial, Use.UNTIL_COMPLETE),
)


def results(pde: Pde, complete: Sequence[Answer]) -> Iterator[Answer | Finding]:
    """The caller adds each answer that it finds to be complete to `complete`."""
    for method, use in METHODS:
        if pde.search.seconds_left <= 0:
            pde.search.fail("the time ran out before every method was tried")
            return
        with suppress(*DEAD_ENDS):
            found = method(pde)
            while use.is_wanted(complete) and (result := next(found, None)):
                yield result


def solve(pde: Pde) -> Iterator[Answer]:
    """The answers for an equation that another was reduced to. They are verified for that one."""
    complete: list[Answer] = []
    for result in results(pde, complete):
        if isinstance(result, Answer):
            yield result
            if result.count(pde.constants) >= len(pde.variables):
                complete.append(result)
