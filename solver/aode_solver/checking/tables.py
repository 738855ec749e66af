"""Checking a numerical solution by its residual."""

from aode_solver.algebra import balls
from aode_solver.algebra.balls import Point
from aode_solver.equation import Equation
from aode_solver.report import Table

_TOLERANCE = 1e-4


def has_small_residual(equation: Equation, table: Table) -> bool:
    """Return whether each row nearly solves the equation, beside the size of its terms."""
    unknown, names = equation.problem.unknown, list(table.coordinates)
    names += [f"{name}'" for name in names] or map(unknown.derivative, range(equation.order + 1))
    names[:0] = unknown.variables
    with balls.precision():
        points = [
            Point(0, dict(zip(names, map(balls.ball, row), strict=True))) for row in table.rows
        ]
        residuals = [abs(point(f)) for point in points for f in equation.problem.expressions]
        scale = max(point.largest() for point in points)
        return all(residual < _TOLERANCE * scale for residual in residuals)
