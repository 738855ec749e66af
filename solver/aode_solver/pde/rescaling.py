"""First-order equations in which a variable x occurs only as m(x)*u_x: use the integral of 1/m."""

from collections.abc import Iterator

from aode_solver.integration import antiderivative, depends, exp, has_integral, reduced, substitute
from aode_solver.notation import text
from aode_solver.pde.partial import Answer, Pde
from aode_solver.report import Step


def rescaling(pde: Pde) -> Iterator[Answer]:
    if pde.order != 1 or not pde.is_algebraic:
        return
    for x, p in zip(pde.variables, pde.gradient, strict=True):
        parts = pde.polynomial.terms(p)
        if len(parts) < 2 or not pde.polynomial.has(x):
            continue
        ((low,), first), ((high,), second), *_ = parts.items()
        rate = (first.diff(x) / first - second.diff(x) / second) / (high - low)
        if rate.has(*pde.jet, *(y for y in pde.variables if y != x)):
            continue
        slope = exp(antiderivative(rate, x))
        new = pde.with_polynomial(reduced(substitute(pde.polynomial, {p: slope * p})))
        if depends(new.polynomial, x) or has_integral(time := antiderivative(slope, x)):
            continue
        step = Step(
            f"Write {text(x.term)} for {text(pde.written(time))}.", (new.formula(new.polynomial),)
        )
        for answer in pde.solve(new):
            method = answer.method.removeprefix(_METHOD)
            yield answer.substituted(pde, {x: time}).after(_METHOD + method, step)
        return


_METHOD = "change of variables, then "
