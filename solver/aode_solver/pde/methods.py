"""The methods for a partial equation, in the order that they are tried."""

from collections.abc import Callable, Iterator
from enum import Enum, auto

from aode_solver.notation import text
from aode_solver.ode.higher.methods import DEAD_ENDS
from aode_solver.pde.characteristics import characteristics, given_characteristics
from aode_solver.pde.charpit import charpit
from aode_solver.pde.exponential import exponential
from aode_solver.pde.fewer_variables import fewer_variables
from aode_solver.pde.lagrange import lagrange
from aode_solver.pde.one_variable import one_variable
from aode_solver.pde.partial import Answer, Method, Pde
from aode_solver.pde.planes import planes
from aode_solver.pde.rescaling import rescaling
from aode_solver.pde.separation import separation
from aode_solver.pde.transformation import transformation
from aode_solver.pde.travelling_wave import solitary_wave, travelling_wave
from aode_solver.pde.wave_fronts import wave_fronts
from aode_solver.report import Finding


class Use(Enum):
    # Each of its answers is kept.
    ALWAYS = auto()
    # Until there is a complete solution without an integral.
    UNTIL_COMPLETE = auto()
    # Each of its answers, unless there was such a solution before.
    UNLESS_COMPLETE = auto()


METHODS: tuple[tuple[Method, Use], ...] = (
    (transformation, Use.ALWAYS),
    (one_variable, Use.UNTIL_COMPLETE),
    (given_characteristics, Use.UNTIL_COMPLETE),
    (wave_fronts, Use.UNTIL_COMPLETE),
    (characteristics, Use.UNTIL_COMPLETE),
    (planes, Use.ALWAYS),
    (exponential, Use.ALWAYS),
    (travelling_wave, Use.ALWAYS),
    (solitary_wave, Use.UNLESS_COMPLETE),
    (lagrange, Use.UNTIL_COMPLETE),
    (separation, Use.UNTIL_COMPLETE),
    (rescaling, Use.UNTIL_COMPLETE),
    (charpit, Use.UNTIL_COMPLETE),
    (fewer_variables, Use.UNTIL_COMPLETE),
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
            if result.count(pde.constants) >= len(pde.variables) and "integral" not in text(
                result.term
            ):
                complete.append(result)
