"""A sum grouped by its exponentials, so that a transient stands apart from the steady state."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import chain
from math import gcd, lcm
from typing import NamedTuple

from aode_solver.algebra.expressing import compact, expanded
from aode_solver.algebra.field import RATIONALS, Element, Scalar, Variable, total
from aode_solver.algebra.linear import cleared
from aode_solver.algebra.monomials import positive_first
from aode_solver.algebra.score import cheapest
from aode_solver.exponentials.coefficients import is_plain, leads_negative, lowest, over
from aode_solver.functions import closed_form, exact, literal
from aode_solver.presentation.writing import written
from aode_terms.terms import (
    Call,
    Power,
    Product,
    Sum,
    Term,
    as_number,
    free_names,
    has_call,
    multiply,
    power,
    subterms,
)

_MOST_SUMMANDS = 200
_WAVES = ("sin", "cos", "sinh", "cosh")


class _Ungroupable(Exception):
    """The variable stands in a denominator or under a root, or an exponential inside a function."""


class _Shape(NamedTuple):
    """A summand without its constant coefficient."""

    # The arguments of its exponentials, each with the power that it has.
    exponents: tuple[tuple[Term, int], ...] = ()
    # The other bases with their powers, but for a sine or a cosine.
    factors: tuple[tuple[Term, int], ...] = ()
    waves: tuple[Term, ...] = ()

    def times(self, other: _Shape) -> _Shape:
        factors = dict(self.factors)
        factors |= {base: factors.get(base, 0) + n for base, n in other.factors}
        exponents, waves = self.exponents + other.exponents, self.waves + other.waves
        return _Shape(exponents, tuple(factors.items()), waves)


_Summands = list[tuple[_Shape, Scalar]]


def constant_term(k: Scalar) -> Term:
    """Return a constant as it is written in front of a function."""
    if not isinstance(k, Element):
        return k
    return compact(k) if is_plain(k) else written(k)


def grouped(term: Term, x: Variable) -> Term:
    """Return the sum with each exponential once, or the term itself if it is no such sum.

    Example: `(2*exp(x) + x + 1)/exp(x)` becomes `2 + (x + 1)*exp(-x)`.
    """
    groups: dict[Term, dict[_Shape, Scalar]] = {}
    with suppress(_Ungroupable):
        for shape, k in _summands(term, x.symbol):
            group = groups.setdefault(_exponent(shape, x), {})
            rest = shape._replace(exponents=())
            group[rest] = group.get(rest, 0) + k
        parts = (_group(u, _nonzero(group)) for u, group in groups.items())
        return positive_first(list(chain.from_iterable(parts)))
    return term


def is_one_step_of_growth(term: Term, x: Variable) -> bool:
    """Return whether it has two summands with different exponentials, as V*(1 - exp(-t))/R has."""
    with suppress(_Ungroupable):
        found = _summands(term, x.symbol)
        return len(found) == 2 and found[0][0].exponents != found[1][0].exponents
    return False


def _summands(term: Term, x: str) -> _Summands:
    if (number := as_number(term)) is not None:
        return [(_Shape(), number)]
    if x not in free_names(term):
        return [(_Shape(), literal(term))]
    match term:
        case Sum(parts):
            return [summand for part in parts for summand in _summands(part, x)]
        case Product(parts):
            found: _Summands = [(_Shape(), 1)]
            for others in (_summands(part, x) for part in parts):
                if len(found) * len(others) > _MOST_SUMMANDS:
                    raise _Ungroupable
                found = [(s.times(t), k * j) for s, k in found for t, j in others]
            return found
        case Power(base, int() as n):
            return [(_raised(base, n), 1)]
    return [(_raised(term, 1), 1)]


def _raised(base: Term, n: int) -> _Shape:
    if type(base) is Call and base.function == "exp":
        return _Shape(exponents=((base.arguments[0], n),))
    if n < 0 or type(base) is Power or has_call(base, "exp"):
        raise _Ungroupable
    if type(base) is Call and base.function in _WAVES:
        return _Shape(waves=(power(base, n),))
    return _Shape(factors=((base, n),))


def _exponent(shape: _Shape, x: Variable) -> Term:
    """Return the exponent of the product of its exponentials. A rate is written once, before x."""
    match shape.exponents:
        case ():
            return 0
        case ((u, 1),) if list(subterms(u)).count(x.term) < 2:
            return u
    whole = total(n * literal(u) for u, n in shape.exponents)
    rate = whole / x
    return written(whole, x) if rate.has(x) else multiply(constant_term(lowest(rate)), x.term)


def _nonzero(group: dict[_Shape, Scalar]) -> _Summands:
    """Return the summands that do not cancel, with the highest powers first."""
    found = [(shape, k) for shape, whole in group.items() if (k := _rationalized(lowest(whole)))]
    return sorted(found, key=lambda s: (not s[0].waves, -sum(n for _, n in s[0].factors)))


def _rationalized(k: Scalar) -> Scalar:
    """Return a number without a root of a polynomial in its denominator, if that is shorter."""
    if not isinstance(k, Element) or repr(k).count("rootof(") < 2 or free_names(expanded(k)):
        return k
    roots = [g for g in k.generators() if g.name.startswith("rootof")]
    return cheapest(k, closed_form(exact(k)[0])) if len(roots) == 1 else k


def _group(exponent: Term, summands: _Summands) -> Iterator[Term]:
    """Yield the terms for one exponential. Without one, each angle has a term of its own."""
    if exponent and summands:
        yield _factored(summands, Call("exp", (exponent,)))
        return
    blocks: dict[tuple[Term, ...], _Summands] = {}
    for shape, k in summands:
        angles = tuple(wave.arguments[0] if type(wave) is Call else wave for wave in shape.waves)
        blocks.setdefault(angles, []).append((shape, k))
    for angles, block in blocks.items():
        plain = _sum(block)
        is_apart = len(block) == 1 or not (angles or any(isinstance(k, Element) for _, k in block))
        yield plain if is_apart else cheapest(_factored(block), plain)


def _sum(summands: Iterable[tuple[_Shape, Scalar]]) -> Term:
    def term(shape: _Shape, k: Scalar) -> Term:
        return multiply(constant_term(k), *(power(*f) for f in shape.factors if f[1]), *shape.waves)

    return positive_first([term(*summand) for summand in summands])


def _factored(summands: _Summands, exponential: Term = 1) -> Term:
    """Return them with their common factors in front, as in 3*x*(x + 2)*exp(x)/4."""
    front = _content([k for _, k in summands])
    powers = [dict(shape.factors) for shape, _ in summands]
    common = {base: min(p.get(base, 0) for p in powers) for base in powers[0]}
    inverse = _Shape(factors=tuple((base, -n) for base, n in common.items()))
    inner = _sum((shape.times(inverse), over(k, front)) for shape, k in summands)
    has_waves = any(shape.waves for shape, _ in summands)
    rest = (exponential, inner) if has_waves else (inner, exponential)
    return multiply(constant_term(front), *(power(*f) for f in common.items() if f[1]), *rest)


def _content(values: list[Scalar]) -> Scalar:
    """Return the common factor, with a minus if all of them have one."""
    sign = -1 if all(map(leads_negative, values)) else 1
    numbers = [k for k in values if not isinstance(k, Element)]
    if len(values) == 1:
        return values[0]
    if len(numbers) == len(values):
        above, below = gcd(*(k.numerator for k in numbers)), lcm(*(k.denominator for k in numbers))
        return lowest(Fraction(sign * above, below))
    found = values[0] / cleared(list(map(RATIONALS, values)))[0]
    return lowest(-found if leads_negative(found) != (sign < 0) else found)
