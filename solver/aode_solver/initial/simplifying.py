"""Simplifying the terms that arise when numbers are put into a closed form.

Special values such as atan(1) are recognised from their digits. Nothing rests on that, since a
fitted solution is verified afterwards like any other.
"""

from fractions import Fraction

from aode_solver.algebra import balls
from aode_solver.algebra.balls import Point
from aode_solver.algebra.extensions import extract_powers
from aode_solver.algebra.field import Element, Variable
from aode_solver.checking.atoms import Atoms
from aode_solver.checking.derivatives import call
from aode_solver.terms import HALF, IMAGINARY_UNIT, PI, Call, Power, Term, free_names, multiply

INVERSES = {
    "exp": "log",
    "sin": "asin",
    "cos": "acos",
    "tan": "atan",
    "sinh": "asinh",
    "cosh": "acosh",
    "tanh": "atanh",
}

_UNITS: tuple[Term, ...] = (
    1,
    PI,
    IMAGINARY_UNIT,
    multiply(IMAGINARY_UNIT, PI),
    Power(2, HALF),
    Power(3, HALF),
)
_LARGEST_DENOMINATOR = 720
_LARGEST_NUMBER = 10**6


def recognised(value: balls.Ball, error: float = 0) -> Term | None:
    """A small rational multiple of 1, pi, I or the like, equal to the value or within `error`."""
    point = Point()
    for unit in _UNITS:
        ratio = value / point(unit)
        if abs(ratio) < _LARGEST_NUMBER:
            q = Fraction(complex(ratio).real).limit_denominator(_LARGEST_DENOMINATOR)
            difference = ratio - point(q)
            # A tiny value such as exp(-500) is no zero, and its ball says so.
            if abs(difference) < error if error else balls.is_zero(difference):
                return multiply(q, unit)
    return None


class Simplifier(Atoms):
    """Raises ZeroDivisionError at a value that is not finite. Use it within `balls.precision`."""

    def call(self, function: str, *arguments: Element) -> Element:
        arguments = tuple(map(self.tidied, arguments))
        term = call(function, *map(self.term, arguments))
        if not free_names(term):
            if not (value := Point()(term)).is_finite():
                raise ZeroDivisionError(f"{function} is not finite here")
            if (known := recognised(value)) is not None:
                return self.read(known)
        match term.arguments[0]:
            case Call(inner, (u,)) if INVERSES.get(function) == inner:
                return self.read(u)
            case Call("exp", (u,)) if function == "log" and not free_names(u):
                return self.read(u)
        return self._exp(*arguments) if function == "exp" else super().call(function, *arguments)

    def _exp(self, u: Element) -> Element:
        """A logarithm in the exponent comes out as a power."""
        for g in u.generators():
            match self.meaning.get(g.name):
                case Call("log", (base,)) if (k := u.diff(g).as_fraction()) is not None:
                    rest = u - k * g
                    return self.read(Power(base, k)) * (self.call("exp", rest) if rest else 1)
        if u.num.leading_coefficient() < 0:
            return 1 / super().call("exp", -u)
        return super().call("exp", u)

    def power(self, base: Element, exponent: Element) -> Element:
        base, q = self.tidied(base), exponent.as_fraction()
        if base == 1:
            return base
        if not base:
            # A symbolic exponent is taken as positive where it is so for positive parameters.
            if complex(Point()(self.term(exponent))).real > 0:
                return base
            raise ZeroDivisionError("a negative power of zero")
        return super().power(base, exponent) if q is None else self._rational_power(base, q)

    def _rational_power(self, base: Element, q: Fraction) -> Element:
        """Positive numbers come out of a radical, which keeps it on its branch."""
        n = q.denominator
        number = Fraction(int(base.num.content()), int(base.den.content()))
        outside = extract_powers(self.field(number), n)[0]
        inside = base / outside**n
        if n == 2 and (inside.as_fraction() or 0) < 0:
            outside, inside = outside * self.radical(-self.field.one, 2), -inside
        return self.raised(outside * self.radical(inside, n), q.numerator)

    def value(self, term: Term) -> Element:
        return self.tidied(self.read(term))

    def depends(self, f: Element, *names: str) -> list[Variable]:
        """The generators of f that are one of the names or a function of one."""
        meanings = ((g, self.meaning.get(g.name, g.term)) for g in f.generators())
        return [g for g, meaning in meanings if not free_names(meaning).isdisjoint(names)]


def simplified(term: Term, *order: Variable) -> Term:
    atoms = Simplifier()
    return atoms.term(atoms.value(term), *order)
