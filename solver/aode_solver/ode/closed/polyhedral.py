"""Riccati equations with a tetrahedral, octahedral or icosahedral group (Kovacic's case 3).

The product of n conjugate solutions is a binary form that is constant along solutions, and so is
its Hessian. A quotient of their powers is a first integral.
"""

from aode_solver.algebra.expressing import express
from aode_solver.algebra.field import Element, variable
from aode_solver.algebra.polynomials import primitive
from aode_solver.integration import closed_form, exp
from aode_solver.ode.closed.chart import Chart, Family, Note
from aode_solver.ode.closed.semi_invariants import riccati_form, semi_invariant
from aode_solver.terms import add, multiply, power

# For each degree, the exponents of z, of the Hessian and of the form in the first integral.
_EXPONENTS = {4: (3, 3, 3), 6: (2, 3, 4), 12: (1, 3, 5)}


def polyhedral(chart: Chart) -> Family | None:
    u, v = chart.u, chart.v
    if (form := riccati_form(chart)) is None:
        return None
    for n, (i, j, k) in _EXPONENTS.items():
        if (found := semi_invariant(form.r, u, v, n)) is None:
            continue
        rate, f = found
        hessian = n * f * f.diff(v).diff(v) - (n - 1) * f.diff(v) ** 2
        hessian, f = (p.subs({v: -form.scale * v - form.shift}) for p in (hessian, f))
        integral = (
            exp(i * chart.integral(rate, u)) * _power(hessian, j, chart) / _power(f, k, chart)
        )
        notes = (
            chart.stated("a Riccati equation"),
            Note(
                f"It has algebraic solutions of degree {n} (Kovacic).", ((primitive(f, v), 0 * u),)
            ),
            Note("Their polynomial and its Hessian give a first integral."),
        )
        return Family("Riccati with a finite group", notes, integral)
    return None


def _power(f: Element, n: int, chart: Chart) -> Element:
    """With the primitive part as one generator, which keeps the power from being multiplied out."""
    part, v = primitive(f, chart.v), chart.v
    terms = [(express(c, chart.u), i) for (i,), c in reversed(part.terms(v).items())]
    whole = add(*(multiply(c, power(v.term, i) if i else 1) for c, i in terms))
    return (closed_form(f / part) * variable(whole)) ** n
