"""Inverse functions in an answer: on the branch that reaches the start, and without jumps."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import RATIONALS, Element, Pole, Variable, variable
from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Point
from aode_solver.checking.conditions import STEP
from aode_solver.formulas.isolation import factors_with, roots
from aode_solver.formulas.simplifying import Values, has_pole, simplified
from aode_solver.functions import call, meaning, moving
from aode_solver.functions.circular import CIRCLE, common_measures
from aode_solver.functions.elementary import PI
from aode_solver.functions.generators import applied, every_generator
from aode_solver.initial.forms import inside_out
from aode_solver.integration.continuity import unwound, without_false_poles
from aode_terms.terms import add, free_names

_W = variable("_angle")
_ARCS = ("asin", "acos", "atan")
_SAMPLES = 8


def _calls(f: Element, x: Variable, *functions: str) -> list[Variable]:
    """Return the calls of these functions that vary with x, inner ones first."""
    return [g for g in every_generator(f) if meaning(g).function in functions and g.has(x)]


def _with_call(f: Element, call: Variable, new: Element) -> Element:
    """Return f with something new in the place of a call, inside other functions too."""
    images = {}
    for g in (g for g in f.generators() if call in every_generator(g)):
        function, arguments = meaning(g)
        inner = (_with_call(a, call, new) for a in arguments)
        images[g] = new if g == call else applied(function, *inner)
    return f.replaced(images)


def continuous(f: Element, x: Variable, start: Element, ends: Sequence[Element] = ()) -> Element:
    """Return the function that is f beside the start, and goes on where an arctangent jumps.

    An arctangent stays if it has poles only at zeros of the `ends`, where the equation is singular.
    """
    if not _calls(f, x, "atan", "tan"):
        return f

    def joined(function: str, u: Element, *_: Element) -> Element | None:
        if function == "atanh":
            return applied(function, without_false_poles(u, x))
        if function != "atan":
            return None
        poles = factors_with(u.denominator, x)
        if (poles and all(p in ends for p in poles)) or (angle := unwound(u, x)) is None:
            return None
        new = angle.value + angle.constant
        quarters = _quarter_turns(applied(function, u) - new, x, start)
        return None if quarters is None else new + PI * quarters / 2

    with balls.precision():
        return without_false_poles(inside_out(f, joined, x), x)


def _quarter_turns(gap: Element, x: Variable, start: Element) -> int | None:
    """Return the multiple of pi/2 that the gap is beside the start, for positive parameters."""
    term, there = expanded(2 * gap / PI), add(expanded(start), STEP)
    values = (Point(seed, {x.name: Point(seed)(there)})(term) for seed in range(_SAMPLES))
    return next(
        (round(complex(v).real) for v in values if v.is_finite() and balls.is_real(v)), None
    )


def on_branch(
    f: Element, x: Variable, start: Element, height: Element, constants: Sequence[Variable] = ()
) -> Element:
    """Return f with the branch of its outermost asin, acos or atan that can reach the height."""
    if not (arcs := _calls(f, x, *_ARCS)):
        return f
    outer = _with_call(f, g := arcs[-1], _W)
    if not outer.has(_W) or outer.has(*constants):
        return f
    with suppress(Pole), balls.precision():
        for angle in roots(simplified(outer, {x: start}) - height, _W):
            if (branch := _reaching(g, simplified(angle), x)) is not None:
                return f if branch == g else simplified(outer, {_W: branch})
    return f


def _reaching(g: Variable, angle: Element, x: Variable) -> Element | None:
    """Return the branch of an inverse function that has this value, if that is a real number."""
    function, (u,) = meaning(g)
    term = expanded(angle / PI - Fraction(function == "acos", 2))
    if free_names(term) or not balls.is_real(turns := Point()(term)):
        return None
    k = round(complex(turns).real)
    if function == "atan" and balls.is_zero(abs(turns - k) - 0.5):
        # The argument has a pole there, and its reciprocal a zero.
        return angle - applied(function, without_false_poles(1 / u, x))
    if function == "atan" or k % 2 == 0:
        return k * PI + g
    return (k + (function == "acos")) * PI - g


def finite_at(f: Element, place: Values) -> Element:
    """Return a family with atanh(1/u) for each atanh(u) whose u has a pole at the place."""
    images = {}
    for g in moving(f, *place):
        function, arguments = meaning(g)
        if function == "atanh" and has_pole(arguments[0], place):
            images[g] = applied(function, reduce(without_false_poles, place, 1 / arguments[0]))
    return f.replaced(images) if images else f


def tangents_in(relation: Element, y: Variable) -> list[Variable]:
    """Return the circular functions of y that have poles."""
    return _calls(relation, y, *CIRCLE.names[2:])


def solved_for(relation: Element, y: Variable) -> Iterator[Element]:
    """Yield the roots of a relation, by the tangent of a half angle if it mixes functions of y."""
    functions = moving(relation, y)
    if len(functions) > 1 and CIRCLE.functions_in(functions) == functions:
        angle, *others = common_measures(meaning(g).arguments[0] for g in functions)
        sine, cosine = 2 * _W / (1 + _W * _W), (1 - _W * _W) / (1 + _W * _W)
        images = {g: f for g in functions if (f := CIRCLE.expanded(g, angle, sine, cosine))}
        rational = relation.replaced(images).numerator
        if not (others or rational.has(y)) and rational.degree(_W) == 1:
            relation = rational.replaced({_W: call("tan", angle / 2)})
    return roots(relation, y)


def on_lower_branch(f: Element, x: Variable) -> Element | None:
    """Return f with the other real branch of Lambert's function, if it has that function."""
    found = [g for g in _calls(f, x, "lambertw") if len(meaning(g).arguments) == 1]
    if len(found) != 1:
        return None
    lower = applied("lambertw", *meaning(found[0]).arguments, RATIONALS(-1))
    return _with_call(f, found[0], lower)
