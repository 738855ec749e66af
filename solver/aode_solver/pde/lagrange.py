"""Quasilinear first-order equations a.p = b: surfaces made of the curves of the field (a, b).

The constants of those curves are first integrals. Any relation among them solves the equation,
and a linear one is a complete solution.
"""

from collections.abc import Iterator
from itertools import islice

from aode_solver.algebra.linear import dot
from aode_solver.integration import substitute
from aode_solver.ode.higher.characteristics import integral_curves
from aode_solver.ode.higher.elimination import eliminated
from aode_solver.pde.partial import Answer, Pde, implicit
from aode_solver.report import Step


def lagrange(pde: Pde) -> Iterator[Answer]:
    f, count = pde.polynomial, len(pde.variables)
    if pde.order != 1 or f.total_degree(*pde.gradient) != 1:
        return
    field = {x: f.coefficient(p, 1) for x, p in zip(pde.variables, pde.gradient, strict=True)}
    field[pde.u] = -f.subs(dict.fromkeys(pde.gradient, 0))
    integrals = pde.search.numbered("k K b", count)
    if (found := integral_curves(field, integrals, pde.ordinary)) is None:
        pde.search.fail("the characteristic system does not split into equations that were solved")
        return
    t = pde.ordinary.name("t s r", *integrals)
    curves = {v: substitute(value, {found[0]: t}) for v, value in found[1].items()}
    first, *others = integrals
    linear = dot(others, pde.constants) + pde.constants[count - 1]
    steps = (
        Step(
            "Solve the characteristic system.", tuple(pde.formula(*pair) for pair in curves.items())
        ),
        Step(
            "Any relation among its constants gives a solution. Take", (pde.formula(first, linear),)
        ),
    )
    equations = [v - substitute(value, {first: linear}) for v, value in curves.items()]
    for relation in islice(eliminated(equations, (t, *others), (pde.u, *pde.variables)), 2):
        yield implicit(pde, relation).after("Lagrange's characteristics", *steps)
