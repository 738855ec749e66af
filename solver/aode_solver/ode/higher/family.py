"""Ordinary equations of any order in closed forms, and families of their solutions."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Element, Variable, total, variable
from aode_solver.algebra.systems import Point
from aode_solver.hypersurfaces import Parametrization, Surface, parametrize
from aode_solver.integration import (
    NoClosedForm,
    closed_form,
    depends,
    derivative,
    exact,
    has_integral,
    moving,
    reduced,
    substitute,
    written,
)
from aode_solver.integration.functions import meaning
from aode_solver.notation import text
from aode_solver.ode.higher.constants import tidied
from aode_solver.ode.higher.elimination import eliminated
from aode_solver.ode.higher.isolation import factors_with, isolate, without_radical
from aode_solver.ode.higher.search import Search
from aode_solver.ode.higher.substitution import evaluated
from aode_solver.report import Step
from aode_solver.terms import Relation

# Past this many characters a relation says less than the parametrization that it comes from.
_LONGEST_RELATION = 250
_SHORT_INTEGRALS = 160


@dataclass(frozen=True)
class Ode:
    """F(x, y, y', ...) = 0, with the names of the constants that its solution may use."""

    polynomial: Element
    x: Variable
    # The unknown and all its derivatives up to the order.
    jet: tuple[Variable, ...]
    constants: tuple[Variable, ...]
    search: Search
    # Solves an equation that this one is reduced to, by every method.
    solve: "Method"
    # Of its hypersurface; only the equation that was typed has one.
    parametrization: Parametrization | None = None
    # The variables of the equations that this one comes from, whose names are in use.
    outer: tuple[Variable, ...] = ()

    @property
    def y(self) -> Variable:
        return self.jet[0]

    @property
    def order(self) -> int:
        return len(self.jet) - 1

    @property
    def coordinates(self) -> tuple[Variable, ...]:
        return (*reversed(self.jet), self.x)

    @property
    def is_algebraic(self) -> bool:
        return not moving(self.polynomial, *self.coordinates)

    @property
    def highest(self) -> Element | None:
        """The value of the highest derivative, if that occurs linearly."""
        f, top = self.polynomial, self.jet[-1]
        return (
            -f.coefficient(top, 0) / f.leading(top)
            if f.degree(top) == 1 and not moving(f, top)
            else None
        )

    def name(self, preferred: str, *used: Variable) -> Variable:
        return self.search.name(preferred, self.x, self.y, *self.outer, *used)

    def reduced_to(
        self,
        f: Element,
        x: Variable,
        jet: Sequence[Variable],
        constants: Sequence[Variable],
        *used: Variable,
    ) -> "Ode":
        """Another equation in the same search, without the factors that lack its top derivative."""
        parts = factors_with(f, jet[-1])
        f = parts[-1] if parts else f.numerator
        outer = (*self.outer, self.x, self.y, *used)
        return Ode(f, x, tuple(jet), tuple(constants), self.search, self.solve, None, outer)

    def formula(self, left: Element, right: Element | int = 0) -> Relation:
        order = (*self.coordinates, *self.constants)
        return Relation(written(left, *order), written(left.field(right), *order))

    def __str__(self) -> str:
        return f"{text(expanded(self.polynomial, *self.coordinates))} = 0"


def jet_of(y: Variable, order: int) -> tuple[Variable, ...]:
    return (y, *(variable(text(y.term) + "'" * k) for k in range(1, order + 1)))


def along(f: Element, jet: Sequence[Variable]) -> Element:
    """The part of the total derivative that comes from the unknown and its derivatives."""
    pairs = pairwise(jet)
    return reduced(total(derivative(f, v) * higher for v, higher in pairs if depends(f, v)))


def total_derivative(f: Element, x: Variable, jet: Sequence[Variable]) -> Element:
    return derivative(f, x) + along(f, jet)


class Curve(NamedTuple):
    """Solution curves (x(t), y(t)). The parameter may be x or y itself."""

    t: Variable
    x: Element
    y: Element


@dataclass(frozen=True)
class Family:
    """The general solution of an `Ode`: a curve, or a relation that vanishes, or both."""

    ode: Ode
    method: str
    steps: tuple[Step, ...]
    curve: Curve | None = None
    relation: Element | None = None

    @property
    def explicit(self) -> Element | None:
        return self.curve.y if self.curve and self.curve.t == self.ode.x else None

    @property
    def vanishing(self) -> Element | None:
        """A relation between x and y, unless there is only a parametrization."""
        return self.relation if self.explicit is None else self.ode.y - self.explicit

    @property
    def values(self) -> tuple[Element, ...]:
        """What is shown of it."""
        if self.explicit is not None:
            return (self.explicit,)
        return (
            (self.relation,) if self.relation is not None else self.curve[1:] if self.curve else ()
        )

    @property
    def is_closed(self) -> bool:
        """Is it free of a parameter and of integrals?"""
        return len(self.values) == 1 and not has_integral(self.values[0])

    @property
    def is_final(self) -> bool:
        """Is it so good that no other method need be tried?

        Below the top the methods multiply, and an elliptic integral comes back from each of them.
        """
        nested = bool(self.ode.outer) or self.ode.order > 2
        integrals, _, length = _rank(self)
        return self.is_closed or (nested and integrals > 0 and length < _SHORT_INTEGRALS)

    @property
    def formulas(self) -> tuple[Relation, ...]:
        ode = self.ode
        if self.explicit is None and self.relation is not None:
            return (ode.formula(self.relation),)
        return tuple(map(ode.formula, (ode.x, ode.y)[-len(self.values) :], self.values))

    def curves(self) -> Iterator[Curve]:
        """Its parametrizations, to integrate along."""
        if self.relation is not None and self.explicit is None:
            yield from relation_curves(self.relation, self.ode, self.ode.x, self.ode.y)
        if self.curve:
            yield self.curve

    def after(self, method: str, *steps: Step) -> "Family":
        """The same family as the result of a method that came to it by these steps."""
        return replace(self, method=method, steps=(*steps, *self.steps))


Method: TypeAlias = Callable[[Ode], Family | None]


def relation_curves(relation: Element, ode: Ode, x: Variable, y: Variable) -> Iterator[Curve]:
    if (value := isolate(relation, y)) is not None:
        yield Curve(x, x, value)
        if not moving(value, x):
            return
    if (value := isolate(relation, x, radicals=False)) is not None:
        yield Curve(y, value, y)
    elif not moving(relation, x, y) and relation.has(x):
        t = ode.name("t s r", x, y)
        found = parametrize(Surface(exact(relation.numerator)[0], (y, x), (t,)))
        if found and found.proper:
            yield Curve(t, closed_form(found.values[x]), closed_form(found.values[y]))


def best(families: Iterable[Family | None]) -> Family | None:
    """Up to the first that is final, the one with the fewest integrals in the simplest form."""
    found = []
    for family in filter(None, families):
        if family.is_final:
            return min([family, *found], key=_rank)
        found.append(family)
    return min(found, key=_rank, default=None)


def _rank(family: Family) -> tuple[int, int, int]:
    written_out = "".join(text(expanded(f)) for f in family.values)
    return written_out.count("integral("), len(family.values), len(written_out)


def explicit_family(ode: Ode, y: Element, method: str = "", *steps: Step) -> Family:
    return Family(ode, method, steps, Curve(ode.x, ode.x, reduced(y)))


def implicit_family(ode: Ode, relation: Element) -> Family:
    """Explicit if one formula gives every branch."""
    if (y := isolate(relation, ode.y, radicals=False)) is not None:
        return explicit_family(ode, y)
    relation = factors_with(relation, ode.y)[-1]
    functions = moving(relation, ode.y)
    # One polynomial holds the solutions on all branches of a radical.
    if len(functions) == 1 and meaning(functions[0].term).index:
        norm = without_radical(relation, functions[0])
        relation = factors_with(norm, ode.y)[-1] if norm else relation
    return Family(ode, "", (), relation=relation)


def curve_family(ode: Ode, curve: Curve) -> Family | None:
    """The curve without its parameter, where that can be eliminated."""
    if curve.x == ode.x == curve.t:
        return explicit_family(ode, curve.y)
    if curve.y == ode.y == curve.t:
        return implicit_family(ode, curve.x - ode.x)
    t = ode.name("t s r") if curve.t in (ode.x, ode.y) else curve.t
    x, y = (substitute(f, {curve.t: t}) for f in curve[1:])
    if not depends(x, t):
        return None
    parametric = Family(ode, "", (), Curve(t, x, y))
    try:
        if (value := isolate(x - ode.x, t, radicals=False)) is not None:
            return explicit_family(ode, evaluated(y, {t: value}))
    except NoClosedForm:
        return parametric
    for relation in eliminated([x - ode.x, y - ode.y], [t], [ode.y, ode.x]):
        if depends(relation, ode.x) and len(text(expanded(relation))) <= _LONGEST_RELATION:
            family = implicit_family(ode, relation)
            return replace(family, curve=family.curve or parametric.curve)
    return parametric


def mapped_family(
    ode: Ode, family: Family, old: tuple[Element | None, Element] | None, new: Point
) -> Family | None:
    """The family of a transformed equation in the old variables.

    `new` gives the new variables in terms of x and y. `old` is x in the new variables, if it can
    be written so, and y in those and x; it is None if y cannot be written so.
    """
    other = family.ode
    if old and (value := family.explicit) is not None:
        with suppress(NoClosedForm):
            value = evaluated(value, {other.x: new[other.x]})
            return explicit_family(ode, substitute(old[1], {other.y: value}))
    relation = family.vanishing
    with suppress(NoClosedForm):
        if relation is not None:
            return implicit_family(ode, evaluated(relation, new))
    with suppress(NoClosedForm):
        if old and old[0] is not None and (curve := next(family.curves(), None)):
            values = {other.x: curve.x, other.y: curve.y}
            x = substitute(old[0], values)
            return curve_family(ode, Curve(curve.t, x, substitute(old[1], values | {ode.x: x})))
    return None


def as_power(relation: Element, y: Variable) -> tuple[Element, Element] | None:
    """The two sides of y^n = g, if the relation is that."""
    f = relation.numerator
    if moving(f, y) or len(f.terms(y)) != 2:
        return None
    return y ** f.degree(y), -f.coefficient(y, 0) / f.leading(y)


def with_tidy_constants(family: Family) -> Family:
    ode, curve = family.ode, family.curve
    tidy = partial(tidied, constants=ode.constants, thorough=ode.order > 1)
    if family.explicit is None and family.relation is not None:
        if solved := as_power(family.relation, ode.y):
            relation = solved[0] - tidy(solved[1:], main=(ode.x,))[0]
        else:
            (relation,) = tidy([family.relation], main=(ode.y, ode.x), is_relation=True)
        # The parametrization has the old constants, so the relation must be able to replace it.
        if curve is None or next(relation_curves(relation, ode, ode.x, ode.y), None):
            return replace(family, relation=relation, curve=None)
    elif curve:
        return replace(family, curve=Curve(curve.t, *tidy(curve[1:], main=(curve.t,))))
    return family
