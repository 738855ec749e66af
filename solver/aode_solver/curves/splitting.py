"""An absolute factor of a curve that splits, over the least field that holds one.

The absolute factor through a simple point is defined over the field of that point, and its
coefficients generate the least field (Trager; Dvornicich and Traverso).
"""

from collections.abc import Iterator
from itertools import islice

from aode_solver.algebra.extensions import adjoin
from aode_solver.algebra.factoring import factor, norm
from aode_solver.algebra.field import ROOT, Element, Variable, polynomial_from
from aode_solver.algebra.polynomials import primitive, squarefree_factors
from aode_solver.curves.curve import Curve
from aode_solver.curves.model import regular_values, small_integers

_SLICES_TO_TRY = 3


def absolute_factor(curve: Curve, count: int) -> Element:
    """One of `count` absolute factors. Its new generator is constant whenever that is possible."""
    f, x, y, z = curve.polynomial, curve.x, curve.y, curve.z
    degree = f.degree(z) // count
    over_k_x = _least_slice(f, y, z)
    part = _factor_through(f, _least_slice(over_k_x, x, z), curve, degree)
    if part is not None:
        return _over_least_field(part, curve, count, (z, y, x))
    if not f.has(y):
        return primitive(z - adjoin(f, z), z)
    part = _factor_through(f, over_k_x, curve, degree)
    if part is None:
        raise ArithmeticError("the curve does not split as its fibre does")
    return _over_least_field(part, curve, count, (z, y))


def _least_slice(f: Element, v: Variable, z: Variable) -> Element:
    """An irreducible factor of low degree of f at some value of v."""
    values = islice(regular_values(f, v, z), _SLICES_TO_TRY)
    parts = (factor(f.subs({v: value}), z)[0][0] for value in values)
    return min(parts, key=lambda part: (part.degree(z), part.size))


def _factor_through(f: Element, point: Element, curve: Curve, degree: int) -> Element | None:
    field = adjoin(point, curve.z).field
    part = factor(field(f), curve.z)[0][0]
    return part if part.degree(curve.z) == degree else None


def _over_least_field(
    part: Element, curve: Curve, count: int, variables: tuple[Variable, ...]
) -> Element:
    root = part.field.generator(part.field.tower[-1])
    if len(root.minimal_coefficients) - 1 == count:
        return part
    for candidate in _field_elements(part, variables):
        ((minimal, _),) = squarefree_factors(norm(ROOT - candidate, root), ROOT)
        if minimal.degree(ROOT) == count:
            break
    base = curve.polynomial.field(ROOT).field
    field = adjoin(base.polynomial(base.lift(minimal.num)), ROOT).field
    return factor(field(curve.polynomial), curve.z)[0][0]


def _field_elements(part: Element, variables: tuple[Variable, ...]) -> Iterator[Element]:
    """The monic factor's coefficients, then combinations, of which almost all are primitive."""
    *lower, lead = part.terms(*variables).values()
    coefficients = sorted((c / lead for c in lower), key=lambda c: c.size)
    yield from coefficients
    yield from (polynomial_from(coefficients, part.field(k)) for k in small_integers())
