"""Functions as generators of a field: exp(f), log(f), f^a, g'(f), an integral and the like.

A generator prints as its term, and arithmetic on it stays FLINT's. Radicals are such generators
too, so they combine freely and may stay in a denominator. Equal elements are equal functions, but
not the other way round: `DifferentialField` decides that.

Everything in this module holds on the principal branch.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import (
    RATIONALS,
    Element,
    Generator,
    Variable,
    generator_name,
    interned,
    total,
    variable,
)
from aode_solver.budget import Exhausted, Memory, spend, unmetered
from aode_terms import derivatives
from aode_terms.functions import FUNCTIONS
from aode_terms.templates import Template
from aode_terms.terms import (
    HALF,
    IMAGINARY_UNIT,
    Call,
    Power,
    Product,
    Sum,
    Symbol,
    Term,
    free_names,
    is_integral,
    substituted,
    subterms,
)

I = variable(IMAGINARY_UNIT)  # noqa: E741
_HIGHEST_EXPONENT = 2_000
_MOST_PARTS_TO_REMEMBER = 24
_FUNCTIONS_READ = Memory[Element]()


class NoClosedForm(ValueError):
    """The notation cannot write the result, such as a Bessel function's derivative by its order."""


class Meaning(NamedTuple):
    """What a generator stands for: a function or "power" with its arguments, or else nothing."""

    function: str
    arguments: tuple[Element, ...] = ()

    @property
    def index(self) -> int:  # type: ignore[override]  # a root's index, not a tuple's
        """Return the n of an n-th root, and 0 for anything else."""
        exponent = self.arguments[1].as_fraction() if self.function == "power" else None
        return exponent.denominator if exponent else 0


_NOTHING = Meaning("")
_ROOT_OF_MINUS_ONE = Meaning("power", (RATIONALS(-1), RATIONALS(HALF)))


@dataclass(frozen=True, eq=False)
class _Function(Generator):
    meaning: Meaning = _NOTHING

    def slope(self, v: Variable) -> Element:
        """Return the derivative by the chain rule."""
        function, arguments = self.meaning
        try:
            if function == "power":
                return _slope_of_power(interned(self), arguments[0], arguments[1], v)
            if function in ("integral", "") or not isinstance(self.term, Call):
                return literal(derivatives.derivative(self.term, v.symbol))
            rates = [(place, a.diff(v)) for place, a in enumerate(arguments)]
            return total(_partial(self.meaning, place) * rate for place, rate in rates if rate)
        except derivatives.NoDerivative as error:
            raise NoClosedForm(f"the derivative of {error}") from None

    def at(self, values: Mapping[Variable, Element]) -> Element:
        function, arguments = self.meaning
        if function == "integral":
            arguments = integral_at(arguments, values)
        elif function:
            arguments = tuple(a.subs(values) for a in arguments)
        else:
            terms = {v.symbol: expanded(value) for v, value in values.items()}
            return generator(substituted(self.term, terms))
        return applied(function, *arguments)


def _slope_of_power(g: Variable, base: Element, exponent: Element, v: Variable) -> Element:
    rate = exponent * base.diff(v) / base
    return g * (rate + k * applied("log", base) if (k := exponent.diff(v)) else rate)


def _partial(meaning: Meaning, place: int) -> Element:
    names = [f"_{i}" for i in range(len(meaning.arguments))]
    formula = derivatives.partial(Call(meaning.function, tuple(map(Symbol, names))), place)
    return Reading(dict(zip(names, meaning.arguments, strict=True))).read(formula)


def integral_at(
    arguments: Sequence[Element], values: Mapping[Variable, Element]
) -> tuple[Element, ...]:
    """Return the arguments of an integral after a substitution, which spares its own variable."""
    f, s, *limits = arguments
    (bound,) = s.generators()
    inside = {v: value for v, value in values.items() if v != bound and f.has(v)}
    if any(value.has(bound) for value in inside.values()):
        raise NoClosedForm(f"an integral over {bound.name} whose parameters depend on it")
    return f.subs(inside), s, *(end.subs(values) for end in limits or [s])


def meaning(g: Variable) -> Meaning:
    if isinstance(g.generator, _Function):
        return g.generator.meaning
    if g.term == IMAGINARY_UNIT:
        return _ROOT_OF_MINUS_ONE
    return meaning(generator(g.term)) if isinstance(g.term, Power) else _NOTHING


def generator(term: Term, known: Meaning | None = None) -> Variable:
    """Return the generator that prints as this call or power, exactly as it is written."""
    name = generator_name(term)
    spend(10 + len(name) / 4)
    if (found := interned(name)) is not None:
        return found
    with unmetered():
        function, arguments = known or _meaning_of(term)
        smallest = Meaning(function, tuple(a.in_smallest_field() for a in arguments))
    return interned(_Function(name, term, None, frozenset(free_names(term)), smallest))


