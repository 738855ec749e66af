"""A solution of y' = f(x, y) that reaches a constant solution, and cannot leave it again.

That is so while the slopes on both sides of the constant point towards it or are not real, as for
y' = sqrt(1 - y^2) at y = 1. Then the solution is still unique, though Lipschitz's condition fails.
"""

from typing import NamedTuple

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Element
from aode_solver.algebra.numeric import balls, ranges
from aode_solver.algebra.numeric.ranges import Real
from aode_solver.checking.intervals.stretches import Stretch
from aode_solver.equation import Equation
from aode_solver.flows.forms import normal_forms
from aode_solver.formulas.simplifying import simplified
from aode_solver.functions import literal
from aode_solver.zeros.edges import BRANCH, SWITCH, Edge, edges_of, factored
from aode_solver.zeros.places import zero_near
from aode_solver.zeros.scanning import beside
from aode_terms.terms import Symbol, Term, free_names, substituted

# Much nearer to the constant than to the place, so that no other edge lies between.
_NEAR = 2.0**-150


class Rest(NamedTuple):
    level: Element
    # The slopes keep their directions while these functions of x keep their signs.
    edges: list[Edge]


def rest_beyond(equation: Equation, stretch: Stretch, place: Real, side: int) -> Rest | None:
    """Return the constant that is the only continuation of a solution that ends at the place."""
    forms = normal_forms(equation)
    if len(stretch.state) != 1 or len(forms) != 1:
        return None
    (rate,), x, (y,) = forms[0].rates, stretch.x, stretch.state
    edges = factored([*edges_of([rate], (x, y)), Edge(rate, BRANCH)], (x, y))
    if (level := _level(stretch, edges, place, side)) is None:
        return None
    there = stretch.moved(beside(place, side))
    height = there(value := expanded(level))
    if not balls.is_zero(there.moved({y: height})(rate)):
        return None
    for way in (1, -1):
        nearby = there.moved({y: ranges.ball(beside(ranges.real(height), way, _NEAR))})
        if nearby.is_real(rate) and balls.sign(nearby(rate)) != -way * side:
            return None
    on_level = [substituted(e.term, {y: value}) for e in edges if x in free_names(e.term)]
    if not all(simplified(literal(term)) for term in on_level):
        return None
    return Rest(level, [Edge(term, SWITCH) for term in on_level])


def _level(stretch: Stretch, edges: list[Edge], place: Real, side: int) -> Element | None:
    """Return the limit of the solution in closed form, as the zero of an edge in the unknown."""
    x, (y,) = stretch.x, stretch.state
    if (limit := stretch.limit(Symbol(y), place, -side)) is None:
        return None
    own: list[Term] = [e.term for e in edges if x not in free_names(e.term)]
    found = (zero_near(term, y, float(limit.real), stretch.exact) for term in own)
    return next((zero.exact for zero in found if zero and zero.exact is not None), None)
