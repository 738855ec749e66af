"""Series in rising powers, as a book prints them."""

from collections.abc import Sequence

from aode_solver.algebra.field import Element, Variable
from aode_solver.approximate.expansion import T
from aode_solver.approximate.frobenius import LOG, Local
from aode_solver.functions import closed_form, exact, reduced
from aode_solver.functions.generators import I
from aode_solver.presentation.superposition import is_linear
from aode_solver.presentation.writing import written
from aode_terms.terms import Term, add, call, multiply, power


def rising(series: Element, t: Term) -> Term:
    terms = (
        multiply(written(c), power(t, k) if k else 1)
        for k, c in enumerate(series.coefficients(T))
        if c
    )
    return add(*terms)


def with_constants(series: Element, t: Term, constants: Sequence[Variable]) -> Term:
    """Return it as c1*(...) + c2*(...) + ... if it is linear in the constants."""
    if not constants or not is_linear(series, constants):
        return rising(series, t)
    parts = (multiply(c.term, rising(series.partial(c), t)) for c in constants)
    return add(*parts, rising(series.replaced(dict.fromkeys(constants, 0)), t))


def real_forms(local: Local, t: Term) -> list[Term]:
    """Return the solution, or for a complex exponent its real and imaginary parts."""
    exponent, series = local
    if not exponent.mentions(I):
        return [_times_power(exponent, _with_logarithms(series, t), t)]
    real, imaginary = exponent.coefficients(I)
    series = reduced(closed_form(exact(series)[0]))
    a, b = (_with_logarithms(series.coefficient(I, k), t) for k in (0, 1))
    angle = multiply(written(imaginary), call("log", t))
    cosine, sine = call("cos", angle), call("sin", angle)
    waves = (
        add(multiply(cosine, a), multiply(-1, sine, b)),
        add(multiply(sine, a), multiply(cosine, b)),
    )
    return [_times_power(real, wave, t) for wave in waves]


def _with_logarithms(series: Element, t: Term) -> Term:
    parts = reversed(list(enumerate(series.coefficients(LOG))))
    return add(*(multiply(power(call("log", t), k) if k else 1, rising(c, t)) for k, c in parts))


def _times_power(exponent: Element, term: Term, t: Term) -> Term:
    return multiply(power(t, written(exponent)), term) if exponent else term
