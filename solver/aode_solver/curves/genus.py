"""Absolute irreducibility and genus over K = k(x).

Beyond degree 2 both are read off one fibre modulo a prime. If that fibre is absolutely
irreducible then so is the curve, and the curve's genus is at least the fibre's. Genus 0 is then
proved by a parametrization, and a positive genus by `exact_genus`.
"""

from dataclasses import dataclass
from itertools import count

from aode_solver.algebra.extensions import square_root
from aode_solver.algebra.field import Element
from aode_solver.algebra.modular import Residues, first_residues, nmod_poly
from aode_solver.algebra.polynomials import discriminant, primitive, squarefree_factors
from aode_solver.algebra.univariate import PrimeRing
from aode_solver.curves import newton
from aode_solver.curves.closure import integral_closure
from aode_solver.curves.curve import Curve
from aode_solver.curves.model import regular_model
from aode_solver.curves.quadratic import double_cover
from aode_solver.curves.splitting import absolute_factor


@dataclass(frozen=True)
class Shape:
    absolute_factors: int = 1
    # One of several absolute factors.
    factor: Element | None = None
    # For one absolute factor: the genus, or with `exact` false a lower bound that is nearly sure.
    genus: int | None = None
    exact: bool = True


def shape(curve: Curve) -> Shape:
    curve = curve.lower_projection()
    f, n = curve.polynomial, curve.polynomial.degree(curve.z)
    if n == 1:
        return Shape(genus=0)
    if n == 2:
        return _quadratic_shape(curve)
    if not f.has(curve.y):
        return Shape(n, absolute_factor(curve, n))
    closure = integral_closure(regular_model(curve), PrimeRing(first_residues(f.field)))
    if closure.absolute_factors > 1:
        part = absolute_factor(curve, closure.absolute_factors)
        return Shape(closure.absolute_factors, part)
    bound = newton.interior_points(newton.polygon(curve))
    return Shape(genus=closure.genus, exact=closure.genus == bound)


def _quadratic_shape(curve: Curve) -> Shape:
    cover = double_cover(curve)
    if branch_points := cover.radicand.degree(curve.y):
        return Shape(genus=(branch_points - 1) // 2)
    part = curve.z - cover.centre - cover.scale * square_root(cover.radicand)
    return Shape(2, primitive(part, curve.z, curve.y))


def exact_genus(curve: Curve) -> int:
    """The genus of a fibre on which no roots of the discriminant meet.

    Such a fibre is a tame cover with the same ramification as the curve (Abhyankar's lemma).
    """
    model = regular_model(curve.lower_projection())
    f = model.polynomial
    parts = squarefree_factors(discriminant(f, model.w), model.u)
    expected = sorted(m for part, m in parts for _ in range(part.degree(model.u)))
    closures = (integral_closure(model, PrimeRing(Residues(f.field, seed))) for seed in count())
    return next(c.genus for c in closures if _multiplicities(c.discriminant) == expected)


def _multiplicities(f: nmod_poly) -> list[int]:
    return sorted(m for part, m in f.factor_squarefree()[1] for _ in range(part.degree()))
