"""Sample points that a term asks for: on both sides of its switches, and where its functions bend.

The seeded points have values near 1. A step at 50, or a pulse of width 0.001, lies between or
beyond them, so one name at a time is moved into each stretch between the zeros of the arguments.
"""

import random
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice, pairwise
from typing import NamedTuple

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.factoring import rational_factors
from aode_solver.algebra.field import Pole
from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Ball, Point
from aode_solver.budget import Budget, Exhausted
from aode_solver.checking.locus import Locus
from aode_solver.checking.regions import distinct_names, distinct_subterms
from aode_solver.functions import literal
from aode_solver.zeros.edges import edges_of_call
from aode_terms.derivatives import NoDerivative, derivative
from aode_terms.functions import FUNCTIONS, is_elementary
from aode_terms.terms import (
    Call,
    Power,
    Symbol,
    Term,
    add,
    bound_name,
    is_integral,
    is_rational_in,
)

# A smooth function shows its shape between these arguments, and a periodic one turns beyond them.
_BENDS = (-2, 2)
_SEEDS = (0, 1, -1)
# The sizes that the seeded points cover.
_LEAST_USUAL, _MOST_USUAL = 0.1, 3.5
_POINTS_PER_CELL = 4
_MOST_CELLS = 48
_MOST_CUTS = 6
_MOST_BENDS = 24
_BISECTIONS = 48
# Secants are tried after so many bisections.
_SECANT_TRIES = (4, 20)
_SECANTS = 14
_WORK = 400_000
_FACTORING_WORK = 5_000

# The sign of each switch.
Cell = tuple[int, ...]


class Probe(NamedTuple):
    """The arguments of `Locus.points`. The values are exact, so they serve at any precision."""

    seed: int
    given: Mapping[str, Ball]


def switches_of(*terms: Term) -> list[Term]:
    """Return what changes its sign where a function in the terms may change its formula."""
    found: list[Term] = []
    for part in (part for term in terms for part in distinct_subterms(term)):
        match part:
            case Power(base, exponent) if not isinstance(exponent, int):
                found.append(base)
            case Call() if _has_switch(part):
                found += (edge.term for edge in edges_of_call(part))
            case Call("atan", (u,)):
                poles = (t for t in distinct_subterms(u) if isinstance(t, Power))
                found += (t.base for t in poles if isinstance(t.exponent, int) and t.exponent < 0)
    return list(dict.fromkeys(f for u in dict.fromkeys(found) for f in factors_of(u)))


def _has_switch(call: Call) -> bool:
    """Return whether it may jump, or has a corner or a branch point. A pole changes no formula."""
    return any(not edge.is_pole for edge in edges_of_call(call))


def _argument(function: Call) -> Term:
    return function.arguments[FUNCTIONS[function.function].slot]


def factors_of(u: Term) -> list[Term]:
    """Return the factors that have a name, since a square hides a change of sign."""
    if not distinct_names(u):
        return []
    if not isinstance(u, Symbol):
        with suppress(Exhausted, Pole), Budget(_FACTORING_WORK):
            f = literal(u)
            parts = (expanded(p) for g in (f, f.denominator) for p, _ in rational_factors(g))
            return [part for part in parts if distinct_names(part)]
    return [u]


def _bends_of(*terms: Term) -> list[Term]:
    """Return what vanishes where a function of a rational argument begins and ends to bend."""
    parts = (part for term in terms for part in distinct_subterms(term))
    found = (_argument(t) for t in parts if isinstance(t, Call) and _is_smooth(t))
    plain = (u for u in dict.fromkeys(found) if is_rational_in(u, distinct_names(u)))
    return [add(u, level) for u in plain for level in _BENDS]


def _is_smooth(call: Call) -> bool:
    return call.function in FUNCTIONS and not (
        _has_switch(call) or bound_name(call) or is_integral(call)
    )


