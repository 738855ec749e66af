"""Building terms as they were typed. No denominator is ever cancelled.

Two spellings of one formula give equal trees, so a tree can key a cache.
"""

from contextlib import suppress
from fractions import Fraction

from aode_terms.floats import compiled
from aode_terms.terms import (
    Call,
    Power,
    Product,
    Sum,
    Symbol,
    Term,
    as_number,
    children,
    exact,
    is_denominator,
    typed_product,
    typed_sum,
)


def power(base: Term, exponent: Term) -> Term:
    """Raises ZeroDivisionError for a negative power of 0."""
    number, times = as_number(base), as_number(exponent)
    if number is not None and times is not None and (isinstance(times, int) or number == 0):
        return exact(Fraction(number) ** times.numerator)
    if times == 1:
        return base
    return reciprocal(base) if times == -1 else Power(base, exponent)


def reciprocal(expression: Term) -> Term:
    """The reciprocal of a quotient stays whole, since its denominator must not vanish either."""
    if (number := as_number(expression)) is not None:
        return exact(1 / Fraction(number))
    if isinstance(expression, Product) and not is_denominator(expression.factors[-1]):
        return typed_product(*map(reciprocal, expression.factors))
    if isinstance(expression, Power) and (times := as_number(expression.exponent) or 0) > 0:
        return Power(expression.base, -times)
    return Power(expression, -1)


def is_odd_root_of_negative(term: Term) -> bool:
    """Return whether it is a power such as (-8)^(1/3), which is complex in most other systems."""
    match term:
        case Power(base, Fraction() as exponent) if exponent.denominator % 2:
            with suppress(ValueError, ArithmeticError):  # The base is no real number.
                return (as_number(base) or compiled(base)(())) < 0
    return False


def substitute(expression: Term, name: str, value: Term) -> Term:
    parts = [substitute(child, name, value) for child in children(expression)]
    match expression:
        case Sum():
            return typed_sum(*parts)
        case Product():
            return typed_product(*parts)
        case Power():
            return Power(*parts)
        case Call(function):
            return Call(function, tuple(parts))
    return value if expression == Symbol(name) else expression


def flattened(term: Term) -> Term:
    """Return the term with nested sums and products joined, as the printers expect."""
    match term:
        case Sum(terms):
            return typed_sum(*map(flattened, terms))
        case Product(factors):
            return typed_product(*map(flattened, factors))
        case Power(base, exponent):
            return Power(flattened(base), flattened(exponent))
        case Call(function, arguments):
            return Call(function, tuple(map(flattened, arguments)))
    return term if isinstance(term, Symbol) else exact(term)
