"""Conditions at a singular point, where a family has no value but some members have a limit."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, factorial, lcm

from aode_solver.algebra.field import RATIONALS, Element, Pole, Variable, product, total, variable
from aode_solver.formulas.simplifying import has_pole, simplified, value_of
from aode_solver.functions import call, meaning, moving, power, sqrt, substitute
from aode_solver.functions.closed_forms import respelled
from aode_solver.functions.elementary import PI

_T = variable("_distance")
_HIGHEST_ORDER = 40
_BESSEL_TERMS = 4
_SECOND_KIND = {"bessely": "besselj", "besselk": "besseli"}


def of_first_kind(f: Element, x: Variable, point: Element) -> Element:
    """Return f without Bessel functions of the second kind whose fractional order has a pole."""
    images = {}
    for g in moving(f, x):
        function, arguments = meaning(g)
        if (
            function in _SECOND_KIND
            and arguments[0].as_integer() is None
            and has_pole(g, {x: point})
        ):
            n, z = arguments
            plus, minus = (call(_SECOND_KIND[function], k, z) for k in (n, -n))
            combined = (
                plus * value_of("cos", n * PI) - minus
                if function == "bessely"
                else PI * (minus - plus) / 2
            )
            images[g] = combined / value_of("sin", n * PI)
    return simplified(f.replaced(images)) if images else f


def vanishing_limit(
    f: Element, x: Variable, point: Element, constants: Sequence[Variable]
) -> list[Element]:
    """Return equations for the constants that make f tend to 0 as x falls to the point."""
    f = _unfolded(respelled(f), x, point)
    indices = (
        meaning(g).index for g in moving(f, x) if _vanishes(meaning(g).arguments[:1], x, point)
    )
    f = substitute(f, {x: point + _T ** lcm(*filter(None, indices))})
    origin = RATIONALS.zero
    infinite = [g for g in moving(f, _T) if not g.has(*constants) and has_pole(g, {_T: origin})]
    order = min(_order(part) for part in f.denominator.terms(*infinite).values())
    equations: list[Element] = []
    for exponents, part in f.numerator.terms(*infinite).items():
        # A power of the distance outweighs a logarithm, and perhaps no other infinite function.
        tame = all(
            meaning(g).function == "log" for g, n in zip(infinite, exponents, strict=True) if n
        )
        equations += (
            _coefficients(part, order + 1) if tame else part.terms(_T, *moving(part, _T)).values()
        )
    return equations


def _vanishes(arguments: Sequence[Element], x: Variable, point: Element) -> bool:
    return (
        bool(arguments)
        and not has_pole(arguments[0], {x: point})
        and not simplified(arguments[0], {x: point})
    )


def _unfolded(f: Element, x: Variable, point: Element) -> Element:
    """Return f with the first terms of its series for each Bessel function that is taken at 0."""
    images = {}
    for g in moving(f, x):
        function, arguments = meaning(g)
        if function in _SECOND_KIND.values() and _vanishes(arguments[1:], x, point):
            n, z = arguments
            step = z * z / 4 * (-1 if function == "besselj" else 1)
            rising = [product([1, *(n + j for j in range(1, k + 1))]) for k in range(_BESSEL_TERMS)]
            series = total(step**k / (factorial(k) * r) for k, r in enumerate(rising))
            images[g] = power(z / 2, n) * series / gamma(n + 1)
    return f.replaced(images)


def gamma(z: Element) -> Element:
    """Return gamma(z), for a rational z by its value between 0 and 1."""
    if (q := z.as_fraction()) is None:
        return call("gamma", z)
    steps = ceil(q) - 1
    base = q - steps
    start = (
        RATIONALS.one if base == 1 else sqrt(PI) if base == Fraction(1, 2) else call("gamma", base)
    )
    rising = product([1, *(min(base, q) + k for k in range(abs(steps)))])
    return start * rising if steps > 0 else start / rising


def _coefficients(f: Element, count: int) -> list[Element]:
    """Return the first Taylor coefficients at 0, each up to a factor."""
    if not moving(f, _T):
        return f.coefficients(_T)[:count]
    found = []
    for _ in range(count):
        found.append(simplified(f, {_T: RATIONALS.zero}))
        f = f.diff(_T)
    return found


def _order(f: Element) -> int:
    for order in range(_HIGHEST_ORDER):
        if simplified(f, {_T: RATIONALS.zero}):
            return order
        f = f.diff(_T)
    raise Pole("the denominator vanishes to a high order")
