"""Invariant algebraic curves and surfaces: polynomials p that divide their own derivative."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations

from aode_solver import budget
from aode_solver.algebra.expressing import expanded, leading_positively
from aode_solver.algebra.factoring import rational_factors
from aode_solver.algebra.field import Element, Variable, total
from aode_solver.algebra.linear import cleared, determinant
from aode_solver.algebra.numeric import balls
from aode_solver.algebra.polynomials import common_divisor
from aode_solver.functions import closed_form, exact, moving
from aode_solver.ode.algebraic.darboux import VectorField, invariant_curves
from aode_solver.report import InvariantCurve
from aode_solver.search import Task
from aode_solver.system import Motion
from aode_solver.systems.answers import Work
from aode_solver.systems.linear import linear_form

_HIGHEST_DEGREE = 4
_WORK = 400_000
_MOST_TO_COMBINE = 6


def darboux_polynomials(task: Task) -> list[Element]:
    """Return those of low degree for a rational plane system, and else the evident ones."""
    motion = Work.of(task).motion
    z, found = motion.coordinates, list[Element]()
    degree = 1 if task.shared(linear_form) else _HIGHEST_DEGREE
    with suppress(budget.Exhausted), budget.share(1 / 2, _WORK):
        for p in _candidates(motion, degree):
            p = leading_positively(p.numerator, *z)
            if p not in found and not moving(p, *z) and _is_invariant(motion, p):
                found.append(p)
    return found


def _candidates(motion: Motion, degree: int) -> Iterator[Element]:
    z, rates = motion.coordinates, list(motion.rates.values())
    yield from z
    yield from (p for f in rates if f for p, _ in rational_factors(f) if p.has(*z))
    if (
        len(z) == 2
        and motion.is_autonomous
        and all(rates)
        and not any(moving(f, *z) for f in rates)
    ):
        dx, dy = cleared(exact(*rates))
        common = common_divisor([dx, dy], *z)
        field = VectorField(z[0], z[1], dx / common, dy / common)
        yield from (closed_form(curve.polynomial) for curve in invariant_curves(field, degree))
    elif len(z) <= _MOST_TO_COMBINE:
        yield from (x + sign * y for x, y in combinations(z, 2) for sign in (-1, 1))
        yield from (total(z), total(v**2 for v in z))


def _is_invariant(motion: Motion, p: Element) -> bool:
    return not (motion(p).numerator / p).denominator.has(*motion.coordinates)


def curves(task: Task) -> Iterator[InvariantCurve]:
    work = Work.of(task)
    for p in task.shared(darboux_polynomials):
        if not _is_a_point(p, *work.motion.coordinates):
            yield InvariantCurve(work.term(p), work.term(work.motion(p) / p))


def _is_a_point(p: Element, x: Variable, y: Variable) -> bool:
    """Return whether it is a pair of conjugate lines, such as x^2 + y^2, for all parameters."""
    if p.total_degree(x, y) != 2:
        return False
    origin, hessian = {x: 0, y: 0}, [[p.diff(v).diff(w) for w in (x, y)] for v in (x, y)]
    border = [p.diff(x).subs(origin), p.diff(y).subs(origin), 2 * p.subs(origin)]
    whole = determinant([[*hessian[0], border[0]], [*hessian[1], border[1]], border])
    minor = expanded(determinant(hessian))
    with balls.precision():
        return not whole and all(balls.sign(balls.Point(seed)(minor)) > 0 for seed in range(-8, 4))
