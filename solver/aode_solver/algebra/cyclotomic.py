"""Cosines of rational multiples of pi, as algebraic numbers."""

from collections.abc import Mapping

from flint import fmpz_poly

from aode_solver.algebra.field import ROOT, Element, Variable, polynomial_from
from aode_solver.algebra.polynomials import remainder


def cosine_polynomial(n: int, v: Variable) -> Element:
    """Return the minimal polynomial of 2*cos(2*pi/n)."""
    return polynomial_from(map(int, fmpz_poly.cos_minpoly(n).coeffs()), v)


def vanishes_at_cosines(f: Element, multiples: Mapping[Variable, int], n: int) -> bool:
    """Return whether f is 0 where each variable is cos(2*pi*k/n) for its multiple k."""
    modulus = cosine_polynomial(n, ROOT)
    # Twice the cosine of each multiple follows from Chebyshev's recurrence.
    doubles = [2 * ROOT**0, ROOT]
    while len(doubles) <= max(k % n for k in multiples.values()):
        doubles.append(remainder(ROOT * doubles[-1] - doubles[-2], modulus, ROOT))
    value = f.numerator_at({v: doubles[k % n] / 2 for v, k in multiples.items()})
    return not remainder(value, modulus, ROOT)
