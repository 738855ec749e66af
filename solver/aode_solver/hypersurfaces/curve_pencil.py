"""Parametrize a plane curve whose coefficients are functions of the other coordinates.

This covers every curve of genus 0, and the surfaces that are pencils of them, such as tubular ones.
"""

from itertools import combinations

from aode_solver.algebra.field import Variable, variable
from aode_solver.algebra.triangular_sets import Point
from aode_solver.curves.conics import VaryingConic
from aode_solver.curves.curve import Curve
from aode_solver.curves.genus import shape
from aode_solver.curves.parametrize import parametrize
from aode_solver.hypersurfaces.surface import Surface

_MOST_TERMS = 30
# Of the product of the curve's degrees in its two coordinates.
_LARGEST_BIDEGREE = 16
_MOST_COORDINATES = 4


def curve_pencil(surface: Surface) -> Point | None:
    f, coordinates = surface.polynomial, surface.coordinates
    if f.size > _MOST_TERMS or len(coordinates) > _MOST_COORDINATES:
        return None
    for z, y in sorted(combinations(coordinates, 2), key=lambda p: f.degree(p[0]) * f.degree(p[1])):
        if f.degree(y) * f.degree(z) <= _LARGEST_BIDEGREE and (found := _pencil(surface, y, z)):
            return found
    return None


def _pencil(surface: Surface, y: Variable, z: Variable) -> Point | None:
    free = surface.free(y, z)
    base = surface.parameters[: len(free)]
    x = base[0] if base else variable("_base")
    curve = Curve(surface.polynomial.subs(free), x, y, z, surface.parameters[-1])
    if shape(curve).genus != 0:
        return None
    try:
        found = parametrize(curve, 2 * curve.polynomial.field.degree)
    except VaryingConic:
        return None
    # A constant of the curve may be an algebraic function of the further coordinates.
    if any(g.varies_with(*base) for f in (found.y, found.z) for g in f.generators()):
        return None
    return {y: found.y, z: found.z, **free}
