"""Changes of variable w = u(x), and closed forms in x rewritten as closed forms in w."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice

from aode_solver.algebra.factoring import rational_factors
from aode_solver.algebra.field import Element, Variable, product, variables
from aode_solver.algebra.rational_maps import in_terms_of
from aode_solver.functions.circular import CIRCLE, HYPERBOLA, Conic, common_measures, linear_in
from aode_solver.functions.closed_forms import (
    call,
    exp,
    is_negative,
    log,
    power,
    reduced,
    signed_log,
)
from aode_solver.functions.generators import every_generator, meaning, moving
from aode_terms.functions import is_arbitrary

_S, _C = variables("_sine", "_cosine")
_HIGHEST_POWER = 60


@dataclass(frozen=True)
class Change:
    """The new variable w has this value in x."""

    x: Variable
    w: Variable
    value: Element
    # The image of a function that is algebraic in w, or None for any other.
    image: Callable[[Variable], Element | None] = lambda _: None
    # Removes what it can of x, and of the helpers that images hold.
    finish: Callable[[Element], Element] = lambda f: f

    def __call__(self, f: Element) -> Element | None:
        """Return f in terms of w, or None if x does not go."""
        images = {}
        for g in moving(f, self.x):
            if (image := self._function(g)) is not None:
                images[g] = image
        found = self.finish(f.replaced(images))
        return None if found.has(self.x, _S, _C) else reduced(found)

    def _function(self, g: Variable) -> Element | None:
        if g == self.value:
            return self.w
        if (image := self.image(g)) is not None:
            return image
        function, arguments = meaning(g)
        if function in ("", "integral"):
            return None
        inner = [image for a in arguments if (image := self(a)) is not None]
        if len(inner) < len(arguments):
            return None
        return whole_logarithm(*inner) if function == "log" else call(function, *inner)


def whole_logarithm(u: Element) -> Element:
    """Return log(u) with its constant term, which `log` drops and an integrand needs."""
    above, below = (product(p**m for p, m in rational_factors(f)) for f in (u, u.denominator))
    number = u * below / above
    if is_negative(number):
        return signed_log(u)
    return log(u / number) + signed_log(number.numerator) - signed_log(number.denominator)


def changes(x: Variable, w: Variable, *values: Element) -> Iterator[Change]:
    """Yield the changes that the functions in these values suggest, outer functions first."""
    functions = [g for g in reversed(every_generator(*values)) if g != x and g.has(x)]
    seen = {x + 0}
    for change in _suggested(functions, x, w):
        if change.value not in seen:
            seen.add(change.value)
            yield change


def _suggested(functions: list[Variable], x: Variable, w: Variable) -> Iterator[Change]:
    angles = {
        conic: common_measures(meaning(g).arguments[0] for g in conic.functions_in(functions))
        for conic in (CIRCLE, HYPERBOLA)
    }
    for conic, found in angles.items():
        for angle in found:
            yield from on_conic(conic, angle, x, w)
    exponents = [meaning(g).arguments[0] for g in functions if meaning(g).function == "exp"]
    for unit in common_measures([*exponents, *angles[HYPERBOLA]]):
        yield exponential_change(unit, x, w)
    powers = [meaning(g).arguments for g in functions if meaning(g).function == "power"]
    for base in dict.fromkeys(base for base, _ in powers):
        for unit in common_measures(n for b, n in powers if b == base):
            yield power_change(base, unit, x, w)
    yield from (change_to(u, x, w) for u in _inner_values(functions, x))
    yield from (half_angle_change(angle, x, w) for angle in angles[CIRCLE])


def _inner_values(functions: list[Variable], x: Variable) -> Iterator[Element]:
    """Yield the functions that have no changes of their own, and then all arguments."""
    for g in functions:
        function, arguments = meaning(g)
        if function not in ("exp", "power", *CIRCLE.names, *HYPERBOLA.names):
            yield g
        if is_arbitrary(function) and function.endswith("'"):
            yield call(function[:-1], *arguments)
    for function, arguments in map(meaning, functions):
        if function != "integral":
            yield from (a for a in arguments if a.has(x) and (a / x).has(x))


def change_to(u: Element, x: Variable, w: Variable) -> Change:
    """Return the change w = u, where u is rational, a logarithm or linear in a function."""
    functions = moving(u, x)
    if not functions:
        return Change(x, w, u, finish=lambda f: _through(f, u, x, w))
    if u in functions and meaning(functions[0]).function == "log":
        (inner,) = meaning(functions[0]).arguments
        return Change(x, w, u, finish=lambda f: _through(f, inner, x, exp(w)))
    inverses = ((g, _solved(u, g, w)) for g in functions)
    return Change(x, w, u, dict(islice(((g, v) for g, v in inverses if v is not None), 1)).get)


def exponential_change(unit: Element, x: Variable, w: Variable) -> Change:
    """Return the change w = exp(unit)."""

    def image(g: Variable) -> Element | None:
        function, arguments = meaning(g)
        if function in HYPERBOLA.names:
            return HYPERBOLA.expanded(g, unit, (w - 1 / w) / 2, (w + 1 / w) / 2)
        return _power_of(w, arguments[0] / unit) if function == "exp" else None

    return Change(x, w, exp(unit), image)


def power_change(base: Element, unit: Element, x: Variable, w: Variable) -> Change:
    """Return the change w = base^unit."""

    def image(g: Variable) -> Element | None:
        function, arguments = meaning(g)
        same = function == "power" and arguments[0] == base
        return _power_of(w, arguments[1] / unit) if same else None

    def finish(f: Element) -> Element:
        return f if unit.has(x) or not f.has(x) else _through(f, base, x, power(w, 1 / unit))

    return Change(x, w, call("power", base, unit), image, finish)


def half_angle_change(angle: Element, x: Variable, w: Variable) -> Change:
    """Return Weierstrass's change w = tan(angle/2)."""
    values = {_S: 2 * w / (1 + w * w), _C: (1 - w * w) / (1 + w * w)}

    def image(g: Variable) -> Element | None:
        found = CIRCLE.expanded(g, angle, _S, _C) if CIRCLE.functions_in([g]) else None
        return found and found.replaced(values)

    return Change(x, w, call("tan", angle / 2), image)


