"""Riccati equations with an algebraic solution of degree 1 or 2 (Kovacic's cases 1 and 2).

One solution makes the equation linear. Two solutions m ± d make it separable: with
v = m + d*w it is w' = a*d*(w^2 - 1).
"""

from aode_solver.algebra.field import Element, Variable
from aode_solver.integration import (
    call,
    closed_form,
    constant_factor,
    exp,
    is_negative,
    leading_constant,
    reduced,
    sqrt,
)
from aode_solver.integration.functions import linear_part, meaning
from aode_solver.ode.closed.chart import Chart, Family, Note
from aode_solver.ode.closed.linear import variation
from aode_solver.ode.closed.semi_invariants import riccati_form, semi_invariant
from aode_solver.ode.rational import riccati_solutions


def kovacic(chart: Chart) -> Family | None:
    form, f, u, v = riccati_form(chart), chart.rational, chart.u, chart.v
    if form is None or f is None:
        return None
    match riccati_solutions(f, u, v).solutions:
        case (first, second):
            return _from_pair(chart, (first + second) / 2, ((first - second) / 2) ** 2)
        case (only,):
            return _from_solution(chart, closed_form(only))
    if (found := semi_invariant(form.r, u, v, 2)) is None:
        return None
    return _from_pair(chart, *_mean_and_square(found[1].subs({v: -form.scale * v - form.shift}), v))


def _mean_and_square(quadratic: Element, v: Variable) -> tuple[Element, Element]:
    c, b, a = quadratic.coefficients(v)
    return -b / (2 * a), (b * b - 4 * a * c) / (4 * a * a)


def _from_solution(chart: Chart, solution: Element) -> Family:
    a, b, v = chart.coefficients[2], chart.coefficients.get(1, 0), chart.v
    homogeneous, integral = variation(chart, -2 * a * solution - b, -a)
    w = reduced(homogeneous * (chart.ode.c + integral))
    notes = (
        chart.stated("a Riccati equation"),
        Note("It has a rational solution.", ((v, solution),)),
        Note(
            "The reciprocal of the difference solves a linear equation.", ((1 / (v - solution), w),)
        ),
    )
    return Family("Riccati with a rational solution", notes, value=solution + 1 / w)


def _from_pair(chart: Chart, mean: Element, square: Element) -> Family:
    u, v, c, a = chart.u, chart.v, chart.ode.c, chart.coefficients[2]
    mean, square = closed_form(mean), closed_form(square)
    notes = (
        chart.stated("a Riccati equation"),
        Note("It has two algebraic solutions (Kovacic).", (((v - mean) ** 2, square),)),
        Note("Measured against them, it is separable."),
    )
    method = "Riccati with two algebraic solutions"
    circular = is_negative(leading_constant(square, u))
    d = sqrt(-square if circular else square)
    angle = chart.integral(a * d, u)
    if is_negative(leading_constant(angle, u)):
        d, angle = -d, -angle
    ratio = (v - mean) / d
    if circular:
        value = mean + d * call("tan", angle + c)
        return Family(method, notes, call("atan", ratio) - angle, value)
    if _is_irrational(constant_factor(d, u)) and not linear_part(angle, "log")[0]:
        value = mean - d * call("tanh", angle + c)
        return Family(method, notes, call("atanh", ratio) + angle, value)
    growth = c * exp(2 * angle)
    return Family(method, notes, value=mean + d * (1 + growth) / (1 - growth))


def _is_irrational(f: Element) -> bool:
    return any(meaning(g.term).index for g in f.generators())
