"""Is a solution singular, that is, no member or limit of members of the general solution?

Expand the equation about the solution. If the terms of least degree are free of the highest
derivative, other solutions cannot tend to it (Hamburger's criterion; Ritt's low power theorem).
"""

from aode_solver.algebra.field import Element, product
from aode_solver.algebra.numeric import ball_values
from aode_solver.algebra.numeric.balls import Point
from aode_solver.checking.locus import Locus
from aode_solver.equation import Equation
from aode_solver.functions import NoClosedForm
from aode_terms.terms import Symbol

_HIGHEST_DEGREE = 12
_MOST_DERIVATIVES = 200
# In bits, evenly spaced.
_DISTANCES = (40, 80, 120)


def is_singular(equation: Equation, locus: Locus, witness: Point) -> bool:
    """Use it within `balls.precision`, at a point where the solution solves the equation."""
    point = witness.moved({name: witness(term) for name, term in locus.coordinates.items()})
    jet = [equation.unknown, *equation.derivatives]
    highest = {
        i for i, v in enumerate(jet) if sum(equation.derivatives.get(v, ())) == equation.order
    }
    # The partial derivatives of one order, by the places in the jet that they are taken by.
    level = {tuple[int, ...](): product(equation.factors)}
    for _ in range(_HIGHEST_DEGREE):
        try:
            level = {
                (*path, i): slope
                for path, f in level.items()
                for i in range(max(path, default=0), len(jet))
                if (slope := f.diff(jet[i]))
            }
        except NoClosedForm:
            return False
        values = {path: ball_values.values(f, [point])[0] for path, f in level.items()}
        if rough := [p for p, v in values.items() if not v.is_finite() and highest.isdisjoint(p)]:
            return any(_grows_like_a_power(level[p], point, jet[p[-1]].name) for p in rough)
        if lowest := [path for path, value in values.items() if not value.contains(0)]:
            return all(map(highest.isdisjoint, lowest))
        if not level or len(level) > _MOST_DERIVATIVES:
            break
    return False


def _grows_like_a_power(slope: Element, point: Point, name: str) -> bool:
    """Return whether a slope that has no value at the point grows like a power of the distance.

    Only then do solutions branch off (Osgood). They do not for `abs(y)` or for `y*log(y)`.
    """
    centre = point(Symbol(name))
    for way in (1, -1):
        near = [point.moved({name: centre + way * 2.0**-bits}) for bits in _DISTANCES]
        a, b, c = map(abs, ball_values.values(slope, near))
        if c / b > 1.01 and c / b > 0.99 * b / a:
            return True
    return False
