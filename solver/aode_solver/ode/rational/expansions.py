"""Laurent series solutions at infinity, found one coefficient at a time.

With s = 1/x, write y = s^-order * (head + s^k * u) and w = s*du/ds. The equation becomes a
polynomial G(s, u, w). A power series u has w(0) = 0, so u(0) is a root of G(0, u, 0).
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from operator import mul
from typing import Any, TypeAlias

from aode_solver.algebra.field import Element, variables
from aode_solver.algebra.modular import Residues, nmod
from aode_solver.algebra.polynomials import normalized, primitive
from aode_solver.algebra.subfields import integer_roots
from aode_solver.ode.rational.poles import Exponents, FirstOrder

S, U, W = variables("_s", "_u", "_w")

# An Element, or its image modulo a prime.
Number: TypeAlias = Any

_MOST_TERMS = 12_000
_MOST_WORK = 400_000


class TooLarge(ArithmeticError):
    """A series is given up, so a solution may be missed."""


@dataclass(frozen=True)
class Expansion:
    """The first coefficients of a series solution, and the equation of the rest."""

    equation: Element
    head: tuple[Element, ...]

    @classmethod
    def start(cls, equation: FirstOrder, order: int) -> "Expansion":
        slope = S ** (1 - order) * (order * U - W)
        local = {equation.x: 1 / S, equation.y: U / S**order, equation.z: slope}
        return cls(_reduced(equation.polynomial.subs(local)), ())

    def then(self, coefficient: Element) -> "Expansion":
        if self.equation.size * max(1, coefficient.size // 4) > _MOST_TERMS:
            raise TooLarge
        shifted = self.equation.subs({U: coefficient + S * U, W: S * (U + W)})
        return Expansion(_reduced(shifted), (*self.head, coefficient))

    @cached_property
    def lowest(self) -> Element:
        return self.equation.subs({S: 0})

    @property
    def condition(self) -> Element:
        """The polynomial in U that the next coefficient must be a root of."""
        return self.lowest.subs({W: 0})

    @property
    def pivot(self) -> Element:
        """The linear part, whose value at W = k divides the k-th of the coming coefficients."""
        return self.lowest.diff(U) + W * self.lowest.diff(W)

    def is_determined(self, length: int) -> bool:
        """Do the coefficients up to that length follow with no choice and no condition?"""
        if len(self.head) >= length:
            return True
        if self.lowest.total_degree(U, W) != 1:
            return False
        return not any(0 <= k < length - len(self.head) for k in integer_roots(self.pivot, W))

    def series(self) -> "Series":
        return Series(self.equation.terms(U, W, S), list(self.head), self.equation.field.zero)

    def series_modulo(self, residues: Residues) -> "Series":
        terms = residues.polynomial(self.equation, U, W, S).terms()
        table = {tuple(map(int, e)): nmod(int(c), residues.prime) for e, c in terms}
        return Series(table, list(map(residues.value, self.head)), nmod(0, residues.prime))


def _reduced(g: Element) -> Element:
    g = normalized(g) if g.is_algebraic else primitive(g, S, U, W)
    while not g.subs({S: 0}):
        g /= S
    return g


class Series:
    """The coefficients of a determined expansion, computed on demand over any field."""

    def __init__(
        self, terms: Mapping[tuple[int, ...], Number], head: list[Number], zero: Number
    ) -> None:
        self.known = head
        self.zero = zero
        self.terms = terms
        self.work = 0
        # The series of each u^i * w^j that occurs, and of those that it is built from.
        needed = {(i, b) for i, j, _ in terms for b in range(j + 1)}
        needed |= {(a, 0) for i, _, _ in terms for a in range(i + 1)} | {(1, 0), (0, 1)}
        self.monomials: dict[Exponents, list[Number]] = {e: [] for e in sorted(needed)}

    @property
    def is_costly(self) -> bool:
        return 10 * self.work > _MOST_WORK

    def first(self, count: int) -> list[Number]:
        while len(self.known) < count:
            if self.work > _MOST_WORK:
                raise TooLarge
            self.known.append(last := self._next())
            if isinstance(last, Element):
                products = len(self.monomials[1, 0]) * len(self.monomials) + len(self.terms)
                self.work += (last.size - 2) * products * len(last.generators())
        return self.known[:count]

    def _next(self) -> Number:
        monomials, zero = self.monomials, self.zero
        u, w = monomials[1, 0], monomials[0, 1]
        k = len(u)
        for (i, j), series in monomials.items():
            if k and i + j > 1:
                left, right = (monomials[i, j - 1], w) if j else (monomials[i - 1, 0], u)
                series.append(sum(map(mul, left, reversed(right)), zero))
        rest = self.terms.get((0, 0, k), zero)
        for (i, j, n), coefficient in self.terms.items():
            if i + j and 0 < n <= k and (value := monomials[i, j][k - n]):
                rest += coefficient * value
        pivot = self.terms.get((1, 0, 0), zero) + k * self.terms.get((0, 1, 0), zero)
        u.append(-rest / pivot if rest or not pivot else zero)
        w.append(k * u[-1])
        return u[-1]
