"""Plane curves and their parametrizations."""

from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import NamedTuple

from aode_solver.algebra.field import Element, Scalar, Variable
from aode_solver.algebra.polynomials import lowest_terms


@dataclass(frozen=True)
class Curve:
    """F(y, z) = 0 over K = k(x), with F irreducible. Parametrizations use the variable t."""

    polynomial: Element
    x: Variable
    y: Variable
    z: Variable
    t: Variable

    def swapped(self) -> "Curve":
        return Curve(self.polynomial, self.x, self.z, self.y, self.t)


class Ratio(NamedTuple):
    """A quotient of polynomials kept apart.

    An Element rationalises its denominator, which multiplies its degree by that of the field.
    """

    num: Element
    den: Element

    @classmethod
    def of(cls, f: Element, *variables: Variable) -> "Ratio":
        return cls(*lowest_terms(f, *variables))

    def degree(self, v: Variable) -> int:
        return max(self.num.degree(v), self.den.degree(v))

    def at(self, v: Variable, value: "Ratio") -> "Ratio":
        """With `value` in the place of v."""
        n = self.degree(v)
        return Ratio(homogeneous(self.num, v, *value, n), homogeneous(self.den, v, *value, n))


def homogeneous(f: Element, v: Variable, num: Scalar, den: Scalar, degree: int) -> Element:
    """den^degree * f(num/den), with no division."""
    coefficients = f.coefficients(v)
    result, scale = f.field.zero, f.field.one
    for i in range(degree, -1, -1):
        result *= num
        if i < len(coefficients):
            result += coefficients[i] * scale
        if i:
            scale *= den
    return result


@dataclass(frozen=True)
class Parametrization:
    """A proper parametrization (y(x, t), z(x, t)) with coefficients rational in x."""

    y_ratio: Ratio
    z_ratio: Ratio
    method: str

    @cached_property
    def y(self) -> Element:
        return self.y_ratio.num / self.y_ratio.den

    @cached_property
    def z(self) -> Element:
        return self.z_ratio.num / self.z_ratio.den

    @property
    def constants_degree(self) -> int:
        """The degree over k's transcendental part of the constants that it may use."""
        field = (self.y_ratio.num + self.y_ratio.den + self.z_ratio.num + self.z_ratio.den).field
        return prod(int(r.degrees()[i]) for i, r in enumerate(field.relations))

    def swapped(self) -> "Parametrization":
        return Parametrization(self.z_ratio, self.y_ratio, self.method)

    def is_proper_for(self, curve: Curve) -> bool:
        """On the curve, and of the degree that makes it one to one."""
        f, (y, z, t) = curve.polynomial, (curve.y, curve.z, curve.t)
        if not (self.y_ratio.den and self.z_ratio.den):
            return False
        on_y = homogeneous(f, y, *self.y_ratio, f.degree(y))
        if homogeneous(on_y, z, *self.z_ratio, f.degree(z)):
            return False
        num, den = self.y_ratio
        moves = num.diff(t) * den != num * den.diff(t)
        return moves and self.y_ratio.degree(t) == f.degree(z)
