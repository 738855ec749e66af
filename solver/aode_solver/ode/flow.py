"""A strong rational general solution from one fibre, at a cost that follows its size.

Parametrize the curve over Q at x = x0, and let each of n + 1 of its points flow by the equation as
a power series. If the general solution is P(x, c)/Q(x, c), Padé approximation turns each series
into one member, and P and Q follow by interpolation in c. Failure proves nothing.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from aode_solver.algebra.factoring import factor
from aode_solver.algebra.field import Element, polynomial_from, product, total
from aode_solver.algebra.linear import cleared
from aode_solver.algebra.modular import Residues, nmod_poly
from aode_solver.algebra.moebius import shortened_groups
from aode_solver.algebra.series import fractions_of, pade, rational_series, solution_series
from aode_solver.curves.curve import Curve, Parametrization, Ratio
from aode_solver.curves.genus import shape
from aode_solver.curves.model import small_integers
from aode_solver.curves.parametrize import parametrize

_FIBRES_TO_TRY = 6
_POINTS_TO_TRY = 40


def flowed_parametrization(curve: Curve) -> Parametrization | None:
    """A verified parametrization (y, y_x), for a genus 0 equation over Q."""
    f, x, t = curve.polynomial, curve.x, curve.t
    if f.field.tower or set(f.generators()) - {x, curve.y, curve.z}:
        return None
    if (degree := _degree_of_solutions(curve)) is None:
        return None
    for x0 in islice(small_integers(), _FIBRES_TO_TRY):
        fibre = Curve(f.subs({x: x0}), x, curve.y, curve.z, t)
        if not _is_like(fibre, curve):
            continue
        start = parametrize(fibre)
        if start.field.tower:
            return None
        moved = Curve(f.subs({x: x + x0}), x, curve.y, curve.z, t)
        if (family := _family(moved, start, degree)) is None:
            continue
        ((num, den),) = shortened_groups([[p.subs({x: x - x0}) for p in family]], t, x)
        slope = Ratio.of((num / den).diff(x))
        found = Parametrization(Ratio(num, den), slope, "let one fibre flow by the equation")
        if found.is_proper_for(curve):
            return found
    return None


def _is_like(fibre: Curve, curve: Curve) -> bool:
    f, coordinates = fibre.polynomial, (curve.y, curve.z)
    if any(f.degree(v) != curve.polynomial.degree(v) for v in coordinates):
        return False
    return [m for _, m in factor(f, *coordinates)] == [1] and shape(fibre).genus == 0


def _degree_of_solutions(curve: Curve) -> int | None:
    """That of a solution through a random point modulo a prime, if it looks rational."""
    f, x, y, z = curve.polynomial, curve.x, curve.y, curve.z
    residues = Residues(f.field)
    while not (slopes := residues.univariate(f, z).roots()):
        residues.redraw()
    p = residues.prime
    shift = nmod_poly([int(residues.value(x)), 1], p)
    table = [
        [residues.univariate(c, x).compose(shift) for c in row.coefficients(y)] or [shift * 0]
        for row in f.coefficients(z)
    ]
    precision = 2 * f.degree(x) + 2 * f.degree(z) + 6
    start = nmod_poly([int(residues.value(y)), int(slopes[0][0])], p)
    num, den = pade(solution_series(table, start, precision), precision)
    return int(num.degree() + den.degree()) if num.degree() + den.degree() < precision - 2 else None


def _family(curve: Curve, start: Parametrization, degree: int) -> list[Element] | None:
    """P and Q, scaled so that at x = 0 they are those of the fibre."""
    n, t = curve.polynomial.degree(curve.z), curve.t
    members = dict(islice(_members(curve, start, degree), n + 1))
    if len(members) <= n:
        return None
    lagrange = {k: product((t - j) / (k - j) for j in members if j != k) for k in members}
    return cleared([total(lagrange[k] * members[k][i] for k in members) for i in range(2)])


def _members(curve: Curve, start: Parametrization, degree: int) -> Iterator[tuple[int, Ratio]]:
    f, x, y, z, t = curve.polynomial, curve.x, curve.y, curve.z, curve.t
    table = [
        [rational_series(_numbers(c.coefficients(x))) for c in row.coefficients(y) or [row]]
        for row in f.coefficients(z)
    ]
    separant = f.diff(z).subs({x: 0})
    for k in islice(small_integers(), _POINTS_TO_TRY):
        p, q, r, s = (part.subs({t: k}) for part in (*start.y_ratio, *start.z_ratio))
        if not (q and s and separant.subs({y: p / q, z: r / s})):
            continue
        series = solution_series(table, rational_series(_numbers([p / q, r / s])), degree + 3)
        num, den = (polynomial_from(fractions_of(g), x) for g in pade(series, degree + 3))
        # A lower degree means that a factor has cancelled, which loses the scale.
        if num.degree(x) + den.degree(x) == degree and (lead := den.coefficient(x, 0)):
            yield k, Ratio(num * q / lead, den * q / lead)


def _numbers(values: list[Element]) -> list[Fraction]:
    return [value.as_fraction() or Fraction(0) for value in values]
