"""Polynomials in t as binary forms, on which Möbius maps of t act."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from flint import fmpz_mpoly

from aode_solver.algebra import integer_polynomials as integer
from aode_solver.algebra.field import Field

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

    def moved(self, matrix: Map) -> Forms:
        return self.substituted(matrix).primitive()

    def coefficients(self, f: fmpz_mpoly) -> list[fmpz_mpoly]:
        return integer.coefficients(f, self.index)

    def gradients(self) -> list[tuple[fmpz_mpoly, fmpz_mpoly]]:
        """The two partial derivatives of each form of the first group."""
        t, n = self.field.gens[self.index], self.degrees[0]
        slopes = ((f, f.derivative(self.index)) for f in self.groups[0])
        return [(slope, n * f - t * slope) for f, slope in slopes]


def split(f: fmpz_mpoly, indices: Iterable[int]) -> list[fmpz_mpoly]:
    """The nonzero coefficients with respect to some variables."""
    parts = [] if f.is_zero() else [f]
    for i in indices:
        parts = [c for part in parts for c in integer.coefficients(part, i) if not c.is_zero()]
    return parts
