"""Substitution that keeps the constants which `integration.log` leaves out."""

from collections.abc import Mapping
from itertools import product as pairs

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.factoring import rational_factors
from aode_solver.algebra.field import Element, Pole, Variable, product, variable
from aode_solver.functions import call, closed_form, log, moving, reduced, substitute
from aode_solver.functions.closed_forms import is_unit, respelled, signed_log
from aode_solver.functions.generators import meaning
from aode_terms.terms import Symbol


def evaluated(f: Element, values: Mapping[Variable, Element]) -> Element:
    """Like `substitute`, but log(2*x) is not log(x): a logarithm's factor may be no constant."""
    f = closed_form(f)
    logarithms = [g for g in moving(f, *values) if meaning(g).function == "log"]
    marks = {g: variable(f"_log{i}") for i, g in enumerate(logarithms)}
    images = {m: whole_log(evaluated(meaning(g).arguments[0], values)) for g, m in marks.items()}
    return reduced(substitute(f.subs(marks), values).subs(images))


def whole_log(f: Element) -> Element:
    """A sum over all factors of f, numbers too."""
    if not f:
        raise Pole("the logarithm of 0")
    above, below = (product(p**m for p, m in rational_factors(g)) for g in (f, f.denominator))
    number = f * below / above
    if number == -1 and below == 1 and len(f.num) > 1:
        return signed_log(f)
    return log(above / below) + (0 if number == 1 else signed_log(number))


def with_signs_inside(f: Element) -> Element:
    """log(g) + log(-1) as log(-g), which it is on some branch. Other negative numbers go alike."""
    logarithms = {g: m.arguments[0] for g in f.generators() if (m := meaning(g)).function == "log"}
    for sign, number in logarithms.items():
        if (number.as_fraction() or 0) >= 0:
            continue
        for (g, a), k in pairs((item for item in logarithms.items() if item[0] != sign), (1, -1)):
            if not (joined := f.subs({g: signed_log(a * number**k) - k * sign})).has(sign):
                return joined
    return f


def inserted(f: Element, values: Mapping[Variable, Element]) -> Element:
    """Return f at the values, with each logarithm kept whole and each integral taken there."""
    f = closed_form(f)
    images = {v: closed_form(value) for v, value in values.items() if value != v}
    return reduced(f.replaced(images | {g: _inserted(g, images) for g in moving(f, *images)}))


def _inserted(g: Variable, values: Mapping[Variable, Element]) -> Element:
    function, arguments = meaning(g)
    if function == "integral" and len(arguments) == 2:
        # A variable that is only renamed stays the variable of integration.
        name = inserted(arguments[1], values)
        if isinstance(expanded(name), Symbol) and (
            name == arguments[1] or not g.has(*name.generators())
        ):
            return call(function, inserted(arguments[0], values), name)
    if function in ("", "integral"):
        return respelled(g.subs(values))
    first, *others = (inserted(a, values) for a in arguments)
    if function != "log":
        return call(function, first, *others)
    if not first:
        raise Pole("the logarithm of 0")
    units = [h for h in first.generators() if is_unit(h)] if first.size == 2 else []
    unit = product(h ** (first.degree(h) - first.denominator.degree(h)) for h in units)
    return log(unit) + signed_log(first / unit)
