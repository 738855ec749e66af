"""Resolved expressions: immutable, hashable, picklable trees without positions.

Two spellings of one formula give equal trees, so a tree can key a cache. Nothing is simplified
beyond arithmetic on numeric factors; in particular no denominator is ever cancelled.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias


@dataclass(frozen=True, slots=True)
class Symbol:
    """A name in canonical notation: `x`, `a0`, `alpha`, `y''`, `u_xy`, `I`, `pi`."""

    name: str


@dataclass(frozen=True, slots=True)
class Sum:
    """Two or more terms, none of them a sum."""

    terms: tuple[Expression, ...]


@dataclass(frozen=True, slots=True)
class Product:
    """Two or more factors, none of them a product. Only the first may be a number."""

    factors: tuple[Expression, ...]


@dataclass(frozen=True, slots=True)
class Power:
    """Also a quotient (exponent -1) and a square root (exponent 1/2)."""

    base: Expression
    exponent: Expression


@dataclass(frozen=True, slots=True)
class Call:
    """A function of the canonical notation other than `sqrt`; Euler's number is `exp(1)`."""

    function: str
    arguments: tuple[Expression, ...]


Number: TypeAlias = int | Fraction
Expression: TypeAlias = int | Fraction | Symbol | Sum | Product | Power | Call

HALF = Fraction(1, 2)
EULER = Call("exp", (1,))


@dataclass(frozen=True, slots=True)
class Relation:
    """The equality `left = right`."""

    left: Expression
    right: Expression = 0

    @property
    def difference(self) -> Expression:
        """The expression that vanishes where the relation holds."""
        return add(self.left, multiply(-1, self.right))


def is_number(expression: Expression) -> bool:
    return type(expression) is int or type(expression) is Fraction


def exact(number: Number) -> Number:
    """A whole number is always an `int`."""
    return number.numerator if number.denominator == 1 else number


def add(*terms: Expression) -> Expression:
    flat: list[Expression] = []
    for term in terms:
        if isinstance(term, Sum):
            flat += term.terms
        elif term != 0:
            flat.append(term)
    return Sum(tuple(flat)) if len(flat) > 1 else flat[0] if flat else 0


def multiply(*factors: Expression) -> Expression:
    number: Number = 1
    flat: list[Expression] = []
    for factor in factors:
        for part in factor.factors if isinstance(factor, Product) else (factor,):
            if isinstance(part, Symbol | Power | Sum | Call | Product):
                flat.append(part)
            else:
                number *= part
    if number != 1 or not flat:
        flat.insert(0, exact(number))
    return Product(tuple(flat)) if len(flat) > 1 else flat[0]


def children(expression: Expression) -> tuple[Expression, ...]:
    match expression:
        case Sum(parts) | Product(parts) | Call(_, parts):
            return parts
        case Power(base, exponent):
            return base, exponent
    return ()


def subexpressions(expression: Expression) -> Iterator[Expression]:
    pending = [expression]
    while pending:
        yield (part := pending.pop())
        pending.extend(reversed(children(part)))
