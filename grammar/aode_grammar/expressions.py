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
    """Two or more factors, none of them a product. A number comes first, denominators last."""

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


@dataclass(frozen=True, slots=True)
class Relation:
    """The equality `left = right`."""

    left: Expression
    right: Expression = 0

    @property
    def difference(self) -> Expression:
        """The expression that vanishes where the relation holds."""
        return add(self.left, multiply(-1, self.right))


def as_number(expression: Expression) -> Number | None:
    # `isinstance` is slow for `Fraction`, which is an abstract number.
    return expression if type(expression) is int or type(expression) is Fraction else None


def exact(number: Number) -> Number:
    """A whole number is always an `int`."""
    return number.numerator if number.denominator == 1 else number


def is_denominator(factor: Expression) -> bool:
    return isinstance(factor, Power) and (as_number(factor.exponent) or 0) < 0


def add(*terms: Expression) -> Expression:
    flat: list[Expression] = []
    for term in terms:
        if isinstance(term, Sum):
            flat += term.terms
        elif as_number(term) != 0:
            flat.append(term)
    if all(as_number(term) is not None for term in flat):
        return exact(sum(as_number(term) or 0 for term in flat))
    return Sum(tuple(flat)) if len(flat) > 1 else flat[0]


def multiply(*factors: Expression) -> Expression:
    number: Number = 1
    above: list[Expression] = []
    below: list[Expression] = []
    for factor in factors:
        for part in factor.factors if isinstance(factor, Product) else (factor,):
            if (value := as_number(part)) is not None:
                number *= value
            else:
                (below if is_denominator(part) else above).append(part)
    flat = above + below
    if number != 1 or not flat:
        flat.insert(0, exact(number))
    return Product(tuple(flat)) if len(flat) > 1 else flat[0]


def power(base: Expression, exponent: Expression) -> Expression:
    """Raises ZeroDivisionError for a negative power of 0."""
    number, times = as_number(base), as_number(exponent)
    if number is not None and times is not None and (isinstance(times, int) or number == 0):
        return exact(Fraction(number) ** times.numerator)
    if times == 1:
        return base
    return reciprocal(base) if times == -1 else Power(base, exponent)


def reciprocal(expression: Expression) -> Expression:
    """The reciprocal of a quotient stays whole, since its denominator must not vanish either."""
    if (number := as_number(expression)) is not None:
        return exact(1 / Fraction(number))
    if isinstance(expression, Product) and not is_denominator(expression.factors[-1]):
        return multiply(*map(reciprocal, expression.factors))
    if isinstance(expression, Power) and (times := as_number(expression.exponent) or 0) > 0:
        return Power(expression.base, -times)
    return Power(expression, -1)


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


def substitute(expression: Expression, name: str, value: Expression) -> Expression:
    parts = [substitute(child, name, value) for child in children(expression)]
    match expression:
        case Sum():
            return add(*parts)
        case Product():
            return multiply(*parts)
        case Power():
            return Power(*parts)
        case Call(function):
            return Call(function, tuple(parts))
    return value if expression == Symbol(name) else expression
