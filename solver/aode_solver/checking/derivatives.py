"""Differentiating terms. Each rule holds on the principal branch, and nothing is simplified."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction

from aode_solver.terms import (
    HALF,
    PI,
    Call,
    Power,
    Product,
    Sum,
    Symbol,
    Term,
    add,
    children,
    multiply,
    power,
    subtract,
)


def call(function: str, *arguments: Term) -> Call:
    return Call(function, arguments)


def quotient(above: Term, below: Term) -> Term:
    return multiply(above, Power(below, -1))


def is_integral(term: Term) -> bool:
    return isinstance(term, Call) and term.function == "integral"


def substituted(term: Term, values: Mapping[str, Term]) -> Term:
    """`replace_symbols`, except that the variable of a `rootof` is left alone inside it."""
    match term:
        case Symbol(name):
            return values.get(name, term)
        case Sum(terms):
            return add(*(substituted(t, values) for t in terms))
        case Product(factors):
            # Not `multiply`, which would take 0 * (1/0) for 0.
            return Product(tuple(substituted(f, values) for f in factors))
        case Power(base, exponent):
            return Power(substituted(base, values), substituted(exponent, values))
        case Call("rootof", (polynomial, Symbol(name) as bound)):
            return call("rootof", substituted(polynomial, {**values, name: bound}), bound)
        case Call(function, arguments):
            return Call(function, tuple(substituted(a, values) for a in arguments))
    return term


def _square(u: Term, sign: int = 1) -> Term:
    return multiply(sign, Power(u, 2))


# The derivative of f = function(u) with respect to u.
_RULES: dict[str, Callable[[Term, Term], Term]] = {
    "exp": lambda f, u: f,
    "log": lambda f, u: Power(u, -1),
    "sin": lambda f, u: call("cos", u),
    "cos": lambda f, u: multiply(-1, call("sin", u)),
    "tan": lambda f, u: add(1, _square(f)),
    "cot": lambda f, u: add(-1, _square(f, -1)),
    "sec": lambda f, u: multiply(f, call("tan", u)),
    "csc": lambda f, u: multiply(-1, f, call("cot", u)),
    "sinh": lambda f, u: call("cosh", u),
    "cosh": lambda f, u: call("sinh", u),
    "tanh": lambda f, u: add(1, _square(f, -1)),
    "coth": lambda f, u: add(1, _square(f, -1)),
    "asin": lambda f, u: Power(add(1, _square(u, -1)), -HALF),
    "acos": lambda f, u: multiply(-1, Power(add(1, _square(u, -1)), -HALF)),
    "atan": lambda f, u: Power(add(1, _square(u)), -1),
    "asinh": lambda f, u: Power(add(1, _square(u)), -HALF),
    "acosh": lambda f, u: multiply(Power(add(u, -1), -HALF), Power(add(u, 1), -HALF)),
    "atanh": lambda f, u: Power(add(1, _square(u, -1)), -1),
    "erf": lambda f, u: multiply(2, Power(PI, -HALF), call("exp", _square(u, -1))),
    "erfi": lambda f, u: multiply(2, Power(PI, -HALF), call("exp", _square(u))),
    "Ei": lambda f, u: quotient(call("exp", u), u),
    "lambertw": lambda f, u: quotient(call("exp", multiply(-1, f)), add(1, f)),
    "airyai": lambda f, u: call("airyaiprime", u),
    "airybi": lambda f, u: call("airybiprime", u),
    "airyaiprime": lambda f, u: multiply(u, call("airyai", u)),
    "airybiprime": lambda f, u: multiply(u, call("airybi", u)),
}

# (a, b) such that Z(n)' = (a*Z(n - 1) + b*Z(n + 1))/2 and 2*n*Z(n)/u = a*Z(n - 1) - b*Z(n + 1).
BESSEL_SIGNS = {"besselj": (1, -1), "bessely": (1, -1), "besseli": (1, 1), "besselk": (-1, -1)}


class NoDerivative(ValueError):
    """The notation cannot write the derivative, such as a Bessel function's by its order."""


class Derivatives:
    """Partial derivatives that share subterms and collect like terms, so high orders stay small."""

    def __init__(self) -> None:
        self._known: dict[tuple[int, str], Term] = {}
        # Equal terms get one number, since hashing a term would walk all of it every time.
        self._numbers: dict[Hashable, int] = {}
        self._numbered: dict[int, tuple[Term, int]] = {}

    def __call__(self, term: Term, name: str) -> Term:
        if isinstance(term, Symbol):
            return int(term.name == name)
        if isinstance(term, int | Fraction):
            return 0
        key = self._number(term), name
        if key not in self._known:
            self._known[key] = self._derive(term, name)
        return self._known[key]

    def _number(self, term: Term) -> int:
        if id(term) not in self._numbered:
            head = term.function if isinstance(term, Call) else type(term)
            parts = tuple(map(self._number, children(term)))
            number = self._numbers.setdefault((head, parts) if parts else term, len(self._numbers))
            self._numbered[id(term)] = term, number
        return self._numbered[id(term)][1]

    def _collected(self, total: Term) -> Term:
        if not isinstance(total, Sum):
            return total
        like: dict[tuple[int, ...], tuple[int | Fraction, Sequence[Term]]] = {}
        for term in total.terms:
            first, *rest = term.factors if isinstance(term, Product) else (term,)
            n, factors = (first, rest) if isinstance(first, int | Fraction) else (1, [first, *rest])
            key = tuple(sorted(map(self._number, factors)))
            like[key] = n + like.get(key, (0,))[0], factors
        if len(like) == len(total.terms):
            return total
        return add(*(multiply(n, *factors) for n, factors in like.values()))

    def _derive(self, term: Sum | Product | Power | Call, name: str) -> Term:
        match term:
            case Sum(terms):
                return self._collected(add(*(self(t, name) for t in terms)))
            case Product(parts):
                slopes = ((i, self(part, name)) for i, part in enumerate(parts))
                return add(*(multiply(*parts[:i], s, *parts[i + 1 :]) for i, s in slopes if s != 0))
            case Power(base, int() | Fraction() as n):
                return multiply(n, self(base, name), power(base, n - 1) if n != 1 else 1)
            case Power(base, exponent):
                by_base = multiply(exponent, self(base, name), Power(base, add(exponent, -1)))
                return add(by_base, multiply(self(exponent, name), call("log", base), term))
        return self._chain(term, name)

    def _chain(self, f: Call, name: str) -> Term:
        match f:
            case Call("integral", (integrand, Symbol(bound) as v)):
                if bound == name:
                    return integrand
                slope = self(integrand, name)
                return 0 if slope == 0 else call("integral", slope, v)
            case Call("rootof", (polynomial, Symbol(bound))):
                if bound == name or (above := self(polynomial, name)) == 0:
                    return 0
                slope = quotient(multiply(-1, above), self(polynomial, bound))
                return substituted(slope, {bound: f})
            case Call("integral" | "rootof"):
                raise NoDerivative(f"the second argument of {f.function} is no name")
            case Call(function, (order, u)):
                if self(order, name) != 0:
                    raise NoDerivative(f"the order of {function} depends on {name}")
                a, b = BESSEL_SIGNS[function]
                lower, higher = (
                    call(function, subtract(order, 1), u),
                    call(function, add(order, 1), u),
                )
                return multiply(HALF, add(multiply(a, lower), multiply(b, higher)), self(u, name))
        (u,) = f.arguments
        inner = self(u, name)
        return 0 if inner == 0 else multiply(_RULES[f.function](f, u), inner)


def derivative(term: Term, name: str) -> Term:
    return Derivatives()(term, name)
