"""Putting values into a closed form. The caller says what is to become of its logarithms."""

from collections.abc import Mapping
from enum import Enum, auto

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.factoring import rational_factors
from aode_solver.algebra.field import Element, Pole, Variable, product
from aode_solver.functions.closed_forms import (
    call,
    closed_form,
    is_unit,
    log,
    reduced,
    respelled,
    signed_log,
)
from aode_solver.functions.generators import meaning, moving
from aode_terms.terms import Symbol


class Logarithms(Enum):
    """What log(u) becomes at u = 2*x*(x + 1)."""

    # log(x) + log(x + 1), which serves where a constant may be added, as in an antiderivative.
    UP_TO_A_CONSTANT = auto()
    # log(2) + log(x) + log(x + 1), whose parts can cancel against other logarithms.
    SPLIT = auto()
    # log(2*x*(x + 1)), which stays on its branch.
    WHOLE = auto()


UP_TO_A_CONSTANT, SPLIT, WHOLE = Logarithms


def substitute(
    f: Element, values: Mapping[Variable, Element], logarithms: Logarithms = UP_TO_A_CONSTANT
) -> Element:
    """Return f with all the values put in at once, inside its functions too. Raise Pole at one."""
    f = closed_form(f)
    images = {v: closed_form(value) for v, value in values.items() if value != v}
    inner = {g: _image(g, images, logarithms) for g in moving(f, *images)}
    return reduced(f.replaced(images | inner))


def _image(g: Variable, values: Mapping[Variable, Element], logarithms: Logarithms) -> Element:
    function, arguments = meaning(g)
    if function == "integral" and len(arguments) == 2:
        # A variable that is only renamed stays the variable of integration.
        name = substitute(arguments[1], values)
        if isinstance(expanded(name), Symbol) and (
            name == arguments[1] or not g.has(*name.generators())
        ):
            return call(function, substitute(arguments[0], values, logarithms), name)
    if function in ("", "integral"):
        return respelled(g.subs(values))
    first, *others = (substitute(a, values, logarithms) for a in arguments)
    if function != "log":
        return call(function, first, *others)
    if not first:
        raise Pole("the logarithm of 0")
    if logarithms is UP_TO_A_CONSTANT:
        return log(first)
    return split_log(first) if logarithms is SPLIT else _whole(first)


def split_log(f: Element) -> Element:
    """Return log(f) as a sum over all factors of f, numbers too."""
    if not f:
        raise Pole("the logarithm of 0")
    above, below = (product(p**m for p, m in rational_factors(g)) for g in (f, f.denominator))
    number = f * below / above
    if number == -1 and below == 1 and len(f.num) > 1:
        return signed_log(f)
    return log(above / below) + signed_log(number)


def _whole(f: Element) -> Element:
    """Return log(f) with only an exponential or a power taken out of it."""
    units = [h for h in f.generators() if is_unit(h)] if f.size == 2 else []
    unit = product(h ** (f.degree(h) - f.denominator.degree(h)) for h in units)
    return log(unit) + signed_log(f / unit)
