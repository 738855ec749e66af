"""Marking the particular solutions that a general solution holds already."""

from collections.abc import Iterator

from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Point
from aode_solver.report import MEMBER, Family, Role
from aode_solver.search import Replacement, Result, Task
from aode_terms.terms import Symbol, substituted, subtract


def members_stage(task: Task) -> Iterator[Result]:
    families = [s for s in task.general() if not s.parametric and len(s.constants) == 1]
    x, y = task.equation.variables[0].name, task.equation.unknown.name
    for solution in task.report.solutions:
        is_plain = solution.role is Role.PARTICULAR and not (solution.fitted or solution.notes)
        if is_plain and any(_is_member(solution, family, x, y) for family in families):
            yield Replacement((solution.annotated(notes=(MEMBER,)),), (solution,))


def _is_member(solution: Family, family: Family, x: str, y: str) -> bool:
    """Return whether the constant that makes them meet at one point does so at another."""
    if solution.explicit is None or solution.constants:
        return False
    relation = family.implicit or subtract(family.explicit or 0, Symbol(y))
    gap, (c,) = substituted(relation, {y: solution.explicit}), family.constants
    with balls.precision():
        first = Point()
        second = first.moved({x: first(Symbol(x)) * 9 / 8})
        values = first.roots(gap, Symbol(c)) or [balls.ball(0)]
        return any(
            all(balls.is_zero(p.moved({c: v})(gap)) for p in (first, second)) for v in values
        )
