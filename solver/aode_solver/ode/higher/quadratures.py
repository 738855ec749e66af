"""The last integration of a reduction, and first-order equations that need nothing more."""

from aode_solver.algebra.factoring import rational_factors
from aode_solver.algebra.field import Element, product
from aode_solver.integration import (
    NoClosedForm,
    antiderivative,
    depends,
    derivative,
    exp,
    has_integral,
    level_curves,
    moving,
    reduced,
)
from aode_solver.integration.functions import meaning
from aode_solver.ode.higher.family import (
    Curve,
    Family,
    Ode,
    curve_family,
    explicit_family,
    implicit_family,
)
from aode_solver.ode.higher.isolation import isolate
from aode_solver.ode.higher.substitution import evaluated


def integrate_over_x(ode: Ode, slopes: Curve) -> Family | None:
    """The solutions whose (x, y') runs along the curve."""
    t, x, slope = slopes
    y = antiderivative(slope * derivative(x, t), t) + ode.constants[0]
    return curve_family(ode, Curve(t, x, y))


def integrate_over_y(ode: Ode, slopes: Curve) -> Family | None:
    """The solutions whose (y, y') runs along the curve."""
    t, y, slope = slopes
    if not slope or not depends(y, t):
        return None
    x, c = antiderivative(derivative(y, t) / slope, t), ode.constants[0]
    if has_integral(x) and (other := _in_inner_function(ode, slopes)):
        family = integrate_over_y(ode, other)
        if family and family.is_closed:
            return family
    if t == ode.y:
        return level_family(ode, x - ode.x)
    if not has_integral(x) and (value := level_curves(x - ode.x, t, c, ode.x).explicit) is not None:
        try:
            return explicit_family(ode, evaluated(y, {t: value}))
        except NoClosedForm:
            pass
    return curve_family(ode, Curve(t, x + c, y))


def _in_inner_function(ode: Ode, curve: Curve) -> Curve | None:
    """The curve with a root or logarithm of t as the parameter, if that is under a radical."""
    t = curve.t
    radicands = (meaning(g.term).arguments[0] for g in moving(curve.y, t) if meaning(g.term).index)
    for g in (g for radicand in radicands for g in moving(radicand, t)):
        s = ode.name("t s r", t)
        if (value := isolate(g - s, t, radicals=False)) is not None and not has_integral(g):
            return Curve(s, *(evaluated(f, {t: value}) for f in curve[1:]))
    return None


def level_family(ode: Ode, integral: Element) -> Family:
    """The curves on which a function of x and y is constant."""
    c = ode.constants[0]
    if has_integral(integral):
        return implicit_family(ode, integral - c)
    curves = level_curves(integral, ode.y, c, ode.x)
    if curves.explicit is None:
        return implicit_family(ode, curves.implicit)
    return explicit_family(ode, curves.explicit)


def separable(ode: Ode, slope: Element) -> Family | None:
    """y' = f(x)*g(y)."""
    x, y = ode.x, ode.y
    if not depends(slope, y):
        return integrate_over_x(ode, Curve(x, x, slope))
    parts = [*rational_factors(slope), *((p, -m) for p, m in rational_factors(slope.denominator))]
    in_x = product(p**m for p, m in parts if depends(p, x))
    if depends(in_x, y):
        return None
    return level_family(ode, antiderivative(in_x / slope, y) - antiderivative(in_x, x))


def linear_first_order(ode: Ode, slope: Element) -> Family | None:
    """y' = a(x)*y + b(x)."""
    a = derivative(slope, ode.y)
    if depends(a, ode.y):
        return None
    h = exp(antiderivative(a, ode.x))
    rest = antiderivative(reduced(slope - a * ode.y) / h, ode.x)
    return explicit_family(ode, h * (rest + ode.constants[0]))
