"""Inverse functions in an answer: on the branch that reaches the start, and without jumps."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

from aode_solver.algebra import balls
from aode_solver.algebra.balls import Point
from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import RATIONALS, Element, Variable, variable
from aode_solver.checking.conditions import STEP
from aode_solver.formulas.isolation import roots
from aode_solver.functions import call, meaning, moving
from aode_solver.functions.circular import CIRCLE, common_measures
from aode_solver.functions.elementary import PI
from aode_solver.functions.generators import applied, every_generator
from aode_solver.initial.forms import inside_out
from aode_solver.initial.simplifying import simplified
from aode_solver.integration.continuity import unwound, without_false_poles
from aode_terms.terms import add, free_names

_W = variable("_angle")
_ARCS = ("asin", "acos", "atan")
_SEEDS = (0, 1, 2, -1, -2, -3)


def _calls(f: Element, x: Variable, *functions: str) -> list[Variable]:
    """Return the calls of these functions that vary with x, inner ones first."""
    return [g for g in every_generator(f) if meaning(g).function in functions and g.has(x)]


def continuous(f: Element, x: Variable, start: Element) -> Element:
    """Return the function that is f beside the start, and goes on where an arctangent jumps."""
    if not _calls(f, x, "atan", "tan"):
        return f

    def joined(function: str, u: Element, *_: Element) -> Element | None:
        if function == "atanh":
            return applied(function, without_false_poles(u, x))
        if function != "atan" or (angle := unwound(u, x)) is None:
            return None
        old = applied(function, u)
        quarters = _quarter_turns(old - angle.value - angle.constant, x, start)
        if len(quarters) == 1:
            return angle.value + angle.constant + PI * quarters.pop() / 2
        with suppress(ZeroDivisionError):
            return angle.value + simplified(old - angle.value, {x: start})
        return None

    with balls.precision():
        return without_false_poles(inside_out(f, joined, x), x)


def _quarter_turns(gap: Element, x: Variable, start: Element) -> set[int]:
    """Return the multiples of pi/2 that the gap is beside the start, for sampled parameters."""
    term, there = expanded(2 * gap / PI), add(expanded(start), STEP)
    seeds = _SEEDS if free_names(add(term, there)) - {x.name} else _SEEDS[:1]
    values = (Point(seed, {x.name: Point(seed)(there)})(term) for seed in seeds)
    return {round(complex(v).real) for v in values if v.is_finite() and balls.is_real(v)}


def on_branch(
    f: Element, x: Variable, start: Element, height: Element, constants: Sequence[Variable] = ()
) -> Element:
    """Return f with the branch of its outermost asin, acos or atan that can reach the height."""
    if not (arcs := _calls(f, x, *_ARCS)):
        return f
    outer = f.subs({(g := arcs[-1]): _W})
    if not outer.has(_W) or outer.has(*constants):
        return f
    with suppress(ZeroDivisionError), balls.precision():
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
    return f.subs({found[0]: applied("lambertw", *meaning(found[0]).arguments, RATIONALS(-1))})
