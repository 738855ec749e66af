"""Ordinary equations of any order in closed forms, and families of their solutions."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Element, Variable
from aode_solver.formulas.isolation import factors_with
from aode_solver.functions import has_integral, meaning, moving
from aode_solver.hypersurfaces import Parametrization
from aode_solver.ode.reduction.solution_curves import Curve, relation_curves
from aode_solver.presentation.writing import written
from aode_solver.report import Step
from aode_solver.search import Task
from aode_terms.functions import is_arbitrary
from aode_terms.notation import text
from aode_terms.terms import Relation

_SHORT_INTEGRALS = 160


@dataclass(frozen=True)
class Ode:
    """F(x, y, y', ...) = 0, with the names of the constants that its solution may use."""

    polynomial: Element
    x: Variable
    # The unknown and all its derivatives up to the order.
    jet: tuple[Variable, ...]
    constants: tuple[Variable, ...]
    task: Task
    # Solves an equation that this one is reduced to, by every method.
    solve: "Reduction"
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
    def is_linear(self) -> bool:
        f = self.polynomial
        return not moving(f, *self.jet) and f.total_degree(*self.jet) == 1

    @property
    def highest(self) -> Element | None:
        """The value of the highest derivative, if that occurs linearly."""
        f, top = self.polynomial, self.jet[-1]
        return (
            -f.coefficient(top, 0) / f.leading(top)
            if f.degree(top) == 1 and not moving(f, top)
            else None
        )

    @property
    def quadratic_in_slope(self) -> list[Element] | None:
        """h, g and f, if the equation is y'' + f*y'^2 + g*y' + h = 0."""
        rest, slope = self.highest, self.jet[1]
        if self.order != 2 or rest is None or moving(rest, slope) or rest.denominator.has(slope):
            return None
        return [-rest.coefficient(slope, i) for i in range(3)] if rest.degree(slope) <= 2 else None

    def name(self, preferred: str, *used: Variable) -> Variable:
        return self.task.name(preferred, self.x, self.y, *self.outer, *used)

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
        return Ode(f, x, tuple(jet), tuple(constants), self.task, self.solve, None, outer)

    def curves(self, relation: Element, x: Variable, y: Variable) -> Iterator[Curve]:
        return relation_curves(relation, x, y, self.name("t s r", x, y))

    def formula(self, left: Element, right: Element | int = 0) -> Relation:
        """Return it for a step. Where no steps are wanted, no short form is sought."""
        order = (*self.coordinates, *self.constants)
        write = written if self.task.options.steps else expanded
        return Relation(write(left, *order), write(left.field(right), *order))

    def __str__(self) -> str:
        return f"{text(expanded(self.polynomial, *self.coordinates))} = 0"


@dataclass(frozen=True)
class Primitive:
    """The general solution of an `Ode` while it is worked on: a curve, a relation, or both."""

    ode: Ode
    method: str
    steps: tuple[Step, ...]
    curve: Curve | None = None
    relation: Element | None = None
    # Are its constants already those that one would write?
    is_tidy: bool = False
    # Does it come from a fundamental system? No other method improves on that.
    is_linear: bool = False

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
        nested = self.ode.task.is_reduced or bool(self.ode.outer) or self.ode.order > 2
        integrals, _, length = _rank(self)
        is_short = nested and integrals > 0 and length < _SHORT_INTEGRALS
        # No other method would avoid the integral of an arbitrary function.
        functions = (meaning(g).function for g in self.ode.polynomial.generators())
        is_bound = len(self.values) == 1 and any(
            f not in ("", "power") and is_arbitrary(f) for f in functions
        )
        return self.is_closed or self.is_linear or is_short or is_bound

    @property
    def formulas(self) -> tuple[Relation, ...]:
        ode = self.ode
        if self.explicit is None and self.relation is not None:
            return (ode.formula(self.relation),)
        return tuple(map(ode.formula, (ode.x, ode.y)[-len(self.values) :], self.values))

    def curves(self) -> Iterator[Curve]:
        """Its parametrizations, to integrate along."""
        if self.relation is not None and self.explicit is None:
            yield from self.ode.curves(self.relation, self.ode.x, self.ode.y)
        if self.curve:
            yield self.curve

    def after(self, method: str, *steps: Step) -> "Primitive":
        """The same family as the result of a method that came to it by these steps."""
        return replace(self, method=method, steps=(*steps, *self.steps))


Reduction: TypeAlias = Callable[[Ode], Primitive | None]


def best(families: Iterable[Primitive | None]) -> Primitive | None:
    """Up to the first that is final, the one with the fewest integrals in the simplest form."""
    found: list[Primitive] = []
    for family in filter(None, families):
        if family.is_final:
            return min([family, *found], key=_rank)
        found.append(family)
    return min(found, key=_rank, default=None)


def _rank(family: Primitive) -> tuple[int, int, int]:
    written_out = "".join(text(expanded(f)) for f in family.values)
    return written_out.count("integral("), len(family.values), len(written_out)
