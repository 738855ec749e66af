"""First-order equations that lose a variable or the unknown when it is rescaled.

If x occurs only as u_x/m(x), use the integral of m. If u occurs only as p/m(u), use that of 1/m.
"""

from collections.abc import Iterator, Sequence

from aode_solver.algebra.field import Element, Variable, variable
from aode_solver.functions import SPLIT, closed_form, exp, moving, substitute
from aode_solver.integration import antiderivative
from aode_solver.pde.partial import Answer, Pde, implicit
from aode_solver.report import Step
from aode_terms.notation import text

_METHOD = "change of variables, then "


def homogeneous_parts(f: Element, derivatives: Sequence[Variable]) -> dict[int, Element]:
    scale = variable("_scale")
    scaled = f.subs({p: scale * p for p in derivatives})
    return {degree: part for (degree,), part in scaled.terms(scale).items()}


def removing_scale(
    pde: Pde, v: Variable, derivatives: Sequence[Variable]
) -> tuple[Element, Pde] | None:
    """m(v), and the equation without v that multiplying the derivatives by m gives."""
    parts = homogeneous_parts(f := pde.polynomial, derivatives)
    if len(parts) < 2 or not f.has(v) or moving(f, *derivatives):
        return None
    (low, first), (high, second), *_ = parts.items()
    rate = (first.diff(v) / first - second.diff(v) / second) / (high - low)
    if rate.has(*(w for w in (*pde.jet, *pde.variables) if w != v)):
        return None
    m = exp(antiderivative(rate, v))
    new = pde.with_polynomial(substitute(pde.polynomial, {p: m * p for p in derivatives}))
    return None if new.polynomial.has(v) else (m, new)


def rescaled_variable(pde: Pde) -> Iterator[Answer]:
    if pde.order != 1:
        return
    for x, p in zip(pde.variables, pde.gradient, strict=True):
        if found := removing_scale(pde, x, [p]):
            time = antiderivative(found[0], x)
            for answer in (a for a in found[1].solutions() if not a.has_integral):
                yield _changed(answer.substituted(pde, {x: time}), x, time, found[1])
            return


def rescaled_unknown(pde: Pde) -> Iterator[Answer]:
    if pde.order != 1 or pde.is_autonomous:
        return
    if found := removing_scale(pde, pde.u, pde.gradient):
        height = antiderivative(1 / found[0], pde.u)
        for answer in found[1].solutions():
            f = closed_form(answer.term)
            relation = height - f if answer.is_explicit else substitute(f, {pde.u: height}, SPLIT)
            result = implicit(pde, relation).after(answer.method, *answer.steps)
            yield _changed(result, pde.u, height, found[1])


def _changed(answer: Answer, v: Variable, value: Element, new: Pde) -> Answer:
    sentence = f"Write {text(v.term)} for {text(new.written(value))}."
    step = Step(sentence, (new.formula(new.polynomial),))
    return answer.after(_METHOD + answer.method.removeprefix(_METHOD), step)
