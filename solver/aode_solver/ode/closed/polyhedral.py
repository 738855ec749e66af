"""Riccati equations with a tetrahedral, octahedral or icosahedral group (Kovacic's case 3).

The product of n conjugate solutions is a binary form that is constant along solutions, and so is
its Hessian. A quotient of their powers is a first integral.
"""

from aode_solver.algebra.field import RATIONALS
from aode_solver.algebra.polynomials import primitive
from aode_solver.integration import log
from aode_solver.ode.closed.chart import Chart, Family, Note
from aode_solver.ode.closed.semi_invariants import riccati_form, semi_invariant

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
        # As logarithms, since the powers would have thousands of terms once multiplied out.
        integral = i * chart.integral(rate, u) + j * log(hessian) - k * log(f)
        notes = (
            chart.stated("a Riccati equation"),
            Note(
                f"It has algebraic solutions of degree {n} (Kovacic).",
                ((primitive(f, v), RATIONALS.zero),),
            ),
            Note("Their polynomial and its Hessian give a first integral."),
        )
        return Family("Riccati with a finite group", notes, integral)
    return None
