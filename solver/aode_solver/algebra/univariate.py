"""k[u] for a prime field or an exact field k, behind the interface of FLINT's `nmod_poly`.

The integral basis is written once against this, and runs on a fibre or over K itself.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias

from flint import nmod_mat, nmod_poly

from aode_solver.algebra import linear, polynomials
from aode_solver.algebra.factoring import factor
from aode_solver.algebra.field import Element, Variable, polynomial_from
from aode_solver.algebra.modular import Residues

# An `nmod_poly` or an `ExactPolynomial`, and a coefficient of one. FLINT's classes are untyped.
Polynomial: TypeAlias = Any
Coefficient: TypeAlias = Any


class Ring(Protocol):
    def polynomial(self, coefficients: Sequence[Coefficient]) -> Polynomial: ...

    def image(self, f: Element) -> Coefficient: ...

    def kernel(self, rows: Sequence[Sequence[Coefficient]]) -> list[list[Coefficient]]: ...

    def repeated_factors(self, f: Polynomial) -> list[Polynomial]:
        """Coprime squarefree polynomials that hold each prime whose square divides f."""


class PrimeRing:
    def __init__(self, residues: Residues) -> None:
        self.residues = residues

    def polynomial(self, coefficients: Sequence[Coefficient]) -> nmod_poly:
        return nmod_poly(list(coefficients), self.residues.prime)

    def image(self, f: Element) -> Coefficient:
        return self.residues.value(f) if f else 0

    def kernel(self, rows: Sequence[Sequence[Coefficient]]) -> list[list[Coefficient]]:
        basis, nullity = nmod_mat([list(row) for row in rows], self.residues.prime).nullspace()
        return list(basis.transpose().tolist()[:nullity])

    def repeated_factors(self, f: nmod_poly) -> list[nmod_poly]:
        return [q for q, exponent in f.factor_squarefree()[1] if exponent > 1]


class ExactRing:
    def __init__(self, u: Variable) -> None:
        self.u = u

    def polynomial(self, coefficients: Sequence[Coefficient]) -> ExactPolynomial:
        return ExactPolynomial(polynomial_from(coefficients, self.u), self.u)

    def image(self, f: Element) -> Coefficient:
        return f

    def kernel(self, rows: Sequence[Sequence[Coefficient]]) -> list[list[Coefficient]]:
        return linear.kernel(rows)

    def repeated_factors(self, f: ExactPolynomial) -> list[ExactPolynomial]:
        # Inverses modulo a product swell far more than those modulo its factors.
        parts = (p for p, m in polynomials.squarefree_factors(f.value, self.u) if m > 1)
        primes = (q for part in parts for q, _ in factor(part, self.u))
        return [ExactPolynomial(polynomials.monic(q, self.u), self.u) for q in primes]


class ExactPolynomial:
    __slots__ = ("u", "value")

    def __init__(self, value: Element, u: Variable) -> None:
        self.value = value
        self.u = u

    def _new(self, value: Element) -> ExactPolynomial:
        return ExactPolynomial(value, self.u)

    def __add__(self, other: ExactPolynomial) -> ExactPolynomial:
        return self._new(self.value + other.value)

    def __sub__(self, other: ExactPolynomial) -> ExactPolynomial:
        return self._new(self.value - other.value)

    def __neg__(self) -> ExactPolynomial:
        return self._new(-self.value)

    def __mul__(self, other: ExactPolynomial | Element | int) -> ExactPolynomial:
        return self._new(
            self.value * (other.value if isinstance(other, ExactPolynomial) else other)
        )

    def __truediv__(self, other: ExactPolynomial) -> ExactPolynomial:
        """Division that leaves no remainder."""
        if other.value.is_algebraic:
            return divmod(self, other)[0]
        return self._new(self.value / other.value)

    def __divmod__(self, other: ExactPolynomial) -> tuple[ExactPolynomial, ExactPolynomial]:
        quotient, rest = polynomials.divide(self.value, other.value, self.u)
        return self._new(quotient), self._new(rest)

    def __mod__(self, other: ExactPolynomial) -> ExactPolynomial:
        return self if self.degree() < other.degree() else divmod(self, other)[1]

    def __bool__(self) -> bool:
        return bool(self.value)

    def __getitem__(self, exponent: int) -> Element:
        return self.value.coefficient(self.u, exponent)

    def __call__(self, point: int) -> Element:
        return self.value.subs({self.u: point})

    def degree(self) -> int:
        return self.value.degree(self.u)

    def derivative(self) -> ExactPolynomial:
        return self._new(self.value.diff(self.u))

    def left_shift(self, exponent: int) -> ExactPolynomial:
        return self._new(self.value * self.u**exponent)

    def gcd(self, other: ExactPolynomial) -> ExactPolynomial:
        common = polynomials.gcd(self.value, other.value, self.u)
        return self._new(polynomials.monic(common, self.u))

    def xgcd(self, other: ExactPolynomial) -> tuple[ExactPolynomial, ...]:
        return tuple(map(self._new, polynomials.extended_gcd(self.value, other.value, self.u)))
