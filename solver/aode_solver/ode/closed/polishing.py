"""The same family with the constant, and the parameter of a curve, chosen to read best."""

from collections.abc import Iterator

from aode_solver.algebra.field import Element, Variable, polynomial_from, variable
from aode_solver.integration import (
    call,
    constant_factor,
    has_integral,
    joined_logarithms,
    moving,
    oriented,
    reduced,
    substitute,
    written,
)
from aode_solver.integration.trigonometry import hyperbolic_families, without_tangent
from aode_solver.notation import text
from aode_solver.terms import subterms

_MOST_MONOMIALS, _LONGEST_FUNCTION = 40, 120
_ANGLE_BONUS = 10
_MARK = variable("_mark")


def polished(f: Element, x: Variable, c: Variable, keep_sign: bool = False) -> Element:
    """With `keep_sign`, c*exp(x) is not turned into exp(x + c), which has one sign only."""
    (f,) = _rescaled([f], x, c)
    others = [*without_tangent(f, x), *(() if keep_sign else hyperbolic_families(f, c, x))]
    others += [substitute(g, {c: c / 2}) for g in others]
    return _shortest([[g] for g in (f, *others)], x, c)[0]


def polished_curve(x: Element, y: Element, t: Variable, c: Variable) -> list[Element]:
    """An angle is the better parameter where atan(t) occurs, as for the cycloid."""
    options = [_rescaled([x, y], t, c)]
    if call("atan", t) in moving(x + _MARK * y, t) and not has_integral(x + _MARK * y):
        turned = (substitute(f, {t: call("tan", t / 2)}) for f in options[0])
        options.append(
            [_shortest([[g] for g in (f, *without_tangent(f, t))], t, c)[0] for f in turned]
        )
    best = options[-1]
    if len(options) > 1 and _length(options[0], t, c) < _length(best, t, c) - _ANGLE_BONUS:
        best = options[0]
    # Logarithms must be joined alike in x and in y, or their branches would differ.
    both = oriented(polynomial_from(best, _MARK), {}, t)
    return joined_logarithms(both, t).coefficients(_MARK)


def _rescaled(values: list[Element], x: Variable, c: Variable) -> list[Element]:
    if any(moving(f, c) or _is_long(f) for f in values):
        return values
    images = dict.fromkeys([c, *(g for f in values for g in _images(f, x, c))])
    return _shortest([[reduced(f.subs({c: g})) for f in values] for g in images], x, c)


def _is_long(f: Element) -> bool:
    """No choice of the constant would make it readable."""
    return f.size > _MOST_MONOMIALS or any(len(g.name) > _LONGEST_FUNCTION for g in f.generators())


def _images(f: Element, x: Variable, c: Variable) -> Iterator[Element]:
    """The multiples of c and 1/c that clear a constant factor."""
    parts = [p for p in f.denominator.coefficients(c) if p]
    if not f.denominator.has(c):
        for g in (f, f.numerator) if f.degree(c) > 0 else ():
            yield c / constant_factor(next(filter(None, g.coefficients(c)[1:])), x)
    elif len(parts) == 1:
        yield 1 / c
        yield constant_factor(f.numerator.coefficient(c, 0) / parts[0], x) / c
    else:
        ratio = constant_factor(parts[0], x) / constant_factor(parts[1], x)
        yield from (ratio * c, ratio / c, -ratio * c)


def _shortest(options: list[list[Element]], x: Variable, c: Variable) -> list[Element]:
    return options[0] if len(options) == 1 else min(options, key=lambda o: _length(o, x, c))


def _length(values: list[Element], x: Variable, c: Variable) -> float:
    """A constant that occurs once is worth a few characters, and a plus is better than a minus."""
    terms = [written(f, x, c) for f in values]
    constants = sum(part == c.term for term in terms for part in subterms(term))
    return sum(len(s) + 1.25 * s.count("-") for s in map(text, terms)) + 4 * constants
