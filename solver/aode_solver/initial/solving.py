"""Candidates for the constants: small systems, solved one unknown at a time.

Radicals are squared away and functions inverted with no regard to branches, so some candidates
are spurious. The gate tests each.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Element, Pole, Variable
from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Point
from aode_solver.formulas.isolation import roots
from aode_solver.formulas.simplifying import simplified
from aode_solver.functions import NoClosedForm, meaning, moving

Constants = dict[Variable, Element]

_MOST_CANDIDATES = 24
_MOST_ROOTS = 8
_MOST_MONOMIALS = 3_000
_WAYS_TO_BEGIN = 3


def solve(equations: Sequence[Element], unknowns: Sequence[Variable]) -> Iterator[Constants]:
    """Yield values that may make all the equations vanish. An unknown that is left out is free."""
    return islice(_solve(equations, unknowns), _MOST_CANDIDATES)


def _solve(equations: Sequence[Element], unknowns: Sequence[Variable]) -> Iterator[Constants]:
    system = [_under_root(f.numerator) for f in equations if not _vanishes(f.numerator)]
    if not system:
        yield {}
    if any(f.size > _MOST_MONOMIALS or not f.has(*unknowns) for f in system):
        return
    pairs = [(f, v) for f in system for v in unknowns if f.has(v)]
    for f, v in sorted(pairs, key=lambda pair: _cost(pair[0], pair[1], unknowns))[:_WAYS_TO_BEGIN]:
        values = list(dict.fromkeys(islice(roots(f, v), _MOST_ROOTS)))
        others = [g for g in system if g is not f]
        for value in values:
            yield from _given(v, value, others, unknowns)
        if not moving(f, v) and (lead := f.leading(v)).has(*unknowns):
            yield from _solve([lead, f - lead * v ** f.degree(v), *others], unknowns)
        if values:
            return


def _given(
    v: Variable, value: Element, equations: Sequence[Element], unknowns: Sequence[Variable]
) -> Iterator[Constants]:
    try:
        value = simplified(value)
        rest = [simplified(f, {v: value}) for f in equations]
    except (Pole, NoClosedForm):
        return
    for others in _solve(rest, [u for u in unknowns if u != v]):
        with suppress(Pole, NoClosedForm):
            yield {v: simplified(value, others), **others}


def _under_root(f: Element) -> Element:
    """A root that stands alone vanishes with its radicand."""
    if len(f.num) == 1 and len(found := f.generators()) == 1 and meaning(found[0]).index:
        return meaning(found[0]).arguments[0].numerator
    return f


def _vanishes(f: Element) -> bool:
    """An equation that the others imply need not be 0 as it is written."""
    if not f or all(g.symbol for g in f.generators()):
        return not f
    term = expanded(f)
    return all(balls.is_zero(Point(seed)(term)) for seed in range(2))


def _cost(f: Element, v: Variable, unknowns: Sequence[Variable]) -> tuple[int, int, int]:
    """Return how hard it is to isolate v, and how likely that is to lose a solution."""
    functions, is_alone = moving(f, v), sum(map(f.has, unknowns)) == 1
    degree = max(map(f.degree, (v, *functions)))
    if len(functions) + f.mentions(v) > 1:
        return 4 if all(meaning(g).index for g in functions) else 5, degree, f.size
    if not functions and degree == 1:
        return 0 if is_alone or not f.leading(v).has(*unknowns) else 2, degree, f.size
    return 1 if is_alone else 3, degree, f.size
