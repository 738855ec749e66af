"""Families of Bessel functions in entire functions, where only the formula has a branch point.

J(n, z) is (z/2)^n*hyp0f1(n + 1, -z^2/4)/gamma(n + 1), and I(n, z) is the same with z^2/4 (DLMF
10.16.9, 10.39.9). For a fractional n, the orders n and -n give a basis. The constants of a family
absorb a change of basis, and one that keeps the Wronskian also keeps a variation of parameters.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from aode_solver.algebra.factoring import rational_factors
from aode_solver.algebra.field import RATIONALS, Element, Variable
from aode_solver.formulas.simplifying import simplified
from aode_solver.functions import constant_factor, meaning, reduced
from aode_solver.functions.closed_forms import is_unit
from aode_solver.functions.elementary import PI
from aode_solver.functions.generators import I, Meaning, applied, every_generator
from aode_solver.initial.limits import gamma

_FIRST_KIND = ("besselj", "besseli")
_KINDS = (*_FIRST_KIND, "bessely", "besselk")


class Entire(NamedTuple):
    values: list[Element]
    # The Bessel functions branch where this vanishes.
    base: Element


class _Basis(NamedTuple):
    """The Bessel functions of z whose orders differ from this one by integers."""

    order: Fraction
    z: Element
    # A constant multiple of z^order.
    front: Element

    def image(self, function: str, n: Fraction) -> Element | None:
        n = -n if function == "besselk" and (n - self.order) % 1 else n
        if (n - self.order) % 1:
            return None
        steps, sign = int(n - self.order), -1 if function in ("besselj", "bessely") else 1
        if function in _FIRST_KIND:
            return self.front * self._series(self.order, steps, sign)
        scale = (-PI if sign < 0 else 2) * (-self.order if steps % 2 else self.order)
        return self._series(-self.order, -steps, sign) / (scale * self.front)

    def _series(self, n: Fraction, steps: int, sign: int) -> Element:
        b, half = RATIONALS(n + steps + 1), self.z / 2
        series = applied("hyp0f1", b, reduced(sign * half * half))
        return half**steps * series * gamma(b - steps) / gamma(b)


def in_entire_functions(values: Sequence[Element], x: Variable, *given: Element) -> Entire | None:
    """Return the values of a family without their branch point, if they then have no root there.

    The `given` equations must have no Bessel functions of their own, which no constant absorbs.
    """
    first = next((call for call in _calls(x, *values) if call.function in _FIRST_KIND), None)
    if first is None or _calls(x, *given):
        return None
    n, z = first.arguments
    zeros = [(p, k) for p, k in rational_factors(reduced(z * z)) if p.has(x) and not is_unit(p)]
    if not (order := (n.as_fraction() or Fraction(0)) % 1) or len(zeros) != 1:
        return None
    ((base, power),) = zeros
    base = -base if _has_root_of(-base, z) else base
    basis = _Basis(order, z, applied("power", base, RATIONALS(order * power / 2)))
    found = [g for f in values if (g := _rewritten(f, basis, base, x)) is not None]
    return None if len(found) < len(values) or _has_root_of(base, *found) else Entire(found, base)


def _calls(x: Variable, *values: Element) -> list[Meaning]:
    found = (meaning(g) for g in every_generator(*values) if g.has(x))
    return [call for call in found if call.function in _KINDS]


def _integral(integrand: Element, s: Element, *limits: Element) -> Element:
    factor = constant_factor(integrand, *s.generators())
    return factor * applied("integral", integrand / factor, s, *limits)


def _has_root_of(base: Element, *values: Element) -> bool:
    return any(m.index and m.arguments[0] == base for m in map(meaning, every_generator(*values)))


def _rewritten(f: Element, basis: _Basis, base: Element, x: Variable) -> Element | None:
    images = {}
    for g in (g for g in f.generators() if g.has(x)):
        function, arguments = known = meaning(g)
        image: Element | None = g
        if function in _KINDS:
            n = arguments[0].as_fraction()
            image = basis.image(function, n) if n and arguments[1] == basis.z else None
        elif known.index == 2 and arguments[0] == -base:
            image = I * applied(function, base, arguments[1])
        elif function == "integral":
            inner = _rewritten(arguments[0], basis, base, x)
            image = inner and _integral(inner, *arguments[1:])
        if image is None:
            return None
        images[g] = image
    return simplified(f.replaced(images))