def on_conic(conic: Conic, angle: Element, x: Variable, w: Variable) -> Iterator[Change]:
    """Yield Bioche's changes, to the sine, the cosine and the tangent."""
    sign, (sine, cosine, tangent, *_) = conic.sign, conic.at(angle)

    def change(value: Element, s: Element, c: Element, helper: Variable, square: Element) -> Change:
        def image(g: Variable) -> Element | None:
            return conic.expanded(g, angle, s, c) if conic.functions_in([g]) else None

        return Change(x, w, value, image, lambda f: linear_in(f, helper, square))

    yield change(sine, w, _C, _C, 1 - sign * w * w)
    yield change(cosine, _S, w, _S, sign * (1 - w * w))
    yield change(tangent, w * _C, _C, _C, 1 / (1 + sign * w * w))


def _power_of(w: Variable, exponent: Element) -> Element | None:
    n = exponent.as_integer()
    return w**n if n is not None and abs(n) <= _HIGHEST_POWER else None


def _solved(u: Element, g: Variable, value: Element) -> Element | None:
    """Return the g at which u has the value, if u is a Möbius function of g."""
    if max(u.degree(g), u.denominator.degree(g)) != 1:
        return None
    b, a = (
        (u.numerator.coefficient(g, i) - value * u.denominator.coefficient(g, i)) for i in (0, 1)
    )
    return -b / a


def _through(f: Element, u: Element, x: Variable, value: Element) -> Element:
    """Return f = g(u) as g(value), where u is rational in x or in one function. Else return f."""
    inner = moving(u, x) or [x]
    if len(inner) > 1 or not f.mentions(v := inner[0]) or (v != x and u.mentions(x)):
        return f
    if (inverse := _solved(u, v, value)) is not None:
        return f.replaced({v: inverse})
    found = None if moving(f, v) else in_terms_of(f, u, v, _S)
    return f if found is None else found.replaced({_S: value})
