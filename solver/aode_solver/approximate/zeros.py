"""The real zeros of a function of one variable that no inverse function gives.

A change of sign on a short interval where the function is analytic proves a zero there. Candidates
for its exact value are only guesses, which the gate tests. Nothing here shows that all are found.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import RATIONALS, Element, Pole, Variable
from aode_solver.algebra.numeric import balls
from aode_solver.formulas.isolation import factors_with, roots
from aode_solver.formulas.simplifying import simplified, value_of
from aode_solver.functions import NoClosedForm, is_negative, meaning, moving
from aode_solver.functions.circular import CIRCLE
from aode_solver.functions.elementary import PI
from aode_solver.functions.generators import every_generator
from aode_solver.initial.regularity import is_analytic_between, sign_between
from aode_terms.floats import NoValue, compiled
from aode_terms.terms import free_names

_POSITIVE = sorted(
    {*(10 ** (k / 20) for k in range(-120, 180)), *(k / 19.7 for k in range(1, 400))}
)
_GRID = [*(-z for z in reversed(_POSITIVE)), *_POSITIVE]
_MOST_ZEROS = 6
_MOST_SWITCHES = 3
_BISECTIONS = 60
_RADIUS = Fraction(1, 10**9)
_LARGEST_DENOMINATOR = 1000


def candidates(f: Element, v: Variable) -> Iterator[Element]:
    """Yield values at which f may vanish: on each side of abs, and where an argument is 0."""
    absolute = [g for g in moving(f, v) if meaning(g).function == "abs"]
    with suppress(NoClosedForm, Pole):
        if not absolute:
            yield from map(simplified, roots(f, v))
        elif len(absolute) <= _MOST_SWITCHES:
            (u,) = meaning(absolute[0]).arguments
            for side in (f.replaced({absolute[0]: sign * u}) for sign in (1, -1)):
                yield from candidates(side, v)
    # A zero without a change of sign, or with a parameter, often lies where an argument is 0.
    yield from map(RATIONALS, (0, 1, -1))
    for g in every_generator(f):
        for u in meaning(g).arguments[:1]:
            if u.has(v) and not moving(u, v) and u.degree(v) == 1:
                yield from roots(u, v)


def period_of(f: Element, v: Variable) -> Element | None:
    """Return a period of f, if v occurs only in circular functions of commensurate multiples."""
    inner = (meaning(g) for g in every_generator(f) if not g.symbol and g.has(v))
    functions = [g for g in inner if not g.function or any(u.mentions(v) for u in g.arguments)]
    if f.mentions(v) or not functions or any(g.function not in CIRCLE.names for g in functions):
        return None
    first, *rates = (g.arguments[0].diff(v) for g in functions)
    ratios = [(rate / first).as_fraction() for rate in rates]
    if not first or first.has(v) or None in ratios:
        return None
    period = 2 * PI * math.lcm(*(q.denominator for q in ratios if q)) / first
    return -period if is_negative(period) else period


def is_inverted(f: Element, v: Variable) -> bool:
    """Return whether f is periodic, and inverse functions give zeros of each of its factors."""
    solved = (any(True for _ in roots(p, v)) for p in factors_with(f, v))
    is_plain = all(meaning(g).function in CIRCLE.names for g in moving(f, v))
    return is_plain and period_of(f, v) is not None and all(solved)


def proved_zeros(f: Element, v: Variable) -> list[float]:
    """Return approximations of some zeros, those of moderate size first, of one period at most.

    There are none if f has a parameter.
    """
    term = expanded(f)
    if free_names(term) != {v.name}:
        return []
    try:
        value = _real_valued(compiled(term, (v.name,)))
    except NoValue:
        return []
    changes = [(a, b) for (a, p), (b, q) in pairwise((z, value(z)) for z in _GRID) if p * q < 0]
    changes += [(z, z) for z in _GRID if not value(z)][:_MOST_ZEROS]
    nearest = sorted(changes, key=lambda ends: _remoteness(ends[0]))[: 3 * _MOST_ZEROS]
    found = [z for a, b in nearest if _is_proved(f, v, z := _bisected(value, a, b))]
    return sorted(_distinct(found, period_of(f, v))[:_MOST_ZEROS])


def _remoteness(z: float) -> float:
    return abs(math.log(abs(z)))


def _real_valued(f: Callable[[tuple[float, ...]], float]) -> Callable[[float], float]:
    def value(z: float) -> float:
        with suppress(NoValue, ValueError, ArithmeticError):
            return f((z,))
        return math.nan

    return value


def _bisected(value: Callable[[float], float], a: float, b: float) -> float:
    is_falling = value(a) > 0
    for _ in range(_BISECTIONS):
        middle = (a + b) / 2
        a, b = (middle, b) if (value(middle) > 0) == is_falling else (a, middle)
    return a


def _is_proved(f: Element, v: Variable, z: float) -> bool:
    ends = [RATIONALS(Fraction(z) * (1 + side * _RADIUS)) for side in (1, -1)]
    with balls.precision():
        first, second = (sign_between(f, v, [end]) for end in ends)
        return first * second < 0 and is_analytic_between(f, v, ends)


def _distinct(zeros: list[float], period: Element | None) -> list[float]:
    """Return the zeros without those that are whole periods away from 0, or from a nearer one."""
    if period is None or not zeros:
        return zeros
    length, kept = compiled(expanded(period))(()), [0.0]
    for z in sorted(zeros, key=lambda z: (round(abs(z), 9), -z)):
        if all(abs(math.remainder(z - other, length)) > _RADIUS * length for other in kept):
            kept.append(z)
    return kept[1:]


def guesses(z: float) -> Iterator[Element]:
    """Yield the short exact numbers that agree with z."""
    if (q := _as_fraction(z)) is not None:
        yield q
    if (q := _as_fraction(z / math.pi)) is not None:
        yield q * PI
    if (q := _as_fraction(z * z)) is not None:
        yield value_of("power", q, RATIONALS(Fraction(1, 2))) * (1 if z > 0 else -1)
    if (q := _as_fraction(math.log(abs(z)))) is not None:
        yield value_of("exp", q) * (1 if z > 0 else -1)
    if abs(z) < 10 and (q := _as_fraction(math.exp(z))) is not None:
        yield value_of("log", q)


def _as_fraction(z: float) -> Element | None:
    q = Fraction(z).limit_denominator(_LARGEST_DENOMINATOR)
    return RATIONALS(q) if math.isclose(q, z, rel_tol=1e-11) else None
