"""Checking a series to its order."""

from fractions import Fraction

from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Ball, Point
from aode_solver.checking.locus import Jet
from aode_solver.checking.substitution import derivative_names
from aode_solver.equation import Equation
from aode_solver.report import Expansion, Family, Role
from aode_terms.terms import Power, Term, add, multiply, subterms, subtract

# The series is tested at 2^-_NEAR from its point, where each further term is that much smaller.
# Large or small numbers move the test closer, by so many times their bits.
_NEAR, _CLOSER = 120, 6
_MOST_BITS = 2_000_000


def holds_to_its_order(equation: Equation, series: Expansion) -> bool:
    """Return whether the first term that is wrong lies beyond the series, on one side at least."""
    unknown, n = equation.problem.unknown, equation.order
    jet = Jet(unknown, Family(Role.PARTICULAR, "", series.polynomial, constants=series.constants))
    coordinates = jet.locus(derivative_names(equation)).coordinates
    near = _NEAR + _CLOSER * _bits(equation, series, coordinates)
    if (bits := near * (series.order + n + 8) + balls.BITS) > _MOST_BITS:
        return False
    step = Power(2, -near)
    with balls.precision(bits):
        if series.method == "Taylor" and not _meets_conditions(equation, jet, series):
            return False
        starts = (Point(seed) for seed in (0, 1, -1, -2, -3))
        sides = ((p, add(series.point, multiply(s, step))) for p in starts for s in (1, -1))
        points = (p.moved({unknown.variables[0]: p(there)}) for p, there in sides)
        return any(
            all(_is_small(equation, series, coordinates, q, q(step)) for q in _parts(series, p))
            for p in points
        )


def _bits(equation: Equation, series: Expansion, coordinates: dict[str, Term]) -> int:
    """Return the length of the longest number in the series, or in the equation at its point.

    That bounds both how large the first missing coefficient is and how small an error in the last.
    """
    problem = equation.problem
    parts = [*subterms(series.polynomial), *subterms(problem.expression)]
    numbers = (t for t in parts if isinstance(t, int | Fraction))
    longest = max(((q.numerator * q.denominator).bit_length() for q in numbers), default=0)
    with balls.precision():
        start = Point()
        point = start.moved({problem.unknown.variables[0]: start(series.point)})
        there = point.moved({name: point(term) for name, term in coordinates.items()})
        there(problem.expression)
        return max(longest, point.spread(), there.spread())


def _meets_conditions(equation: Equation, jet: Jet, series: Expansion) -> bool:
    (x,), start = equation.problem.unknown.variables, Point()
    point = start.moved({x: start(series.point)})
    here = (
        c for c in equation.problem.initial if balls.is_zero(start(subtract(c.point, series.point)))
    )
    gaps = (
        subtract(jet.derivative(*[x] * c.order), c.value) for c in here if c.order < series.order
    )
    return all(balls.is_zero(point(gap)) for gap in gaps)


def _parts(series: Expansion, point: Point) -> list[Point]:
    """The parts of a Frobenius series have different orders, so each is tested by itself."""
    if series.method == "Taylor":
        return [point]
    none = dict.fromkeys(series.constants, balls.ball(0))
    return [
        point.moved(none | one) for one in ({}, *({c: balls.ball(1)} for c in series.constants))
    ]


def _is_small(
    equation: Equation, series: Expansion, coordinates: dict[str, Term], point: Point, step: Ball
) -> bool:
    """Return whether y would have to change by less than its first missing term."""
    unknown, n = equation.problem.unknown, equation.order
    values = {name: point(term) for name, term in coordinates.items()}
    there, top = point.moved(values), unknown.derivative(n)
    residual = there(equation.problem.expression)
    nudge = step ** (series.order + 2)
    lead = (there.moved({top: values[top] + nudge})(equation.problem.expression) - residual) / nudge
    size = 1 if series.method == "Taylor" else abs(values[unknown.name])
    bound = abs(lead) * size * abs(step) ** (series.order - n) / abs(step).sqrt()
    return bool(residual.is_finite() and (residual.contains(0) or abs(residual) < bound))
