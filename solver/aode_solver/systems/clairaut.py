"""Clairaut's systems, such as z = t*z' + f(z'), whose general solution is straight lines."""

from collections.abc import Iterator

from aode_solver.formulas.simplifying import simplified
from aode_solver.initial.solving import solve
from aode_solver.report import Family, Step
from aode_solver.search import Task
from aode_solver.system import primed
from aode_solver.systems.answers import family_of, system_in
from aode_terms.terms import Relation


def straight_lines(task: Task) -> Iterator[Family]:
    system = system_in(task)
    if set(system.orders) != {1}:
        return
    unknowns, (t,) = system.unknowns, system.variables
    constants = task.constants(len(unknowns))
    slopes = dict(zip(map(primed, unknowns), constants, strict=True))
    for point in solve([simplified(f, slopes) for f in system.numerators], unknowns):
        if len(point) == len(unknowns) and all(
            point[v].diff(t) == slopes[primed(v)] for v in point
        ):
            formulas = tuple(Relation(slope.term, c.term) for slope, c in slopes.items())
            step = Step("The system is of Clairaut's kind, so the slopes are constant.", formulas)
            values = (point[v] for v in unknowns)
            yield family_of(task, values, constants, "Clairaut's system", [step])
