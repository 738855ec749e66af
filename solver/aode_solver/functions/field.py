"""The differential field of some functions, with normal forms and a sound zero test.

The field chooses generators on which every dependency that it knows is plain arithmetic: exp(2x) is
exp(x)^2, log(4) is 2*log(2), and sin(2x) is 2*sin(x)*cos(x). It uses true identities only, so a
normal form of 0 proves that a function vanishes wherever the field's `conditions` hold. Any other
form proves nothing unless the generators are `independent` or a ball excludes 0.
"""

from __future__ import annotations

from functools import cached_property

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Element, Variable
from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Point
from aode_solver.budget import Exhausted
from aode_solver.functions.elementary import PI, Choices
from aode_solver.functions.generators import applied, every_generator, literal, meaning
from aode_solver.functions.lattice import Restart
from aode_solver.functions.normalizing import Lowest, Normalizer
from aode_solver.functions.signs import Signs
from aode_terms.functions import is_arbitrary
from aode_terms.terms import Symbol, Term

_MOST_RESTARTS = 40
_SEEDS = range(3)
# Functions of different families are algebraically independent.
_FAMILIES = {"exp": "exp", "log": "log"} | dict.fromkeys(("sin", "cos", "tan", "sec"), "sin")


class DifferentialField:
    """The field that some values lie in. It never changes, and its normal forms are elements too.

    Without `near`, the argument of a logarithm or a root loses only its constant factors. With it,
    the field also uses what holds near that point, such as sqrt(x^2) = x. Any method may raise
    Pole for a value that divides by zero, and Exhausted.
    """

    def __init__(self, *values: Element, near: Point | None = None) -> None:
        self.near = near
        self._given = list(dict.fromkeys(g for f in values for g in f.generators()))
        with balls.precision():
            self._normalizer = self._settled(Choices(Signs(near)), {})

    def _settled(self, choices: Choices, lowest: Lowest) -> Normalizer:
        for _ in range(_MOST_RESTARTS):
            normalizer = Normalizer(choices, lowest)
            try:
                for g in self._given:
                    normalizer.image(g)
            except Restart:
                continue
            return normalizer
        raise Exhausted

    def adjoin(self, *values: Element) -> DifferentialField:
        """Return the field with these values too. Its `normal` embeds this field in it."""
        generators = (g for f in values for g in f.generators())
        if all(isinstance(g.term, Symbol) or g in self._normalizer.images for g in generators):
            return self
        return DifferentialField(*self._given, *values, near=self.near)

    def normal(self, f: Element) -> Element:
        """Return the normal form. Forms are comparable if the field was made for all of them."""
        return self.adjoin(f)._normalizer.normal(f)

    def canonical(self, f: Element) -> Element:
        """Return the normal form with no square root or sine left below the line."""
        normalizer = self.adjoin(f)._normalizer
        return normalizer.relations.canonical(normalizer.normal(f))

    def reduced(self, f: Element) -> Element:
        """Return the normal form of a rational function of normal forms."""
        return self._normalizer.relations.reduced(f)

    def cleared(self, f: Element) -> Element:
        """Return `reduced(f)` with no square root or sine left below the line."""
        return self._normalizer.relations.canonical(f)

    def read(self, term: Term) -> Element:
        return self.normal(literal(term))

    @property
    def relations(self) -> dict[Variable, Element]:
        """Each algebraic generator, with a polynomial that it is a root of."""
        return self._normalizer.relations.polynomials

    @property
    def conditions(self) -> tuple[Element, ...]:
        """What the identities that were used assume to be positive."""
        return tuple(self._normalizer.elementary.signs.conditions)

    def is_zero(self, f: Element) -> bool | None:
        """Return whether f vanishes identically under the conditions, or None if undecided."""
        field = self.adjoin(f)
        if not (normal := field.normal(f).numerator):
            return True
        nonzero = field.is_independent_in(normal) or field._is_nonzero_somewhere(normal)
        return False if nonzero else None

    def is_independent_in(self, normal: Element) -> bool:
        """Return whether the generators of a normal form are proved to have no relation."""
        generators = normal.generators()
        if any(g in self.relations for g in generators):
            return False
        return all(g.symbol for g in generators) or self.independent

    def _is_nonzero_somewhere(self, f: Element) -> bool:
        term, conditions = expanded(f), list(map(expanded, self.conditions))
        with balls.precision():
            points = [self.near] if self.near else map(Point, _SEEDS)
            admissible = (p for p in points if all(balls.sign(p(c)) > 0 for c in conditions))
            return any(balls.is_nonzero(p(term)) for p in admissible)

    @cached_property
    def transcendentals(self) -> list[Variable]:
        """The generators of the normal forms, other than names and algebraic ones."""
        found = every_generator(*map(self._normalizer.image, self._given))
        sines = (meaning(g).arguments for g in found if meaning(g).function == "sin")
        found += [g for a in sines for g in applied("cos", *a).generators()]
        functions = (g for g in dict.fromkeys(found) if g == PI or not isinstance(g.term, Symbol))
        return [g for g in functions if g not in self.relations]

    @cached_property
    def independent(self) -> bool:
        """Is it proved that the transcendental generators have no algebraic relation?

        Functions are independent by Ax's theorem if their arguments hold no algebraic generator
        that could hide a linear relation. One number is transcendental by Lindemann's theorem,
        while little is known of two together.
        """
        generators = self.transcendentals
        numbers = [g for g in generators if not g.generator.inside]
        if len(numbers) > 1 or self._normalizer.elementary.signs.entangled:
            return False
        return all(map(self._is_known_transcendental, generators))

    def _is_known_transcendental(self, g: Variable) -> bool:
        function, arguments = meaning(g)
        if g == PI:
            return True
        if function not in ("exp", "log", "cos", "power") and not is_arbitrary(function):
            return False
        inner = every_generator(*arguments)
        if not g.generator.inside:
            return not inner and function != "power"
        return not any(h in self.relations for h in inner)


def is_plainly_normal(f: Element) -> bool:
    """Return whether no function in f can cancel, as each is the only one of its family.

    That asks for arguments which are rational in the names and not constant.
    """
    families = []
    for g in f.generators():
        function, arguments = meaning(g)
        if not _is_name(g):
            inner = arguments[0].generators() if function in _FAMILIES else []
            if not (inner and all(map(_is_name, inner))):
                return False
            families.append(_FAMILIES[function])
    return len(set(families)) == len(families)


def _is_name(g: Variable) -> bool:
    return g.symbol not in ("", "I", "pi")


def is_zero(f: Element) -> bool:
    """Return whether f is proved to vanish for some positive values of its names and near them."""
    if not f or all(isinstance(g.term, Symbol) and g.name != "I" for g in f.generators()):
        return not f
    return not is_plainly_normal(f) and not normal(f.numerator)


def normal(f: Element) -> Element:
    """Return f on independent generators, by what holds near some positive values of its names."""
    return DifferentialField(f, near=Point()).normal(f)
