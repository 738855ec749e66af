"""Closed forms as terms that a person would write."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

from aode_solver.algebra.expressing import express, shortest
from aode_solver.algebra.field import RATIONALS, Element, Variable
from aode_solver.integration.calculus import monomials
from aode_solver.integration.functions import (
    ODD,
    closed_form,
    depends,
    is_negative,
    leading_constant,
    linear_part,
    literal,
    meaning,
    moving,
    reduced,
    signed_log,
)
from aode_solver.notation import text
from aode_solver.terms import HALF, Call, Power, Product, Sum, Term, add, multiply, power

Order = tuple[Variable, ...]

# Trying more layouts of a larger closed form costs more than it gains.
_MOST_MONOMIALS = 80


def written(f: Element, *order: Variable) -> Term:
    """The shortest of several layouts. `order` lists the main variables, the constant last."""
    f = reduced(closed_form(f))
    forms = [_tidy(form, order) for g in _variants(f, order) for form in _layouts(g, order)]
    return shortest(*forms)


def _variants(f: Element, order: Order) -> list[Element]:
    """f, and f with the logarithms joined whose coefficients agree up to sign."""
    parts, rest = linear_part(f, "log")
    joined: dict[Element, Element] = {}
    for k, argument in parts:
        if -k in joined:
            joined[-k] /= argument
        else:
            joined[k] = joined.get(k, RATIONALS.one) * argument
    if len(joined) == len(parts) or not all(depends(g, *order) for _, g in parts):
        return [f]
    for k, argument in joined.items():
        rest += -k * signed_log(1 / argument) if _is_subtracted(k) else k * signed_log(argument)
    return [f, rest]


def _is_subtracted(f: Element) -> bool:
    return bool(f.num.leading_coefficient() < 0)


def _layouts(f: Element, order: Order) -> Iterator[Term]:
    def rank(g: Variable) -> tuple[bool, list[bool], str]:
        return _is_factor(g), [not depends(g, v) for v in order], g.name

    functions = sorted(moving(f, *order), key=rank)
    yield express(f, *functions, *order)
    if not functions or f.size > _MOST_MONOMIALS:
        return
    if (collected := _collected(f, functions, order)) is not None:
        yield collected
        return
    yield from _quotients(f, functions, order)
    num, den = f.numerator, f.denominator
    linear = [g for g in (order[-1], *functions) if num.degree(g) == den.degree(g) == 1]
    for limit in dict.fromkeys(num.leading(g) / den.leading(g) for g in linear):
        if not limit.has(*functions):
            rests = express(f - limit, *functions, *order), *_quotients(f - limit, functions, order)
            yield from (add(express(limit, *order), rest) for rest in rests)


def _is_factor(g: Variable) -> bool:
    return meaning(g.term).function == "power"


def _quotients(f: Element, functions: list[Variable], order: Order) -> Iterator[Term]:
    num, den = f.numerator, f.denominator
    units = [g for g in functions if meaning(g.term).function in ("exp", "power") and den.has(g)]
    for scale in (RATIONALS.one, *(g ** den.degree(g) for g in units)):
        for sign in (1, -1):
            above, below = (_collected(sign * p / scale, functions, order) for p in (num, den))
            if above is not None and below is not None:
                yield multiply(above, Power(below, -1))


def _collected(f: Element, functions: list[Variable], order: Order) -> Term | None:
    """The sum over the monomials in the functions, if the denominator allows it."""
    coefficients = monomials(f, functions)
    if coefficients is None:
        return None
    terms = []
    for exponents in sorted(coefficients, key=lambda m: (any(m), m), reverse=True):
        coefficient, powers = coefficients[exponents], []
        for g, n in zip(functions, exponents, strict=True):
            if n and meaning(g.term).index:
                coefficient, n = _absorbed(coefficient, g, n)
            powers += [power(g.term, n)] if n else []
        terms.append(multiply(express(coefficient, *order), *reversed(powers)))
    return add(*terms)


def _absorbed(coefficient: Element, root: Variable, exponent: int) -> tuple[Element, int]:
    """Move powers of the radicand from the coefficient into the exponent of its root."""
    n, base = meaning(root.term).index, meaning(root.term).arguments[0]
    while (coefficient * base).den.total_degree() + base.num.total_degree() <= _below(coefficient):
        coefficient, exponent = coefficient * base, exponent - n
    while _below(coefficient / base) == _below(coefficient):
        coefficient, exponent = coefficient / base, exponent + n
    return coefficient, exponent


def _below(f: Element) -> int:
    return int(f.den.total_degree())


def _tidy(term: Term, order: Order) -> Term:
    """Write the arguments of functions well, and merge exponentials and powers of one base."""
    match term:
        case Sum(terms):
            whole = add(*(_tidy(t, order) for t in terms))
            return _positive_first(whole) if isinstance(whole, Sum) else whole
        case Product(factors):
            return _merged(factors, order)
        case Power() | Call():
            return _merged((term,), order)
    return term


def _call(term: Call, order: Order) -> tuple[int, Term]:
    """A sign and the call, such that the argument of an odd function leads with a plus."""
    function, arguments = meaning(term)
    if not function:
        return 1, term
    if function in ODD and is_negative(leading_constant(arguments[0], *order)):
        return -1, Call(function, (written(-arguments[0], *order),))
    return 1, Call(function, tuple(_argument(a, order) for a in term.arguments))


def _positive_first(whole: Sum) -> Term:
    terms = list(whole.terms)
    first = next((i for i, t in enumerate(terms) if not text(t).startswith("-")), 0)
    return Sum((terms.pop(first), *terms))


@lru_cache(maxsize=1024)
def _argument(term: Term, order: Order) -> Term:
    return written(literal(term), *order)


def _merged(factors: tuple[Term, ...], order: Order) -> Term:
    number, exponent = Fraction(1), RATIONALS.zero
    powers: dict[Term, Element] = {}
    for base, n in _powers(factors, RATIONALS.one):
        if isinstance(base, Call) and base.function == "exp":
            exponent += n * literal(base.arguments[0])
            continue
        if (whole := n.as_integer()) is None:
            base = _argument(base, order)
        elif isinstance(base, Call):
            sign, base = _call(base, order)
            number *= sign ** abs(whole)
        else:
            base = _tidy(base, order)
        powers[base] = powers.get(base, RATIONALS.zero) + n
    radicand, rest = 1, []
    for base, n in powers.items():
        value = n.as_fraction()
        if isinstance(base, int | Fraction) and value is not None and value.denominator <= 2:
            number *= Fraction(base) ** (value // 1)
            radicand *= int(base) if value % 1 else 1
        elif n:
            rest.append(power(base, written(n, *order) if value is None else _plain(value)))
    roots = [Power(radicand, HALF)] if radicand != 1 else []
    exponential = [Call("exp", (written(exponent, *order),))] if exponent else []
    return multiply(_plain(number), *roots, *_in_place(rest, exponential))


def _in_place(factors: list[Term], exponential: list[Term]) -> list[Term]:
    """The exponential goes before the first other function: `x*exp(x)*erf(x)`."""
    place = next((i for i, f in enumerate(factors) if isinstance(f, Call)), len(factors))
    return [*factors[:place], *exponential, *factors[place:]]


def _plain(number: Fraction) -> Term:
    return number.numerator if number.denominator == 1 else number


def _powers(factors: tuple[Term, ...], outer: Element) -> Iterator[tuple[Term, Element]]:
    """Each base with its exponent; only integer powers are distributed."""
    for factor in factors:
        match factor:
            case Product(inner):
                yield from _powers(inner, outer)
            case Power(base, int() | Fraction() as n) if n.denominator == 1:
                yield from _powers((base,), outer * n)
            case Power(base, exponent):
                yield base, outer * literal(exponent)
            case _:
                yield factor, outer
