"""From a problem to its reports."""

from collections.abc import Iterator
from importlib import import_module

from aode_solver.equation import polynomial_equation
from aode_solver.ode import pipeline
from aode_solver.problem import Options, Problem
from aode_solver.report import Kind, Report

_SOLVERS = {
    Kind.FIRST_ORDER: "aode_solver.ode.pipeline",
    Kind.HIGHER_ORDER: "aode_solver.ode.higher",
    Kind.PARTIAL: "aode_solver.pde",
}


def reports(problem: Problem, options: Options) -> Iterator[Report]:
    """Each report holds all that is known so far, so a time limit loses only the running stage.

    Raises EquationError if the problem is no algebraic differential equation.
    """
    equation = polynomial_equation(problem)
    yield from import_module(_SOLVERS[equation.kind]).reports(equation, options)


def preload() -> None:
    """Import every stage now, so that no equation pays for it."""
    for stage in pipeline.STAGES:
        stage.load()
    for module in (*_SOLVERS.values(), "aode_solver.checking"):
        import_module(module)
