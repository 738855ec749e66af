"""The way from a method to the gate."""

from collections.abc import Iterable

from aode_solver.checking import gate
from aode_solver.equation import Equation
from aode_solver.presentation.book import presented
from aode_solver.report import Family, Solution


def admit(equation: Equation, family: Family) -> Solution | None:
    """Return the proposal as a book would print it, if the gate verifies that."""
    return gate.admit(equation, presented(family, equation.problem.unknown))


def admit_best(equation: Equation, forms: Iterable[Family]) -> Solution | None:
    """Return the first form of one answer that holds everywhere, or else the least restricted."""
    found: list[Solution] = []
    for solution in filter(None, (admit(equation, form) for form in forms)):
        if found and solution.role is not found[0].role:
            break
        if not solution.nonnegative:
            return solution
        found.append(solution)
    return min(found, key=lambda solution: len(solution.nonnegative), default=None)
