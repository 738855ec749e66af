"""Is a solution singular, that is, no member or limit of members of the general solution?

Expand the equation about the solution. If the terms of least degree are free of the highest
derivative, other solutions cannot tend to it (Hamburger's criterion; Ritt's low power theorem).
"""

from aode_solver.algebra import ball_values
from aode_solver.algebra.balls import Point
from aode_solver.algebra.field import product
from aode_solver.checking.locus import Locus
from aode_solver.equation import Equation
from aode_solver.functions import NoClosedForm

_HIGHEST_DEGREE = 12
_MOST_DERIVATIVES = 200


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
        # Where the equation is not smooth in the lower derivatives, solutions may branch off.
        if any(not v.is_finite() and highest.isdisjoint(path) for path, v in values.items()):
            return True
        if lowest := [path for path, value in values.items() if not value.contains(0)]:
            return all(map(highest.isdisjoint, lowest))
        if not level or len(level) > _MOST_DERIVATIVES:
            break
    return False
