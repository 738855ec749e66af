"""Does a solution meet initial conditions? Decided in ball arithmetic."""

from collections.abc import Sequence

from aode_solver.algebra import balls
from aode_solver.algebra.balls import Point
from aode_solver.checking.locus import Jet
from aode_solver.notation import text
from aode_solver.problem import InitialCondition, Unknown
from aode_solver.report import Solution
from aode_solver.terms import Call, subterms

# Symbolic initial values and constants that stay free get positive values.
POSITIVE_SEEDS = (0, 1, 2, 3)


def meets(
    unknown: Unknown,
    solution: Solution,
    conditions: Sequence[InitialCondition],
    seeds: Sequence[int] = POSITIVE_SEEDS,
    integrals_vanish: bool = False,
) -> bool:
    """For an explicit solution, or an implicit one whose value is given at each point."""
    jet, (x,) = Jet(unknown, solution), unknown.variables
    heights = {c.point: c.value for c in conditions if c.order == 0}
    parts = subterms(solution.implicit or solution.explicit or 0) if integrals_vanish else ()
    integrals = (text(t) for t in parts if isinstance(t, Call) and t.function == "integral")
    starts = dict.fromkeys(integrals, Point()(0))

    def holds(condition: InitialCondition, start: Point) -> bool:
        point = start.moved({x: start(condition.point)})
        point = point.moved(starts)
        if solution.implicit is not None:
            if condition.point not in heights:
                return False
            point = point.moved({unknown.name: start(heights[condition.point])})
            if not balls.is_zero(point(solution.implicit)):
                return False
        wanted = start(condition.value)
        return balls.is_zero(point(jet.derivative(*[x] * condition.order)) - wanted, abs(wanted))

    with balls.precision():
        return all(holds(c, Point(seed)) for seed in seeds for c in conditions)
