"""The sides of steps, impulses and absolute values, on each of which a term has a plain formula."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, product
from math import prod

from aode_solver.algebra.factoring import rational_factors
from aode_solver.algebra.field import Element, Pole
from aode_solver.algebra.numeric.balls import ASSUMED
from aode_solver.checking.regions import distinct_names
from aode_solver.functions import literal
from aode_solver.functions.assumed import known_sign
from aode_terms.terms import Call, Power, Product, Sum, Term, children, multiply, substituted

STEPS = ("heaviside", "dirac")
CORNERS = (*STEPS, "abs")

# The sign of each argument.
Side = Mapping[Term, int]


def corners_in(*terms: Term, functions: Collection[str] = CORNERS) -> list[Call]:
    """Return the calls of these functions that have a name and lie under no integral sign."""
    found, seen, pending = [], set(), list(terms)
    while pending:
        if id(part := pending.pop()) in seen:
            continue
        seen.add(id(part))
        if isinstance(part, Call) and part.function in functions and distinct_names(part):
            found.append(part)
        pending += () if _binds(part) else children(part)
    return list(dict.fromkeys(reversed(found)))


def _binds(term: Term) -> bool:
    return isinstance(term, Call) and term.function in ("integral", "rootof")


def on_side(term: Term, side: Side, values: Mapping[str, Term] | None = None) -> Term:
    """Return the term as it is on a side. The `values` of its names give the side's arguments."""
    known: dict[int, Term] = {}

    def changed(part: Term) -> Term:
        if id(part) not in known:
            known[id(part)] = change(part)
        return known[id(part)]

    def change(part: Term) -> Term:
        match part:
            case Call(function, (u,)) if function in CORNERS and (
                sign := side.get(substituted(u, values or {}))
            ):
                is_on = function == "heaviside" and sign > 0
                return Product((sign, u)) if function == "abs" else int(is_on)
            case Sum(parts) | Product(parts):
                return type(part)(tuple(map(changed, parts)))
            case Power(base, exponent):
                return Power(changed(base), changed(exponent))
            case Call(_, arguments) if not _binds(part):
                return replace(part, arguments=tuple(map(changed, arguments)))
        return part

    return changed(term)


def possible_sides(arguments: Sequence[Term]) -> Iterator[Side]:
    """Yield each choice of signs that is not plainly impossible."""
    choices = product((1, -1), repeat=len(arguments))
    sides = (dict(zip(arguments, signs, strict=True)) for signs in choices)
    return (side for side in sides if not is_empty(bounds_of(side)))


def is_empty(positive: Sequence[Term]) -> bool:
    """Return whether the terms plainly cannot all be positive."""
    return any(implies(positive[:i], multiply(-1, u)) for i, u in enumerate(positive))


def bounds_of(side: Side) -> list[Term]:
    """Return what is positive on a side."""
    return [multiply(sign, u) for u, sign in side.items()]


def implies(positive: Sequence[Term], condition: Term) -> bool:
    """Return whether the condition is plainly nonnegative where the terms are positive."""
    assumed = (i.positive for i in ASSUMED.region.inequalities)
    with suppress(Pole):
        f, given = literal(condition), [literal(u) for u in (*positive, *assumed)]
        if not f or _sign(f, given):
            return not f or _sign(f, given) > 0
        odd = [p for g in (f, f.denominator) for p, m in rational_factors(g) if m % 2]
        return known_sign(prod((p * _sign(p, given) for p in odd), start=f)) > 0
    return False


def _sign(f: Element, positive: Sequence[Element]) -> int:
    ways = (way for way in (1, -1) if any(_exceeds(way * f, g) for g in positive))
    return known_sign(f) or next(ways, 0)


def _exceeds(f: Element, g: Element) -> bool:
    """Return whether f is at least a positive multiple of g."""
    if not (f and g):
        return False
    above, below = (int(abs(h.num.leading_coefficient())) for h in (f, g))
    scales = (int(abs(h.den.leading_coefficient())) for h in (f, g))
    rest = f * next(scales) * below - g * next(scales) * above
    return not rest or known_sign(rest) > 0 or known_sign(f / g) > 0


def confining(
    home: Side, good: Sequence[Side], bad: Sequence[Side], arguments: Sequence[Term]
) -> list[Term] | None:
    """Return conditions that keep `home` and exclude the bad sides, or None if there are none.

    Each is one of the arguments or a product of two, with its sign at home.
    """

    def keeps(group: tuple[Term, ...]) -> Callable[[Side], bool]:
        return lambda side: prod(side[u] * home[u] for u in group) > 0

    def score(group: tuple[Term, ...]) -> tuple[bool, int, int]:
        excluded = len(bad) - sum(map(keeps(group), bad))
        return excluded > 0, sum(map(keeps(group), good)), excluded

    groups: list[tuple[Term, ...]] = [g for n in (1, 2) for g in combinations(arguments, n)]
    conditions = []
    while bad:
        if not groups or not score(best := max(groups, key=score))[0]:
            return None
        conditions.append(multiply(prod(home[u] for u in best), *best))
        good, bad = (list(filter(keeps(best), sides)) for sides in (good, bad))
    return conditions
