"""Solve for a coordinate that occurs linearly."""

from aode_solver.algebra.triangular_sets import Point
from aode_solver.hypersurfaces.surface import Surface


def linear_variable(surface: Surface) -> Point | None:
    for v in surface.coordinates:
        if surface.polynomial.degree(v) == 1:
            free = surface.free(v)
            constant, lead = surface.polynomial.subs(free).coefficients(v)
            return {v: -constant / lead, **free}
    return None
