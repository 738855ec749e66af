"""Proofs that a branch has no algebraic general solution of any degree."""

from aode_solver.ode.algebraic.leaves import Degrees
from aode_solver.ode.algebraic.planar import PlanarSystem
from aode_solver.ode.algebraic.singularities import obstacle
from aode_solver.ode.first_order import Branch


def largest_degrees(branch: Branch) -> Degrees | None:
    """What the degrees of an algebraic solution cannot exceed, if x or y is missing from F.

    Without x, x is the integral of dy/y' on the curve F = 0. If it is algebraic it is a function on
    that curve, and the poles of dy/y' bound its degree (Aroca, Cano, Feng and Gao, 2005). Without
    y, the same holds for y, the integral of y' dx.
    """
    f, ode = branch.polynomial, branch.ode
    sheets = f.degree(ode.z)
    if not f.has(ode.x):
        return Degrees(y=f.degree(ode.y) + sheets, x=sheets)
    if not f.has(ode.y):
        return Degrees(y=sheets, x=f.degree(ode.x) + sheets)
    return None


def beyond_bound(branch: Branch, degrees: Degrees) -> str:
    x, y = branch.ode.x.name, branch.ode.y.name
    missing = y if branch.polynomial.has(branch.ode.x) else x
    return (
        f"the equation does not contain {missing}, so one would have degree at most {degrees.y} "
        f"in {y} and {degrees.x} in {x}, and there is none of those degrees"
    )


def local_reason(system: PlanarSystem) -> str | None:
    if (found := obstacle(system.field)) is None:
        return None
    point = (
        "a saddle-node"
        if found.saddle_node
        else "a singular point whose eigenvalues have no rational ratio"
    )
    owner = "its vector field" if system.is_equation_itself else "the associated planar system"
    return f"{owner} has {point}{' after blowing up' if found.blown_up else ''}"
