"""Proofs that a formula is analytic at a real point, or on a real interval.

It is so wherever none of its edges vanishes.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Element, Pole, Variable
from aode_solver.algebra.numeric import balls, ranges
from aode_solver.algebra.numeric.balls import Point
from aode_solver.formulas.simplifying import simplified
from aode_solver.functions import literal, meaning
from aode_solver.functions.assumed import known_sign
from aode_solver.functions.generators import I, every_generator
from aode_solver.zeros.edges import NoEdges, edges_of, must_be_real
from aode_solver.zeros.scanning import nearest_zero
from aode_terms.functions import is_arbitrary
from aode_terms.terms import Call, free_names, is_integral, subterms

_SEEDS = (*range(-8, 2), *balls.SCALED_SEEDS)


def _edges(f: Element, *variables: Variable) -> list[Element] | None:
    """Return what must not vanish for f to be analytic in the variables, or None if unknown."""
    term, names = expanded(f), [v.name for v in variables]
    calls = (
        t for t in subterms(term) if isinstance(t, Call) and not free_names(t).isdisjoint(names)
    )
    if any(is_arbitrary(t.function) or is_integral(t) for t in calls):
        return None
    with suppress(NoEdges):
        found = [literal(edge.term) for edge in edges_of([term], names)]
        # A complex argument may cross a cut without passing an edge.
        arguments = (*found, *map(literal, must_be_real(term, names)))
        return None if any(u.has(I) for u in arguments) else found
    return None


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
        found = _edges(f, *values)
        return found is not None and all(is_nonzero(simplified(g, values)) for g in found)
    except Pole:
        return False


def is_analytic_between(f: Element, x: Variable, points: Sequence[Element]) -> bool:
    """Return whether f is proved analytic on the closed interval that the points span."""
    found = _edges(f, x)
    return found is not None and all(sign_between(g, x, points) for g in found)


def sign_between(f: Element, x: Variable, points: Sequence[Element]) -> int:
    """Return the sign that f is proved to have on the interval that the points span, or else 0."""
    if sign := known_sign(f, strictly=True):
        return sign
    term, ends = expanded(f), list(map(expanded, points))
    if free_names(term) - {x.name} or any(map(free_names, ends)):
        return 0
    values = sorted(map(Point(), ends), key=ranges.real)
    first, last = (balls.sign(Point(0, {x.name: value})(term)) for value in (values[0], values[-1]))
    low, high = ranges.real(values[0]), ranges.real(values[-1])
    if first != last or low == high:
        return first * (first == last)
    # It must be analytic itself before its zeros can be sought.
    inner = _edges(f, x)
    scan = nearest_zero([*map(expanded, inner or ()), term], x.name, Point(), low, high)
    return first * (inner is not None and scan.is_complete and scan.zero is None)