def cell_of(point: Point, switches: Sequence[Term]) -> Cell:
    return tuple(balls.sign(point(u)) for u in switches)


def probes(locus: Locus, terms: Sequence[Term], known: Iterable[Point] = ()) -> list[Probe]:
    """Return where to sample the terms, beyond the known points. Use it in `balls.precision`."""
    found: list[Probe] = []
    with suppress(Exhausted), Budget(_WORK):
        switches = switches_of(*terms)
        counts = Counter(cell_of(point, switches) for point in known)
        # A loop keeps what was found before the budget ran out.
        for search in (_in_each_cell(locus, switches, counts), _at_bends(_bends_of(*terms))):
            for probe in search:
                found.append(probe)
    return found


def _in_each_cell(locus: Locus, switches: list[Term], counts: Counter[Cell]) -> Iterator[Probe]:
    """Yield a few for each set of signs, going on from each new one along the other names."""
    pending = deque(Probe(seed, {}) for seed in _SEEDS)
    while pending and not _is_covered(counts, len(switches)):
        start = pending.popleft()
        for probe in _moves(locus, start, switches):
            points = islice(locus.points(*probe), 2)
            cells = {cell_of(point, switches) for point in points if is_assumed(point)}
            if any(counts[cell] < _POINTS_PER_CELL for cell in cells):
                yield probe
            if not cells <= counts.keys() and len(counts) < _MOST_CELLS:
                pending.append(probe)
            counts.update(cells)


def _is_covered(counts: Counter[Cell], switches: int) -> bool:
    full: int = 2**switches
    return sum(all(cell) and n >= _POINTS_PER_CELL for cell, n in counts.items()) == full


def _moves(locus: Locus, start: Probe, switches: list[Term]) -> Iterator[Probe]:
    point = next(locus.points(*start), None) or Point(*start)
    for name in movable_names(*switches):
        values = _stretches([c for u in switches for c in cuts(point, u, name)], start.seed)
        # The name that the relation is solved for moves too, and so the zeros lie elsewhere.
        if locus.relation is not None and not start.given and not start.seed:
            values += _ladder(add(locus.relation, *switches))
        others = {n: value for n, value in start.given.items() if n != name}
        yield from (Probe(start.seed, {**others, name: value}) for value in values)


def _at_bends(bends: list[Term]) -> Iterator[Probe]:
    for name in movable_names(*bends):
        point = Point(_SEEDS[0])
        found = [cut for u in bends[:_MOST_BENDS] for cut in cuts(point, u, name)]
        if not all(_LEAST_USUAL < abs(cut) < _MOST_USUAL for cut in found):
            moved = (Probe(point.seed, {name: value}) for value in _stretches(found, point.seed))
            yield from (probe for probe in moved if is_assumed(Point(*probe)))


def movable_names(*terms: Term) -> list[str]:
    return sorted(distinct_names(*terms).difference(balls.ASSUMED.region.integers))


def is_assumed(point: Point) -> bool:
    """Return whether the point meets the user's assumptions."""
    return all(balls.sign(point(i.positive)) > 0 for i in balls.ASSUMED.region.inequalities)


def _stretches(zeros: Iterable[Ball], seed: int) -> list[Ball]:
    """Return two values between each zero and the next, and two beyond each end."""
    ends: list[Ball] = []
    for cut in _ordered(zeros):
        ends += [] if ends and balls.is_zero(cut - ends[-1] + _blur(cut)) else [cut]
    if not ends:
        return []
    draw, reach = random.Random(seed).uniform, abs(ends[0]) + abs(ends[-1])
    inner = [a + (b - a) * draw(*r) for a, b in pairwise(ends) for r in ((0.1, 0.5), (0.5, 0.9))]
    sides = ((ends[-1], 1), (ends[0], -1))
    outer = [end + way * width * draw(0.3, 1.5) for width in (1, reach) for end, way in sides]
    return [value.mid() for value in (*inner, *outer) if not value.mid().is_zero()]


