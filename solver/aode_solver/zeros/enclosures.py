"""The range of a term while some of its names run through ranges."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from functools import reduce

from aode_solver.algebra.numeric import ranges
from aode_solver.algebra.numeric.balls import Point
from aode_solver.algebra.numeric.ranges import LINE, NoRange, Range
from aode_solver.budget import spend
from aode_terms.functions import FUNCTIONS
from aode_terms.terms import Call, Power, Product, Sum, Symbol, Term, free_names

Box = Mapping[str, Range]

_WORK = 10
_JACOBI = ("sn", "cn", "dn")


class Enclosures:
    """Ranges of terms in the `names`. Every other name has its value at the sample."""

    def __init__(self, sample: Point, names: Collection[str]) -> None:
        self.sample, self.names = sample, frozenset(names)
        # By identity, since derivatives share their subterms.
        self._constants: dict[int, tuple[Term, Range | None]] = {}

    def constant(self, term: Term) -> Range | None:
        """Return the value of a term without the names, or None for any other."""
        if id(term) not in self._constants:
            is_constant = self.names.isdisjoint(free_names(term))
            self._constants[id(term)] = term, Range.of(self.sample(term)) if is_constant else None
        return self._constants[id(term)][1]

    def over(self, term: Term, box: Box) -> Range:
        """Return a range that holds all real values in the box. Raise NoRange if none is known."""
        return _Evaluation(self, box)(term)


class _Evaluation:
    def __init__(self, enclosures: Enclosures, box: Box) -> None:
        self._constant, self._box = enclosures.constant, box
        self._known: dict[int, tuple[Term, Range]] = {}

    def __call__(self, term: Term) -> Range:
        if id(term) not in self._known:
            spend(_WORK)
            self._known[id(term)] = term, self._constant(term) or self._varying(term)
        return self._known[id(term)][1]

    def _varying(self, term: Term) -> Range:
        match term:
            case Symbol(name):
                return self._box[name]
            case Sum(terms):
                return reduce(Range.plus, map(self, terms))
            case Product(factors):
                return reduce(Range.times, map(self, factors))
            case Power(base, int() | Fraction() as exponent):
                return self(base).power(exponent)
            case Power(base, exponent):
                logarithm = ranges.FUNCTIONS["log"](self(base))
                return ranges.FUNCTIONS["exp"](self(exponent).times(logarithm))
        assert isinstance(term, Call)
        if (formula := rewritten(term)) is not None:
            return self(formula)
        return applied(term, list(map(self, term.arguments)))


def rewritten(call: Call) -> Term | None:
    """Return the call in more basic functions, if it needs that. An integral raises NoRange."""
    if call.function in ranges.FUNCTIONS:
        return None
    if (row := FUNCTIONS.get(call.function)) is None or row.slope is None:
        raise NoRange
    return row.formula(row.rewrite, *call.arguments) if row.rewrite else None


def applied(call: Call, arguments: list[Range]) -> Range:
    """Return the range of a function of the table at these ranges of its arguments."""
    if len(arguments) == 1 and call.function in ranges.FUNCTIONS:
        return ranges.FUNCTIONS[call.function](*arguments)
    if call.function == "lambertw" and call.arguments[1] == -1:
        return ranges.lower_lambert(arguments[0])
    if call.function in _JACOBI:
        return _jacobi(call.function, *arguments)
    if not all(a.is_bounded for a in arguments):
        return LINE
    value = _value(call.function, arguments)
    return Range.of(ranges.ball(value.real)) if value.is_finite() else LINE


def _value(function: str, arguments: list[Range]) -> ranges.Real:
    point = Point(0, {f"_{i}": a.ball for i, a in enumerate(arguments)})
    return point(Call(function, tuple(map(Symbol, point.given))))


def _jacobi(function: str, z: Range, m: Range) -> Range:
    """They are bounded on the real line, and so are their slopes."""
    steepest = ranges.ONE.plus(m.absolute())
    if function != "dn":
        whole = ranges.UNIT
    elif (rest := ranges.ONE.plus(m.negated())).sign > 0:
        least = rest.power(Fraction(1, 2))
        whole = Range(min(least.low, ranges.ONE.low), max(least.high, ranges.ONE.high))
    else:
        whole = ranges.UNIT
    if not z.is_bounded:
        return whole
    centre = ranges.real(z.ball)
    middle = Range.of(_value(function, [Range(centre, centre), m]))
    change = z.plus(Range(-centre, -centre)).times(steepest).times(ranges.UNIT)
    return middle.plus(change).within(whole)
