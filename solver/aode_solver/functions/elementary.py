"""Exponentials, logarithms, powers, sines and cosines on a common set of generators.

A power is an exponential of a logarithm, and an imaginary exponent is an angle, so the addition
theorems become arithmetic. Every argument given to a method is in normal form already.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.factoring import rational_factors
from aode_solver.algebra.field import RATIONALS, Element, Pole, Variable, product, total, variable
from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Point
from aode_solver.budget import Exhausted
from aode_solver.functions.generators import I, applied, meaning
from aode_solver.functions.lattice import Lattice, Restart
from aode_solver.functions.relations import Relations
from aode_solver.functions.signs import Signs
from aode_terms import terms

PI = variable(terms.PI)

# A cosine and a sine.
Turn = tuple[Element, Element]

_HALF = Fraction(1, 2)
_FINEST_PART_OF_PI = 30
# A budget counts terms, and beyond this the digits of a Chebyshev polynomial cost more than those.
_HIGHEST_MULTIPLE = 120


@dataclass
class Choices:
    """What one attempt at a set of generators leaves to the next, after a `Restart`."""

    signs: Signs
    exponents: Lattice = field(default_factory=Lattice)
    angles: Lattice = field(default_factory=Lattice)
    # For each radicand, the index of the one root that all its roots are powers of.
    indices: dict[Element, int] = field(default_factory=dict)


class Elementary:
    def __init__(self, choices: Choices) -> None:
        self.choices = choices
        self.signs = choices.signs
        self.relations = Relations()
        self.relations.add(I, I * I + 1)

    def power(self, base: Element, exponent: Element) -> Element:
        if not base:
            if self.signs.sign(exponent) < 0:
                raise Pole("a negative power of zero")
            self.signs.assume(exponent)
            return base
        q = exponent.as_fraction()
        if q is None:
            return self.exp(self.relations.canonical(exponent * self.log(base)))
        if q.denominator == 1:
            return base**q.numerator
        sign, factors = self.signs.split(base)
        result = product(self._root(part, k * q) for part, k in factors) if factors else base**0
        if sign > 0:
            return result
        # An odd root of a real number is real.
        return (
            result * (-1) ** (q.numerator % 2)
            if q.denominator % 2
            else result * self.exp(I * PI * q)
        )

    def _root(self, base: Element, q: Fraction) -> Element:
        if q.denominator == 1:
            return base**q.numerator
        if (logarithm := self._known_logarithm(base)) is not None:
            return self.exp(logarithm * q)
        indices = self.choices.indices
        n = indices.setdefault(base, q.denominator)
        if n % q.denominator:
            indices[base] = lcm(n, q.denominator)
            raise Restart
        if n % 2 < q.denominator % 2:
            self.signs.assume(base)
        (root,) = applied("power", base, RATIONALS(Fraction(1, n))).generators()
        self.relations.add(root, root**n - base)
        whole, rest = divmod(int(q * n), n)
        return base**whole * root**rest

    def log(self, u: Element) -> Element:
        sign, factors = self.signs.split(u)
        parts = (k * (self._known_logarithm(p) or applied("log", p)) for p, k in factors)
        return total(parts) + (I * PI if sign < 0 else 0)

    def _known_logarithm(self, u: Element) -> Element | None:
        """Return the logarithm of a generator that is an exponential or a power."""
        if u.size != 2 or u not in (generators := u.generators()):
            return None
        function, arguments = known = meaning(generators[0])
        if function == "exp" and self.signs.is_real(arguments[0]):
            return arguments[0]
        if function != "power":
            return None
        base, exponent = arguments
        # An even root is principal everywhere, and any other power where its base is positive.
        if known.index % 2 or not known.index:
            if self.signs.sign(base) <= 0 or not self.signs.is_real(exponent):
                return None
            self.signs.assume(base)
        return exponent * self.log(base)

    def exp(self, u: Element) -> Element:
        result = u.field.one
        for b, q in self.choices.exponents.parts(u):
            result *= self._exp_of_part(b, q)
        return self.relations.reduced(result)

    def _exp_of_part(self, b: Element, q: Fraction) -> Element:
        if b.degree(I) == 1:
            cosine, sine = self.turn(b * q / I)
            return cosine + I * sine
        function, arguments = meaning(b.generators()[0]) if b in b.generators() else ("", ())
        if function == "log":
            # Here the root is the principal one, which an odd root is only of a positive number.
            if q.denominator % 2 and q.denominator > 1:
                self.signs.assume(arguments[0])
            return self._root(arguments[0], q)
        if function == "lambertw" and q.denominator == 1:
            return (arguments[0] / b) ** q.numerator
        unit, n = self.choices.exponents.multiple(b, q)
        logarithms = [g for g in unit.generators() if meaning(g).function == "log"]
        if len(logarithms) == 1 and not (k := unit / logarithms[0]).mentions(*logarithms):
            return applied("power", meaning(logarithms[0]).arguments[0], k) ** n
        return applied("exp", unit) ** n

    def turn(self, u: Element) -> Turn:
        """Return the cosine and the sine of u."""
        result = u.field.one, u.field.zero
        for b, q in self.choices.angles.parts(u):
            result = self._added(result, self._turn_of_part(b, q))
        return result

    def _turn_of_part(self, b: Element, q: Fraction) -> Turn:
        if b.degree(I) == 1:
            e = self.exp(b * q / I)
            return (e + 1 / e) / 2, I * (e - 1 / e) / 2
        if b == PI and 12 % q.denominator == 0:
            # A twelfth of pi is a third less a quarter.
            root2, root3 = (self._root(RATIONALS(n), _HALF) for n in (2, 3))
            third, quarter, k = (root3**0 / 2, root3 / 2), (root2 / 2, root2 / 2), int(12 * q)
            return self._added(self._times(third, k % 6), self._times(quarter, -k % 8))
        if q.denominator == 1 and any(b == PI * variable(k) for k in balls.ASSUMED.region.integers):
            (cosine,) = applied("cos", b).generators()
            self.relations.add(cosine, cosine**2 - 1)
            return cosine ** (q.numerator % 2), b * 0
        if q.denominator == 1 and (known := self._turn_of_inverse(b)) is not None:
            return self._times(known, q.numerator)
        unit, n = self.choices.angles.multiple(b, q)
        if abs(n) > _HIGHEST_MULTIPLE:
            raise Exhausted
        (cosine,), (sine,) = (applied(f, unit).generators() for f in ("cos", "sin"))
        if b == PI:
            self._relate_to_pi(cosine, (unit / PI).as_fraction() or Fraction(1))
        self.relations.add(sine, sine**2 + cosine**2 - 1)
        return self._times((cosine, sine), n)

    def _turn_of_inverse(self, b: Element) -> Turn | None:
        function, arguments = meaning(b.generators()[0]) if b in b.generators() else ("", ())
        if function == "am":
            (cosine,), (sine,) = (applied(f, *arguments).generators() for f in ("cn", "sn"))
            self.relations.add(cosine, cosine**2 + sine**2 - 1)
            return cosine, sine
        if function not in ("asin", "atan"):
            return None
        (u,), sign = arguments, 1 if function == "atan" else -1
        root = self.power(self.relations.canonical(1 + sign * u * u), RATIONALS(_HALF))
        return (1 / root, u / root) if function == "atan" else (root, u)

    def _relate_to_pi(self, cosine: Variable, q: Fraction) -> None:
        """The cosine of q*pi is a root of a factor of a Chebyshev polynomial less 1 or -1."""
        if q.denominator > _FINEST_PART_OF_PI or cosine in self.relations.polynomials:
            return
        lower, multiple = cosine**0, cosine + 0
        for _ in range(q.denominator - 1):
            lower, multiple = multiple, 2 * cosine * multiple - lower
        factors = (p for p, _ in rational_factors(multiple - (-1) ** (q.numerator % 2)))
        (minimal,) = (p for p in factors if not balls.is_nonzero(Point()(expanded(p))))
        self.relations.add(cosine, minimal)

    def _added(self, first: Turn, second: Turn) -> Turn:
        (a, b), (c, d) = first, second
        return self.relations.reduced(a * c - b * d), self.relations.reduced(a * d + b * c)

    def _times(self, turn: Turn, n: int) -> Turn:
        if n < 0:
            return self._times((turn[0], -turn[1]), -n)
        if n < 2:
            return turn if n else (RATIONALS.one, RATIONALS.zero)
        half = self._times(turn, n // 2)
        double = self._added(half, half)
        return self._added(double, turn) if n % 2 else double
