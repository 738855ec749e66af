"""The changes of constants that may shorten a formula."""

from collections.abc import Iterator, Sequence
from itertools import permutations

from aode_solver.algebra.factoring import rational_factors
from aode_solver.algebra.field import Element, Variable, variable
from aode_solver.algebra.triangular_sets import Point
from aode_solver.formulas.isolation import isolate
from aode_solver.functions import SPLIT, constant_factor, log, meaning, moving, reduced, substitute
from aode_solver.functions.calculus import without_constant_term
from aode_solver.presentation.families import shifts
from aode_terms.terms import bound_name

_NEW = variable("_constant")


def renamings(
    values: Sequence[Element], constants: Sequence[Variable], main: Sequence[Variable]
) -> Iterator[Point]:
    """Yield the changes that give a constant's name to an expression written in the values."""
    yield {c: -c for c in constants}
    seen = set()
    for candidate, image in (pair for f in values for pair in _candidates(f, main)):
        for c in constants:
            if not candidate.has(c) or (key := (c, repr(candidate - image))) in seen:
                continue
            seen.add(key)
            value = isolate(candidate - image, c)
            if value is not None and (value := substitute(value, {_NEW: c}, SPLIT)) != c:
                yield {c: value}


def _candidates(f: Element, main: Sequence[Variable]) -> Iterator[tuple[Element, Element]]:
    """Yield the constant expressions that are written in f, each with what it may become."""
    functions = moving(f, *main)
    written = (*main, *functions)
    for g in f.generators():
        if g not in written and meaning(g).function:
            yield g, _NEW
    for g in functions:
        function, arguments = meaning(g)
        if function == "exp" and not arguments[0].denominator.has(*main):
            inner = (*main, *moving(arguments[0], *main))
            yield arguments[0].subs(dict.fromkeys(inner, 0)), log(_NEW)
        bound = [variable(name) for name in [bound_name(g.term)] if name]
        for argument in arguments:
            yield from _candidates(argument, (*main, *bound))
    for _, shift in shifts(f, main):
        yield from ((k, _NEW) for k in shift.terms(*main).values())
    scale = constant_factor(f.denominator, *main)
    yield from ((k / scale, _NEW) for k in f.numerator.terms(*written).values())
    if f:
        yield constant_factor(f, *main), _NEW
    for part, _ in (*rational_factors(f.numerator), *rational_factors(f.denominator)):
        coefficients = list(part.terms(*written).values())
        yield from ((k, _NEW) for k in coefficients)
        yield from ((a / b, _NEW) for a, b in permutations(coefficients[:4], 2))


def rescalings(
    values: Sequence[Element], constants: Sequence[Variable], main: Sequence[Variable]
) -> Iterator[Point]:
    """Yield Möbius changes of the one constant, which lose no real member of a family."""
    (c,), (x,) = constants, main
    return ({c: image} for image in dict.fromkeys(g for f in values for g in _images(f, x, c)))


def _images(f: Element, x: Variable, c: Variable) -> Iterator[Element]:
    """Yield the Möbius images of c that clear a constant factor or term."""
    parts = [p for p in f.denominator.coefficients(c) if p]
    if not f.denominator.has(c):
        for g in (f, f.numerator) if f.degree(c) > 0 else ():
            yield c / constant_factor(next(filter(None, g.coefficients(c)[1:])), x)
        if f.degree(c) == 1:
            rest = reduced(f.coefficient(c, 0) / f.leading(c))
            yield c - rest + without_constant_term(rest, x)
    elif len(parts) == 1:
        yield 1 / c
        yield constant_factor(f.numerator.coefficient(c, 0) / parts[0], x) / c
    else:
        ratio = constant_factor(parts[0], x) / constant_factor(parts[1], x)
        yield from (ratio * c, ratio / c, -ratio * c, c / constant_factor(parts[1], x))
