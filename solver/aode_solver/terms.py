"""Expressions as plain trees: what goes into the solver and what comes out of it.

Building and printing a SymPy expression costs more than solving an everyday equation, so the
solver's edges use these trees, and `symbolic.py` converts them where SymPy is wanted.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias


@dataclass(frozen=True, slots=True)
class Symbol:
    """A name in canonical notation: `x`, `a0`, `alpha`, `y''`, `u_xy`, `I`, `pi`."""

    name: str


@dataclass(frozen=True, slots=True)
class Sum:
    terms: tuple[Term, ...]


@dataclass(frozen=True, slots=True)
class Product:
    factors: tuple[Term, ...]


@dataclass(frozen=True, slots=True)
class Power:
    """Also a quotient (exponent -1) and a square root (exponent 1/2)."""

    base: Term
    exponent: Term


@dataclass(frozen=True, slots=True)
class Call:
    """A function of the canonical notation other than `sqrt`; Euler's number is `exp(1)`."""

    function: str
    arguments: tuple[Term, ...]


Term: TypeAlias = int | Fraction | Symbol | Sum | Product | Power | Call

IMAGINARY_UNIT = Symbol("I")
PI = Symbol("pi")
HALF = Fraction(1, 2)


@dataclass(frozen=True, slots=True)
class Relation:
    """The equality `left = right`."""

    left: Term
    right: Term = 0


def add(*terms: Term) -> Term:
    flat = [u for t in terms if t != 0 for u in (t.terms if isinstance(t, Sum) else (t,))]
    return Sum(tuple(flat)) if len(flat) > 1 else flat[0] if flat else 0


def multiply(*factors: Term) -> Term:
    number: int | Fraction = 1
    flat: list[Term] = []
    for factor in factors:
        for part in factor.factors if isinstance(factor, Product) else (factor,):
            if isinstance(part, int | Fraction):
                number *= part
            else:
                flat.append(part)
    if not flat or number == 0:
        return number
    if number != 1:
        flat.insert(0, number)
    return Product(tuple(flat)) if len(flat) > 1 else flat[0]


def power(base: Term, exponent: Term) -> Term:
    return base if exponent == 1 else Power(base, exponent)


def subtract(left: Term, right: Term) -> Term:
    return add(left, multiply(-1, right))


def children(term: Term) -> tuple[Term, ...]:
    match term:
        case Sum(parts) | Product(parts) | Call(_, parts):
            return parts
        case Power(base, exponent):
            return base, exponent
    return ()


def subterms(term: Term) -> Iterator[Term]:
    pending = [term]
    while pending:
        yield (part := pending.pop())
        pending.extend(children(part))


def free_names(term: Term) -> set[str]:
    """The names that `term` depends on: not `I`, `pi` or the variable of a `rootof`."""
    if isinstance(term, Symbol):
        return set() if term.name in ("I", "pi") else {term.name}
    if isinstance(term, Call) and term.function == "rootof":
        return free_names(term.arguments[0]) - free_names(term.arguments[1])
    return set().union(*map(free_names, children(term)))


def is_rational_in(term: Term, names: Collection[str]) -> bool:
    """Do the names stay out of every function, radical and symbolic power?"""
    return all(
        free_names(t).isdisjoint(names)
        for t in subterms(term)
        if isinstance(t, Call) or (isinstance(t, Power) and not isinstance(t.exponent, int))
    )


def has_minus(term: Term) -> bool:
    """Is it a number or a product that is written with a leading minus sign?"""
    first = term.factors[0] if isinstance(term, Product) else term
    return isinstance(first, int | Fraction) and first < 0


def replace_symbols(term: Term, values: Mapping[str, Term]) -> Term:
    """Put terms in the place of names, with no simplification."""
    match term:
        case Symbol(name):
            return values.get(name, term)
        case Sum(terms):
            return add(*(replace_symbols(t, values) for t in terms))
        case Product(factors):
            return multiply(*(replace_symbols(f, values) for f in factors))
        case Power(base, exponent):
            return Power(replace_symbols(base, values), replace_symbols(exponent, values))
        case Call(function, arguments):
            return Call(function, tuple(replace_symbols(a, values) for a in arguments))
    return term


def fresh_name(preferred: str, taken: set[str]) -> str:
    """The first free name among the space-separated `preferred`, else a numbered one."""
    names = preferred.split()
    numbered = (f"{names[0]}{i}" for i in range(len(taken) + 1))
    return next(name for name in (*names, *numbered) if name not in taken)
