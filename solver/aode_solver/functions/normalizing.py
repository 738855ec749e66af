"""Any function of the table on a common set of generators, by the identities in its row."""

from contextlib import suppress
from fractions import Fraction

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import RATIONALS, Element, Pole, Variable
from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Point
from aode_solver.functions.elementary import PI, Choices, Elementary
from aode_solver.functions.generators import Reading, applied, formula, meaning
from aode_solver.functions.lattice import Restart
from aode_terms.functions import FUNCTIONS, INVERSES, Function
from aode_terms.terms import Call, Symbol

_MOST_RECURRENCE_STEPS = 12
_DIRECT = {inverse: function for function, inverse in INVERSES.items()}

# For each family of contiguous functions, the arguments of its lowest member.
Lowest = dict[str, list[tuple[Element, ...]]]


class Normalizer:
    """One attempt at normal forms. Any method may raise Restart."""

    def __init__(self, choices: Choices, lowest: Lowest) -> None:
        self.elementary = Elementary(choices)
        self.relations = self.elementary.relations
        self.lowest = lowest
        self.images: dict[Variable, Element] = {}

    def normal(self, f: Element) -> Element:
        images = {g: image for g in f.generators() if (image := self.image(g)) != g}
        return self.relations.reduced(f.replaced(images) if images else f)

    def image(self, g: Variable) -> Element:
        if isinstance(g.term, Symbol):
            return g
        if g not in self.images:
            function, arguments = meaning(g)
            values = [self.relations.canonical(self.normal(a)) for a in arguments]
            self.images[g] = self._value(function, values) if function else self._root(g)
        return self.images[g]

    def _root(self, g: Variable) -> Element:
        match g.term:
            case Call("rootof", (polynomial, Symbol(name))):
                self.relations.add(g, self._with_root(Reading({name: g}).read(polynomial), g))
        return g

    def _with_root(self, f: Element, root: Variable) -> Element:
        self.images[root] = root
        return self.normal(f)

    def _value(self, function: str, arguments: list[Element]) -> Element:
        elementary, u = self.elementary, arguments[0]
        if function == "power":
            return elementary.power(*arguments)
        if function in ("exp", "log"):
            return elementary.exp(u) if function == "exp" else elementary.log(u)
        if function in ("cos", "sin"):
            return elementary.turn(u)[function == "sin"]
        if function == "integral" and len(arguments) == 4 and arguments[2] == arguments[3]:
            return u * 0
        if function == "polylog" and u == 1:
            return -elementary.log(1 - arguments[1])
        row = FUNCTIONS.get(function)
        if row is None or function == "integral":
            return applied(function, *arguments)
        if row.at_zero and not arguments[row.slot]:
            return formula(function, row.at_zero, arguments)
        if row.rewrite:
            return self.normal(formula(function, row.rewrite, arguments))
        return self._special(row, arguments)

    def _special(self, row: Function, arguments: list[Element]) -> Element:
        z = arguments[row.slot]
        if row.parity and z and z.num.leading_coefficient() < 0:
            mirrored = [-a if i == row.slot else a for i, a in enumerate(arguments)]
            return row.parity * self._special(row, mirrored)
        (g,) = applied(row.name, *arguments).generators()
        if not g.generator.inside and (value := self._constant(g, row, z)) is not None:
            return value
        if row.recurrence and self._height(row, arguments) > 1:
            with suppress(Pole):
                return self.normal(formula(row.name, row.recurrence, arguments))
        self.images[g] = g
        if row.square:
            self.relations.add(g, g * g - self.normal(formula(row.name, row.square, arguments)))
        return g

    def _constant(self, g: Variable, row: Function, z: Element) -> Element | None:
        """Return a value that Arb finds exactly, or a part of pi that proves to be the value."""
        value = Point()(g.term)
        if (number := balls.as_fraction(value)) is not None:
            return RATIONALS(number)
        if row.name == "lambertw" and balls.sign(value):
            guess = RATIONALS(Fraction(complex(value).real).limit_denominator(1_000))
            near = balls.is_zero(value - Point()(expanded(guess)))
            return guess if near and not self.normal(guess * applied("exp", guess) - z) else None
        if row.name in _DIRECT and balls.sign(value):
            angle = PI * Fraction(round(12 * complex(value / Point()(PI.term)).real), 12)
            near = balls.is_zero(value - Point()(expanded(angle)))
            if near and not self.normal(applied(_DIRECT[row.name], angle) - z):
                return angle
        return None

    def _height(self, row: Function, arguments: list[Element]) -> int:
        """Return by how many steps of the recurrence the call lies above the lowest of its kind."""
        known = self.lowest.setdefault(row.name, [])
        moves = [int(name in row.stepped) for name in row.arguments]
        for place, other in enumerate(known):
            n = (arguments[0] - other[0]).as_integer()
            if n is None or abs(n) > _MOST_RECURRENCE_STEPS:
                continue
            if all(a == b + n * k for a, b, k in zip(arguments, other, moves, strict=True)):
                if n < 0:
                    known[place] = tuple(arguments)
                    raise Restart
                return n
        known.append(tuple(arguments))
        return 0
