"""Terms as exponential polynomials. Every step is an identity on the principal branch."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import reduce
from operator import mul

from aode_solver.algebra.field import Element, Scalar, variable
from aode_solver.algebra.numeric import balls
from aode_solver.exponentials.coefficients import is_plain
from aode_solver.exponentials.polynomials import (
    ONE,
    ExponentialPolynomial,
    Monomial,
    Outside,
    exponential,
    single,
    total,
)
from aode_solver.functions import literal
from aode_terms.terms import Call, Power, Product, Sum, Symbol, Term, as_number, free_names

_X, _LOG = Monomial(1), Monomial(logarithms=1)
_HIGHEST_POWER_OF_A_SUM = 12


@dataclass(frozen=True)
class Reader:
    """Reads functions of `x`. The `names` stay apart from the coefficients, as y and y' must."""

    x: str
    names: Collection[str] = ()

    def __call__(self, term: Term) -> ExponentialPolynomial:
        """Raise Outside if the term is none, or may have no value."""
        if type(term) is Symbol:
            if term.name in self.names:
                return single(Monomial(names=((term.name, 1),)))
            return single(_X) if term.name == self.x else single(ONE, variable(term))
        if type(term) is Product:
            return reduce(mul, map(self, term.factors))
        if type(term) is Sum:
            return total(map(self, term.terms))
        if type(term) is Power and type(term.exponent) is int:
            return self._whole_power(term.base, term.exponent)
        if type(term) is Power or type(term) is Call:
            return self._function(term)
        return single(ONE, as_number(term) or 0)

    def _whole_power(self, base: Term, n: int) -> ExponentialPolynomial:
        if type(base) is Symbol and (base.name == self.x or base.name in self.names):
            return self._power_of_a_name(base, n)
        if not 0 < abs(n) <= _HIGHEST_POWER_OF_A_SUM:
            raise Outside
        f = self(base)
        if n < 0 and not (is_plain(f.single()[1]) or balls.is_nonzero(balls.Point()(base))):
            raise Outside
        return reduce(mul, [f.inverse() if n < 0 else f] * abs(n))

    def _power_of_a_name(self, base: Symbol, n: Scalar | None) -> ExponentialPolynomial:
        if n and base.name == self.x:
            return single(Monomial(n))
        if not n or isinstance(n, Element):
            raise Outside
        return single(Monomial(names=((base.name, n),)))

    def _function(self, term: Power | Call) -> ExponentialPolynomial:
        if self.x not in (used := free_names(term)) and used.isdisjoint(self.names):
            if not balls.Point()(term).is_finite():
                raise Outside
            return single(ONE, literal(term))
        match term:
            case Power(Symbol(name) as base, exponent) if name == self.x or name in self.names:
                return self._power_of_a_name(base, self(exponent).as_constant())
            case Call("log", (Symbol(self.x),)):
                return single(_LOG)
            case Call("exp", (u,)):
                return exponential(self(u))
            case Call("sin" | "cos" as wave, (u,)) if (angle := self(u).terms).keys() <= {_X, _LOG}:
                return single(
                    Monomial(0, 0, (), angle.get(_X, 0), angle.get(_LOG, 0), wave == "sin")
                )
        raise Outside
