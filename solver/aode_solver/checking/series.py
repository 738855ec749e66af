"""Checking a series to its order."""

from aode_solver.algebra import balls
from aode_solver.algebra.balls import Point
from aode_solver.checking.locus import Jet
from aode_solver.checking.substitution import derivative_names
from aode_solver.equation import Equation
from aode_solver.report import Expansion, Family, Role
from aode_terms.terms import Power, Term, add, multiply, subtract

# The series is tested at 2^-_NEAR from its point, where each further term is that much smaller.
_NEAR = 120


def holds_to_its_order(equation: Equation, series: Expansion) -> bool:
    """Return whether the first term that is wrong lies beyond the series, on one side at least."""
    unknown, n = equation.problem.unknown, equation.order
    jet = Jet(unknown, Family(Role.PARTICULAR, "", series.polynomial, constants=series.constants))
    coordinates = jet.locus(derivative_names(equation)).coordinates
    with balls.precision(_NEAR * (series.order + n + 8) + balls.BITS):
        if series.method == "Taylor" and not _meets_conditions(equation, jet, series):
            return False
        starts = (Point(seed) for seed in (0, 1, -1, -2, -3))
        sides = (
            (p, add(series.point, multiply(s, Power(2, -_NEAR)))) for p in starts for s in (1, -1)
        )
        points = (p.moved({unknown.variables[0]: p(there)}) for p, there in sides)
        return any(
            all(_is_small(equation, series, coordinates, q) for q in _parts(series, p))
            for p in points
        )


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
    equation: Equation, series: Expansion, coordinates: dict[str, Term], point: Point
) -> bool:
    """Return whether y would have to change by less than its first missing term."""
    unknown, n = equation.problem.unknown, equation.order
    values = {name: point(term) for name, term in coordinates.items()}
    there, top = point.moved(values), unknown.derivative(n)
    residual, step = there(equation.problem.expression), point(Power(2, -_NEAR))
    nudge = step ** (series.order + 2)
    lead = (there.moved({top: values[top] + nudge})(equation.problem.expression) - residual) / nudge
    size = 1 if series.method == "Taylor" else abs(values[unknown.name])
    bound = abs(lead) * size * abs(step) ** (series.order - n) / abs(step).sqrt()
    return bool(residual.is_finite() and (residual.contains(0) or abs(residual) < bound))