def _meaning_of(term: Term) -> Meaning:
    match term:
        case Call(function, arguments) if function != "rootof":
            return Meaning(function, tuple(map(literal, arguments)))
        case Power(base, exponent):
            return Meaning("power", (literal(base), literal(exponent)))
    return _NOTHING


def applied(function: str, *arguments: Element) -> Element:
    """Return a function's value, or that of "power", with nothing evaluated."""
    if function == "power":
        return _raised(*arguments)
    if function == "integral" and arguments[2:] == arguments[1:2]:
        arguments = arguments[:2]
    return generator(Call(function, tuple(map(expanded, arguments))), Meaning(function, arguments))


def _raised(base: Element, exponent: Element) -> Element:
    q = exponent.as_fraction()
    if q is None:
        term = Power(expanded(base), expanded(exponent))
        return base if base == 1 else generator(term, Meaning("power", (base, exponent)))
    _refuse_high_power(base, q)
    if q.denominator > 1 and base not in (0, 1):
        unit = Fraction(1, q.denominator)
        known = Meaning("power", (base, RATIONALS(unit)))
        base = I if known == _ROOT_OF_MINUS_ONE else generator(Power(expanded(base), unit), known)
    return base**q.numerator


def _refuse_high_power(base: Element, exponent: int | Fraction) -> None:
    degree = int(max(1, base.num.total_degree(), base.den.total_degree()))
    if abs(exponent.numerator) * degree > _HIGHEST_EXPONENT * exponent.denominator:
        raise Exhausted


class Reading:
    """Reads terms as they are written. A subterm that several of them share is read once."""

    def __init__(self, values: Mapping[str, Element] | None = None) -> None:
        self._values = values or {}
        self._field = RATIONALS
        # By identity, since hashing a term would walk all of it.
        self._known: dict[int, tuple[Term, Element]] = {}

    def read(self, term: Term) -> Element:
        """Raise Pole if the term plainly divides by zero."""
        if type(term) is int:
            return self._field(term)
        known = self._known.get(id(term))
        value = self._read(term) if known is None else known[1]
        # Arithmetic is fastest when all values are in one field.
        if value.field is not self._field:
            value = self._field(value)
            self._field = value.field
        self._known[id(term)] = term, value
        return value

    def _read(self, term: Term) -> Element:
        match term:
            case Symbol(name):
                return self._values[name] if name in self._values else variable(term)
            case Product(factors):
                result = self.read(factors[0])
                for part in factors[1:]:
                    result *= self.read(part)
                return result
            case Sum(terms):
                return total([self.read(t) for t in terms])
            case Power(base, int() as exponent):
                return self.power(self.read(base), exponent)
            case Call("rootof"):
                return generator(term)
            case Power() | Call():
                is_literal = type(self) is Reading and not self._values
                if is_literal and _is_short(term):
                    return _FUNCTIONS_READ.recall(term, Reading()._function, term)
                return self._function(term)
        return self._field(term)

    def _function(self, term: Power | Call) -> Element:
        if isinstance(term, Power):
            return self.applied("power", self.read(term.base), self.read(term.exponent))
        return self.applied(term.function, *map(self.read, term.arguments))

    def power(self, base: Element, exponent: int) -> Element:
        _refuse_high_power(base, exponent)
        return base**exponent

    def applied(self, function: str, *arguments: Element) -> Element:
        return applied(function, *arguments)


def _is_short(term: Term) -> bool:
    return next(islice(subterms(term), _MOST_PARTS_TO_REMEMBER, None), None) is None


def literal(term: Term) -> Element:
    """Return the element that is written as this term."""
    return Reading().read(term)


def formula(function: str, source: str, arguments: Sequence[Element]) -> Element:
    """Return one of the formulas in a function's row of the table, at these arguments."""
    values = dict(zip(FUNCTIONS[function].arguments, arguments, strict=False))
    return Reading(values).read(Template.of(source).term)


def moving(f: Element, *variables: Variable) -> list[Variable]:
    """Return the generators of f that are functions of the variables, but not the variables."""
    if not f.field.has_functions and not f.field.tower:
        return []
    names = {v.symbol for v in variables}
    return [g for g in f.generators() if not names.isdisjoint(g.generator.inside)]


def every_generator(*values: Element) -> list[Variable]:
    """Return the generators of the values and of their arguments, inner ones first."""
    found: dict[str, Variable] = {}

    def visit(f: Element) -> None:
        for g in f.generators():
            if g.name not in found:
                for argument in meaning(g).arguments:
                    visit(argument)
                found[g.name] = g

    for value in values:
        visit(value)
    return list(found.values())


def has_integral(f: Element) -> bool:
    return any(is_integral(g.term) for g in every_generator(f))
