"""Proofs that a formula is analytic at a real point, or on a real interval.

It is so wherever none of its guards vanishes: its denominators, its radicands, and the distances
of its functions' arguments from their poles, jumps and branch points.
"""

from collections.abc import Mapping, Sequence

from aode_solver.algebra import balls
from aode_solver.algebra.balls import Ball, Point
from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.factoring import rational_factors
from aode_solver.algebra.field import Element, Variable
from aode_solver.functions import call, meaning, moving
from aode_solver.functions.assumed import known_sign
from aode_solver.functions.generators import I, every_generator
from aode_solver.initial.simplifying import simplified
from aode_terms.terms import Term, free_names

_ENTIRE = frozenset(
    ("exp", "sin", "cos", "sinh", "cosh", "erf", "erfc", "erfi", "Si", "Shi", "fresnels")
) | {"fresnelc", "airyai", "airybi", "airyaiprime", "airybiprime"}
_AT_ZERO = ("log", "abs", "heaviside", "dirac", "acot", "Ei", "Ci", "Chi")
# The real arguments at which a function is not analytic.
_SINGULAR = {
    **dict.fromkeys(("atan", "asinh", "tanh", "sech"), ()),
    **dict.fromkeys((*_AT_ZERO, "coth", "csch", "besselj", "bessely", "besseli", "besselk"), (0,)),
    **dict.fromkeys(("asin", "acos", "acosh", "atanh", "acoth"), (1, -1)),
}
_DIVISORS = {"tan": "cos", "sec": "cos", "cot": "sin", "csc": "sin"}
_SEEDS = (*range(-8, 2), *balls.SCALED_SEEDS)
_MOST_PIECES = 400


def guards(f: Element, *variables: Variable) -> list[Element] | None:
    """Return what must not vanish for f to be analytic in the variables, or None if unknown."""
    found = [p for p, _ in rational_factors(f.denominator) if p.has(*variables)]
    for g in moving(f, *variables):
        if (own := _of_function(g, variables)) is None:
            return None
        found += own
        for argument in meaning(g).arguments:
            if (inner := guards(argument, *variables)) is None:
                return None
            found += inner
    return found


def _of_function(g: Variable, variables: Sequence[Variable]) -> list[Element] | None:
    function, arguments = meaning(g)
    if function in _ENTIRE:
        return []
    if function == "power":
        base = arguments[0]
        return None if base.has(I) else [base] * base.has(*variables)
    if not arguments or arguments[-1].has(I) or any(a.has(*variables) for a in arguments[:-1]):
        return None
    if function in _DIVISORS:
        return [call(_DIVISORS[function], arguments[0])]
    return [arguments[-1] - z for z in _SINGULAR[function]] if function in _SINGULAR else None


def is_nonzero(f: Element) -> bool:
    """Return whether a number is proved nonzero, or a formula is so for generic parameters."""
    if not f or all(g.symbol and g != I for g in f.generators()):
        return bool(f)
    term = expanded(f)
    # With a switch or a root, it may vanish for all parameters of one sign or size.
    switches = (g for g in every_generator(f) if meaning(g).function in ("abs", "heaviside"))
    if any(free_names(g.term) for g in switches) and len(f.num) > 1:
        return bool(known_sign(f, strictly=True))
    return all(
        balls.is_nonzero(Point(seed)(term)) for seed in (_SEEDS if free_names(term) else [0])
    )


def is_analytic_at(f: Element, values: Mapping[Variable, Element]) -> bool:
    """Return whether f is proved analytic there, for generic parameters."""
    try:
        found = guards(f, *values)
        return found is not None and all(is_nonzero(simplified(g, values)) for g in found)
    except ZeroDivisionError:
        return False


def is_analytic_between(f: Element, x: Variable, points: Sequence[Element]) -> bool:
    """Return whether f is proved analytic on the closed interval that the points span."""
    found = guards(f, x)
    return found is not None and all(sign_between(g, x, points) for g in found)


def sign_between(f: Element, x: Variable, points: Sequence[Element]) -> int:
    """Return the sign that f is proved to have on the interval that the points span, or else 0."""
    if sign := known_sign(f, strictly=True):
        return sign
    term, ends = expanded(f), list(map(expanded, points))
    if free_names(term) - {x.name} or any(map(free_names, ends)):
        return 0
    first, *others = map(Point(), ends)
    return _sign_on(term, x.name, [(first, end) for end in others or [first]])


def _sign_on(term: Term, x: str, pieces: list[tuple[Ball, Ball]]) -> int:
    """Halve the pieces until a ball shows the sign on each."""
    signs = set()
    for _ in range(_MOST_PIECES):
        a, b = pieces.pop()
        if sign := balls.sign(Point(0, {x: a.union(b)})(term)):
            signs.add(sign)
        else:
            pieces += [(a, (a + b) / 2), ((a + b) / 2, b)]
        if not pieces:
            return signs.pop() if len(signs) == 1 else 0
    return 0