def _blur(value: Ball) -> Ball:
    return balls.widened(value) - value.mid()


def _ordered(values: Iterable[Ball]) -> list[Ball]:
    return sorted((value.mid() for value in values), key=lambda value: value.real)


def cuts(point: Point, u: Term, name: str, bisections: int = _BISECTIONS) -> list[Ball]:
    """Return real zeros of u as one name varies: all for a rational function, else the nearest."""
    if name not in distinct_names(u):
        return []
    if point.degree(u, Symbol(name)) is not None:
        return [balls.ball(r.real) for r in point.roots(u, Symbol(name)) if balls.is_real(r)]
    inner = (c for v in (*switches_of(u), *_bends_of(u)) if v != u for c in cuts(point, v, name))
    grid = _ordered([*_ladder(u), *_stretches(inner, point.seed)])
    if not any(balls.is_real(point.moved({name: value})(u)) for value in grid):
        return []
    if found := _sign_changes(point, u, name, grid, bisections):
        return found
    # It may reach 0 only beside an extremum.
    with suppress(NoDerivative):
        peaks = _sign_changes(point, derivative(u, name), name, grid, _BISECTIONS)
        return _sign_changes(point, u, name, _ordered([*grid, *peaks]), bisections) if peaks else []
    return []


def _ladder(term: Term) -> list[Ball]:
    """Return values of both signs, from below the least number in the term to above the largest."""
    parts = list(distinct_subterms(term))
    numbers = (Fraction(t) for t in parts if isinstance(t, int | Fraction))
    digits = max((max(abs(q.numerator), q.denominator).bit_length() for q in numbers), default=0)
    top = min(digits + 2, 200)
    exponents = {*range(-top, top, max(2, top // 4)), top, 0, 1}
    # A logarithm or a root reaches a number only far beyond it. Special functions are slow there.
    if all(is_elementary(t.function) for t in parts if isinstance(t, Call)):
        exponents |= {-8 * top, 8 * top, -1000, 1000}
    return [balls.ball(way * 1.17 * 2.0**k) for k in exponents if abs(k) <= 1000 for way in (1, -1)]


def _sign_changes(point: Point, u: Term, name: str, grid: list[Ball], bits: int) -> list[Ball]:
    def f(value: Ball) -> Ball:
        return point.moved({name: value})(u)

    signs = [(value, found) for value in grid if (found := balls.sign(f(value)))]
    changes = [(a, b, s) for (a, s), (b, t) in pairwise(signs) if s != t]
    changes.sort(key=lambda change: abs(float(change[0].real + change[1].real)))
    return [_narrowed(f, *change, bits) for change in changes[:_MOST_CUTS]]


def _narrowed(f: Callable[[Ball], Ball], low: Ball, high: Ball, below: int, bits: int) -> Ball:
    """Return where f loses the sign `below`. Bisection finds the poles and jumps too."""
    for step in range(bits):
        is_wide = (ratio := (high / low).real) > 4 or 0 < ratio < 0.25
        if step in _SECANT_TRIES and (zero := _by_secants(f, low, high, bits - step)) is not None:
            return zero
        middle = (low * ratio.sqrt() if is_wide else (low + high) / 2).mid()
        if not (found := balls.sign(f(middle))):
            return middle
        low, high = (middle, high) if found == below else (low, middle)
    return low


def _by_secants(f: Callable[[Ball], Ball], low: Ball, high: Ball, bits: int) -> Ball | None:
    """Return a change of sign to so many bits of the interval, if secants soon find one."""
    error = (high - low) / 2**bits
    a, b, before = low, high, f(low)
    for _ in range(_SECANTS):
        value = f(b)
        a, b, before = b, (b - value * (b - a) / (value - before)).mid(), value
        if not low.real <= b.real <= high.real:
            return None
        if abs(b - a) < abs(error):
            return b if balls.sign(f(b - error)) * balls.sign(f(b + error)) < 0 else None
    return None
