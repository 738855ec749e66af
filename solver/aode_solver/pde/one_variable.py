"""Derivatives by one variable only: an ordinary equation (Procedures 6 and 7).

Its constants may be any functions of the other variables.
"""

from collections.abc import Iterator
from dataclasses import replace

from aode_solver.algebra.field import Variable, total
from aode_solver.integration import substitute
from aode_solver.notation import text
from aode_solver.ode.higher.family import jet_of
from aode_solver.pde.partial import Answer, Pde, from_family
from aode_solver.report import Step


def only_variable(pde: Pde) -> Variable | None:
    occurring = [orders for v, orders in pde.jet.items() if pde.polynomial.has(v)]
    used = [x for i, x in enumerate(pde.variables) if any(orders[i] for orders in occurring)]
    return used[0] if len(used) == 1 else None


def one_variable(pde: Pde) -> Iterator[Answer]:
    if (x := only_variable(pde)) is None:
        return
    jet, constants = jet_of(pde.u, pde.order), pde.constants
    f = substitute(pde.polynomial, {v: jet[sum(orders)] for v, orders in pde.jet.items()})
    ode = pde.ordinary.reduced_to(f, x, jet, constants[: pde.order])
    if (family := ode.solve(ode)) is None:
        return
    others = [y for y in pde.variables if y != x]
    # Linear functions in the place of one constant make up the number that is missing.
    missing = others[: max(0, len(pde.variables) - pde.order)]
    first = constants[0] + total(
        c * y for c, y in zip(constants[pde.order :], missing, strict=False)
    )
    if answer := from_family(pde, family, {constants[0]: first}):
        names = ", ".join(text(y.term) for y in others)
        note = f"the constants may be any functions of {names}"
        step = Step(f"Solve it as an ordinary equation, with {names} fixed.", (ode.formula(f),))
        method = f"ordinary equation in {text(x.term)}"
        yield replace(answer, notes=(note,)).after(method, step, *family.steps)
