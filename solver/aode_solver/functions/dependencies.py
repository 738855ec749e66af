"""Writing an equation so that its transcendental parts may be taken as independent."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from aode_solver import budget
from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.extensions import extract_powers
from aode_solver.algebra.field import Element, Variable, variable
from aode_solver.functions.field import DifferentialField, is_plainly_normal
from aode_solver.functions.generators import applied, every_generator, literal, meaning, moving
from aode_terms.functions import is_elementary
from aode_terms.terms import (
    PI,
    Call,
    Power,
    Symbol,
    Term,
    as_number,
    children,
    free_names,
    mapped,
    subterms,
)


class Prepared(NamedTuple):
    term: Term
    # Is it free of transcendental functions of the coordinates?
    is_algebraic: bool
    # Are its transcendental constants proved to be algebraically independent?
    independent: bool


def prepared(term: Term, coordinates: set[str]) -> Prepared:
    """Return an equal term whose constants are independent as far as is known.

    A constant that has nothing in common with the others keeps its spelling.
    """
    atoms = list(dict.fromkeys(_transcendental_parts(term)))
    if any(not coordinates.isdisjoint(free_names(atom)) for atom in atoms):
        if (plain := _without_functions(term, coordinates)) is not None:
            return prepared(plain, coordinates)
        constants = [atom for atom in atoms if coordinates.isdisjoint(free_names(atom))]
        found = _with_constants(term, constants)._replace(is_algebraic=False)
    else:
        found = _with_constants(term, atoms)
    roots = (t for t in subterms(term) if type(t) is Power and type(t.exponent) is not int)
    has_sign = any(_hides_a_sign(root, coordinates) for root in roots)
    return found._replace(independent=False) if has_sign else found


def _hides_a_sign(term: Term, coordinates: set[str]) -> bool:
    """Return whether it is a root such as sqrt(a^2), which is read as a though it may be -a."""
    match term:
        case Power(base, Fraction() as q) if q.denominator % 2 == 0:
            names = free_names(base)
            if names and coordinates.isdisjoint(names):
                return bool(free_names(expanded(extract_powers(literal(base), 2)[0])))
    return False


def _transcendental_parts(term: Term) -> Iterator[Term]:
    match term:
        case Symbol(name):
            if name == PI.name:
                yield term
        case Call(function) if function != "rootof":
            yield term
        case Power(_, exponent) if as_number(exponent) is None:
            yield term
        case _:
            for part in children(term):
                yield from _transcendental_parts(part)


def _without_functions(term: Term, coordinates: set[str]) -> Term | None:
    """Return the normal form, if the functions of the coordinates all cancel in it."""
    with suppress(budget.Exhausted), budget.share(1 / 4):
        f = literal(term)
        if is_plainly_normal(f) and moving(f, *map(variable, coordinates)):
            return None
        field = DifferentialField(f)
        plain = expanded(field.normal(f))
        parts = _transcendental_parts(plain)
        if not field.conditions and all(coordinates.isdisjoint(free_names(t)) for t in parts):
            return plain
    return None


def _with_constants(term: Term, atoms: list[Term]) -> Prepared:
    if not atoms:
        return Prepared(term, True, True)
    values = [literal(atom) for atom in atoms]
    field = DifferentialField(*values)
    images = [field.normal(value) for value in values]
    supports = [_support(field, image) for image in images]
    uses = Counter(g for support in supports for g in support)
    changes = {
        atom: expanded(image)
        for atom, image, support in zip(atoms, images, supports, strict=True)
        if not support or any(uses[g] > 1 for g in support)
    }
    lone = len(atoms) == 1 and _is_transcendental_number(atoms[0])
    changed = mapped(term, lambda part: changes.get(part, part)) if changes else term
    return Prepared(changed, True, field.independent or lone)


def _support(field: DifferentialField, f: Element) -> set[Variable]:
    """Return the transcendental generators that f is an algebraic function of."""
    found = every_generator(f)
    angles = (meaning(g).arguments for g in found if meaning(g).function == "sin")
    cosines = [g for angle in angles for g in applied("cos", *angle).generators()]
    return {*found, *cosines}.intersection(field.transcendentals)


def _is_transcendental_number(term: Term) -> bool:
    """An elementary function of a rational number is one by Lindemann's theorem, unless trivial."""
    return (
        isinstance(term, Call)
        and is_elementary(term.function)
        and isinstance(term.arguments[0], int | Fraction)
    )
