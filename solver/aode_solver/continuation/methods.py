"""The method that follows the fitted answers of any ordinary equation or system."""

from aode_solver.problem import Find
from aode_solver.search import Method, later

INTERVALS = Method(
    "the interval of the solution",
    later("continuation.answers:whole_answers"),
    lambda task: bool(task.equation.problem.initial) and not task.is_reduced,
    Find.STRONG,
    None,
)
