"""Polynomials in t as binary forms, on which Möbius maps of t act."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from flint import fmpz_mpoly

from aode_solver.algebra import integer_polynomials as integer
from aode_solver.algebra.field import Field, Variable
from aode_solver.algebra.linear import cleared
from aode_solver.algebra.polynomials import common_divisor

Entry: TypeAlias = fmpz_mpoly | int
# t is replaced by (a*t + b)/(c*t + d).
Map: TypeAlias = tuple[Entry, Entry, Entry, Entry]


@dataclass(frozen=True)
class Forms:
    """Groups of forms. Those of a group have one degree and matter up to a common factor."""

    field: Field
    index: int
    groups: list[list[fmpz_mpoly]]
    degrees: list[int]

    @cached_property
    def length(self) -> int:
        """That of the expanded text."""
        return sum(len(str(f)) for group in self.groups for f in group)

    def substituted(self, matrix: Map) -> Forms:
        (a, b, c, d), t = matrix, self.field.gens[self.index]
        image = [(self.index, a * t + b, c * t + d)]
        groups = [
            [self.field.reduce(integer.homogeneous(f, image, {self.index: n})) for f in group]
            for group, n in zip(self.groups, self.degrees, strict=True)
        ]
        return Forms(self.field, self.index, groups, self.degrees)

    @cached_property
    def contents(self) -> list[fmpz_mpoly]:
        """Each group's common factor that is free of t."""
        return [
            integer.content([c for f in group for c in self.coefficients(f) if not c.is_zero()])
            for group in self.groups
        ]

    def primitive(self) -> Forms:
        groups = []
        for group, content in zip(self.groups, self.contents, strict=True):
            if (content.leading_coefficient() < 0) != (group[-1].leading_coefficient() < 0):
                content = -content
            groups.append(group if content.is_one() else [f / content for f in group])
        return Forms(self.field, self.index, groups, self.degrees)

    def coprime_in(self, v: Variable) -> Forms:
        """Also without the common factors in v that show only over the algebraic numbers."""
        if not self.field.tower:
            return self.primitive()
        t, groups = self.field.generator(self.field.generators[self.index]), []
        for group in self.primitive().groups:
            forms = [self.field.polynomial(f) for f in group]
            common = common_divisor([c for f in forms for c in f.coefficients(t)], v).inverse()
            groups.append([self.field(f).num for f in cleared([f * common for f in forms])])
        return Forms(self.field, self.index, groups, self.degrees)

    def degree(self, index: int) -> int:
        """That of the first group in another variable."""
        return max(int(f.degrees()[index]) for f in self.groups[0])

    def moved(self, matrix: Map) -> Forms:
        return self.substituted(matrix).primitive()

    def coefficients(self, f: fmpz_mpoly) -> list[fmpz_mpoly]:
        return integer.coefficients(f, self.index)

    def gradients(self) -> list[tuple[fmpz_mpoly, fmpz_mpoly]]:
        """The two partial derivatives of each form of the first group."""
        t, n = self.field.gens[self.index], self.degrees[0]
        slopes = ((f, f.derivative(self.index)) for f in self.groups[0])
        return [(slope, n * f - t * slope) for f, slope in slopes]
