"""Questions about closed forms, asked near one point at which the equation is real.

Ball arithmetic at that point refutes nearly every guess at once, so normal forms are computed only
for what is all but certain. The point also settles the signs of roots and logarithms.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from random import Random

from aode_solver.algebra.factoring import rational_factors
from aode_solver.algebra.field import Element, Pole, Variable, product, total
from aode_solver.algebra.linear import Vector, cleared, relations
from aode_solver.algebra.numeric import ball_values, balls
from aode_solver.algebra.numeric.balls import Ball, Point
from aode_solver.budget import spend
from aode_solver.functions import (
    WHOLE,
    DifferentialField,
    NoClosedForm,
    call,
    closed_form,
    exact,
    exp,
    meaning,
    moving,
    power,
    reduced,
    substitute,
)
from aode_solver.functions.closed_forms import signed_log

_SEEDS = (*range(10), *range(-8, 0))
_STEP = Fraction(1, 1009)
_FIXED_VALUES = (1, 0, 2, -1)


def is_plain(*values: Element) -> bool:
    """Return whether they hold names only, so that arithmetic decides everything about them."""
    return all(g.symbol and g.name != "I" for f in values for g in f.generators())


@dataclass(frozen=True)
class Sample:
    point: Point

    @classmethod
    def of(cls, values: Sequence[Element], near: Mapping[Variable, Element]) -> Sample:
        """Return one at which the values are real, close to the given place if they are there."""
        functions = [g for f in values for g in f.generators() if g.generator.inside]
        with balls.precision():
            for point in _points(near):
                if all(balls.sign(point(g.term)) for g in functions):
                    return cls(point)
        return cls(Point())

    def extended(self, w: Variable, f: Element) -> Sample:
        """Return the same point, with a further variable that stands for f."""
        with balls.precision():
            return Sample(self.point.moved({w.name: _value(f, self.point)}))

    def vanishes(self, f: Element) -> bool:
        if not f or is_plain(f):
            return not f
        spend(10 * f.size)
        with balls.precision():
            return ball_values.vanishes(f, self.point)

    def is_real(self, f: Element) -> bool:
        with balls.precision():
            return not f or bool(balls.sign(_value(f, self.point)))

    def is_negative(self, f: Element) -> bool:
        with balls.precision():
            return balls.sign(_value(f, self.point)) < 0

    def agree(self, f: Element, g: Element) -> bool:
        with balls.precision():
            return _agree(_value(f, self.point), _value(g, self.point))

    def varies(self, f: Element, v: Variable) -> bool:
        if not f.has(v) or is_plain(f):
            return f.has(v)
        with balls.precision():
            return not _agree(*_values(f, [self.point, self._beside({v: 1})]))

    def separates(self, f: Element, u: Variable, v: Variable) -> bool:
        """Return whether f is a function of u times a function of v."""
        with balls.precision():
            a, b, c, d = _values(f, [self._beside({u: i, v: j}) for i in (0, 1) for j in (0, 1)])
            return _agree(a * d, b * c)

    def without(self, f: Element, v: Variable, *others: Variable) -> Element | None:
        """Return f written without v, or None if it depends on v. `others` are variables too."""
        if self.varies(f, v):
            return None
        for form in self.forms(f, v, *others):
            if not form.has(v):
                return form
        for value in map(f.field, _FIXED_VALUES):
            with suppress(Pole, NoClosedForm):
                if self.agree(form := substitute(f, {v: value}, WHOLE), f):
                    return form
        return None

    def forms(self, f: Element, *variables: Variable) -> Iterator[Element]:
        """Yield f, and then equal forms that show more of its structure and cost more."""
        yield f
        if is_plain(f):
            return
        if (parted := self.apart(f, *variables)) != f:
            yield parted
        field = DifferentialField(parted, near=self.point)
        for form in dict.fromkeys((field.normal(parted), field.canonical(parted))):
            if form != parted:
                yield form

    def normal(self, f: Element, *variables: Variable) -> Element:
        if is_plain(f):
            return f
        f = self.apart(f, *variables)
        return DifferentialField(f, near=self.point).normal(f)

    def apart(self, f: Element, *variables: Variable) -> Element:
        """Return f with exp(x + y), log(x*y) and (x*y)^n as functions of one variable each."""
        images = {g: self._apart(g, variables) for g in moving(f, *variables)}
        changed = {g: image for g, image in images.items() if image != g}
        return reduced(f.replaced(changed)) if changed else f

    def _apart(self, g: Variable, variables: tuple[Variable, ...]) -> Element:
        function, arguments = meaning(g)
        if function in ("", "integral") or sum(map(g.has, variables)) < 2:
            return g
        first, *others = parted = [self.apart(a, *variables) for a in arguments]
        if function == "exp":
            return product(map(exp, _summands(first, variables)))
        if function == "log":
            return total(map(signed_log, self._factors(first, variables)))
        if function == "power":
            image = product(power(p, *others) for p in self._factors(first, variables))
            return next((k * image for k in (1, -1) if self.agree(k * image, g)), g)
        return g if parted == list(arguments) else call(function, *parted)

    def _factors(self, f: Element, variables: tuple[Variable, ...]) -> list[Element]:
        """Return one positive factor for each set of variables. The first takes the constant."""
        groups: dict[tuple[bool, ...], Element] = {}
        for sign, part in ((1, f.numerator), (-1, f.denominator)):
            for p, m in rational_factors(part):
                if any(key := tuple(map(p.has, variables))):
                    groups[key] = groups.get(key, p**0) * p ** (sign * m)
        others = [-p if self.is_negative(p) else p for _, p in sorted(groups.items())[1:]]
        return [f / product(others), *others]

    def are_dependent(self, values: Sequence[Element], *variables: Variable) -> bool:
        """Return whether the values have a linear relation that is free of the variables."""
        with balls.precision():
            return balls.rank(self._table(values, variables)) < len(values)

    def _table(self, values: Sequence[Element], variables: Sequence[Variable]) -> list[list[Ball]]:
        """Return a row for each value, with a column for each of as many points."""
        draw = Random(0).randrange
        points = [self._beside({v: draw(1, 60) for v in variables}) for _ in values]
        return [_values(f, points) for f in values]

    def combination(
        self, target: Element, values: Sequence[Element], *variables: Variable
    ) -> Vector | None:
        """Return constants k with target = sum(k*values). Only few of them are not 0."""
        with balls.precision():
            *rows, wanted = self._table([*values, target], variables)

            def spans(places: list[int]) -> bool:
                spend(len(places) ** 3)
                chosen = [rows[i] for i in places]
                return balls.rank([*chosen, wanted]) == balls.rank(chosen)

            if not spans(needed := list(range(len(rows)))):
                return None
            for place in needed[::-1]:
                if spans(fewer := [i for i in needed if i != place]):
                    needed = fewer
        found = self.relations([*(values[i] for i in needed), -target], *variables)
        if not found or not found[-1][-1]:
            return None
        constants = dict(zip(needed, found[-1], strict=False))
        return [constants.get(i, target * 0) for i in range(len(values))]

    def relations(self, values: Sequence[Element], *variables: Variable) -> list[Vector]:
        """Return a basis of those relations, as `algebra.linear.relations` does."""
        if not any(moving(f, *variables) for f in values):
            found = relations(exact(*values), *variables)
            return [list(map(closed_form, relation)) for relation in found]
        if not self.are_dependent(values, *variables):
            return []
        values = [self.apart(f, *variables) for f in values]
        field = DifferentialField(*values, near=self.point)
        values = list(map(field.normal, values))
        spend(sum(f.size for f in values) * sum(f.denominator.size for f in values))
        forms = list(map(field.reduced, cleared(values)))
        functions = dict.fromkeys(g for f in forms for g in moving(f, *variables))
        return relations(forms, *variables, *functions)

    def _beside(self, steps: Mapping[Variable, int]) -> Point:
        point = self.point
        moved = {v.name: point(v.term) + point(n * _STEP) for v, n in steps.items() if n}
        return point.moved(moved) if moved else point


def _points(near: Mapping[Variable, Element]) -> Iterator[Point]:
    for seed in (0, 1) if near else ():
        for signs in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
            point, shifts = Point(seed), (Fraction(signs[0], 23), Fraction(signs[1], 29))
            pairs = zip(near.items(), shifts, strict=False)
            yield point.moved({v.name: _value(f + shift, point) for (v, f), shift in pairs})
    yield from map(Point, _SEEDS)


def _value(f: Element, point: Point) -> Ball:
    return _values(f, [point])[0]


def _values(f: Element, points: Sequence[Point]) -> list[Ball]:
    spend(10 * f.size * len(points))
    return ball_values.values(f, points)


def _agree(a: Ball, b: Ball) -> bool:
    return balls.is_zero(a - b, abs(a))


def _summands(f: Element, variables: tuple[Variable, ...]) -> list[Element]:
    """Return one summand for each set of variables."""
    main = [*variables, *moving(f, *variables)]
    groups: dict[tuple[bool, ...], Element] = {}
    for exponents, k in f.numerator.terms(*main).items():
        term = k * product(map(pow, main, exponents)) / f.denominator
        key = tuple(map(term.has, variables))
        groups[key] = groups.get(key, 0) + term
    return list(groups.values())
