"""A linear partial equation with impulses: the jumps of a solution must call forth just those.

If f jumps by [f] where u changes its sign, its derivative by x has the impulse [f]*u_x*dirac(u).
"""

from collections.abc import Iterator

from aode_solver.algebra.expressing import expanded
from aode_solver.checking.distributions import IMPULSE, Unreadable
from aode_solver.checking.locus import Jet, Locus
from aode_solver.checking.sides import corners_in, on_side
from aode_solver.checking.vanishing import Identity, Outcome, State
from aode_solver.functions import literal
from aode_solver.problem import Problem
from aode_terms.terms import Call, Term, add, free_names, mapped, multiply, subtract


def impulses_of(problem: Problem) -> list[Call]:
    """Return the impulses of a partial equation that depend on its variables alone."""
    unknown = problem.unknown
    found = corners_in(problem.expression, functions=["dirac"]) if unknown.variables[1:] else []
    given = (t for t in found if not any(map(unknown.orders, free_names(t))))
    return [t for t in given if not free_names(t).isdisjoint(unknown.variables)]


def without_impulses(problem: Problem, but: Term | None = None) -> Term:
    """Return the equation off its impulses. The one with the argument `but` becomes a variable."""
    values = {t: IMPULSE if t.arguments[0] == but else 0 for t in impulses_of(problem)}
    return mapped(problem.expression, lambda t: values.get(t, t) if isinstance(t, Call) else t)


def balances(problem: Problem, jet: Jet) -> Iterator[Outcome]:
    """Yield for each front whether its impulses cancel. Raise Unreadable if that is unclear."""
    if (formula := jet.solution.explicit) is None:
        raise Unreadable
    fronts = (t.arguments[0] for t in (*impulses_of(problem), *corners_in(formula)))
    for u in dict.fromkeys(fronts):
        if variables := tuple(v for v in problem.unknown.variables if v in free_names(u)):
            front = Locus({}, u, variables)
            weight = add(*_weights(without_impulses(problem, u), jet, u, front))
            yield Identity(weight, front).outcome()


def _weights(typed: Term, jet: Jet, u: Term, front: Locus) -> Iterator[Term]:
    """Yield the weight of dirac(u) in each term of the equation."""
    orders = jet.unknown.orders
    for name in sorted(n for n in free_names(typed) if n == IMPULSE.name or any(orders(n) or ())):
        coefficient = jet.partial(typed, name)
        if any(n == IMPULSE.name or orders(n) for n in free_names(coefficient)):
            raise Unreadable
        path = jet.path(name) if orders(name) else []
        *earlier, last = [_impulse(jet, u, path[: k + 1]) for k in range(len(path))] or [1]
        # The derivative of an impulse is not followed.
        if any(Identity(t, front).outcome().state is not State.HOLDS for t in earlier):
            raise Unreadable
        yield multiply(coefficient, last)


def _impulse(jet: Jet, u: Term, path: list[str]) -> Term:
    f = jet.derivative(*path[:-1])
    # The derivative of abs(u) leaves u/u, which must cancel before u vanishes.
    jump = expanded(literal(subtract(on_side(f, {u: 1}), on_side(f, {u: -1}))))
    return multiply(jump, jet.partial(u, path[-1]))
