"""An equation with steps or impulses in the unknown has a general solution on each side of them."""

from collections.abc import Iterator
from dataclasses import replace

from aode_solver.algebra.expressing import expanded
from aode_solver.checking.sides import STEPS, corners_in, on_side, possible_sides
from aode_solver.functions import literal
from aode_solver.problem import Problem
from aode_solver.report import Role, Step
from aode_solver.search import Method, Result, Task
from aode_terms.terms import Relation, Term, free_names

_MOST_STEPS = 3


def _arguments(problem: Problem) -> list[Term]:
    """Return the arguments of the steps and impulses that depend on the unknown."""
    steps = corners_in(problem.expression, functions=STEPS)
    orders = problem.unknown.orders
    found = (t.arguments[0] for t in steps if any(map(orders, free_names(t))))
    return list(dict.fromkeys(found))


def _on_each_side(task: Task) -> Iterator[Result]:
    """Yield the general solutions of each side's equation. The gate finds where they hold."""
    problem = replace(task.equation.problem, initial=(), parametrization=(), solutions=())
    sides = (on_side(problem.expression, side) for side in possible_sides(_arguments(problem)))
    for expression in dict.fromkeys(sides):
        plain = replace(problem, expression=expression, reserved=task.equation.taken)
        general = (s for s in task.solve(plain) if s.role is Role.GENERAL)
        if (found := next(general, None)) is not None:
            shown = Relation(expanded(literal(expression)))
            first = Step("On one side of the steps, the equation is simpler.", (shown,))
            steps = (first, *found.steps) if task.options.steps else ()
            yield replace(found.unsealed(), strong=False, component=0, notes=(), steps=steps)


def _applies(task: Task) -> bool:
    equation = task.equation
    is_plain = equation.is_algebraic or len(equation.differential_factors) != 1
    return not is_plain and 0 < len(_arguments(equation.problem)) <= _MOST_STEPS


BY_REGIONS = Method("a solution on each side of the steps", _on_each_side, _applies)
