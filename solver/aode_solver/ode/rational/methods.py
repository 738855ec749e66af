"""The rational solutions of one branch that has no strong general solution."""

from collections.abc import Iterator
from dataclasses import dataclass

from aode_solver.algebra.factoring import factor
from aode_solver.algebra.field import Element, Variable
from aode_solver.curves.curve import Parametrization, Ratio, homogeneous
from aode_solver.ode.first_order import Branch
from aode_solver.ode.rational.poles import FirstOrder, degree_bound, fixed_poles
from aode_solver.ode.rational.riccati import riccati_solutions
from aode_solver.ode.rational.search import search
from aode_solver.ode.riccati import riccati_coefficients

# Where no theorem bounds them, solutions are sought with up to this many poles.
SEARCHED_POLES = 10


@dataclass(frozen=True)
class Attempt:
    """Solutions up to conjugation. Singular ones may be missing even if it is complete."""

    method: str
    solutions: list[Element]
    complete: bool
    # If it is not complete: no solution with at most this many poles was missed.
    poles: int = -1
    # A rational solution with an arbitrary constant that occurs under a root.
    family: Element | None = None


def attempts(branch: Branch) -> Iterator[Attempt]:
    """The methods that apply, cheapest first. Stop after one that is complete."""
    ode = branch.ode
    equation = FirstOrder(branch.polynomial, ode.x, ode.y, ode.z)
    if branch.polynomial.degree(ode.z) == 1:
        yield _first_degree(equation, ode.c)
        return
    if branch.genus and not branch.polynomial.has(ode.x):
        # A solution y(x) that is not constant would give the parametrization (y, y').
        yield Attempt("constant solution", [], complete=True)
    associated, curve = branch.associated, branch.parametrization
    simple = associated is not None and riccati_coefficients(associated, ode.t) is not None
    if not simple and (fixed := fixed_poles(equation)) is not None:
        yield _with_fixed_poles(equation, ode.c, fixed)
    if associated is not None and curve is not None:
        yield _parametrized(branch, curve, associated)
    found = search(equation, ode.c, {}, SEARCHED_POLES)
    yield Attempt("series at infinity", found.solutions, False, found.poles, found.family)


def _with_fixed_poles(equation: FirstOrder, c: Variable, fixed: dict[Element, int]) -> Attempt:
    found = search(equation, c, fixed, 0)
    return Attempt("bounded poles", found.solutions, found.poles == 0, family=found.family)


def _first_degree(equation: FirstOrder, c: Variable) -> Attempt:
    """Algorithm 10, for Q*y' + P = 0."""
    x, y = equation.x, equation.y
    if (fixed := fixed_poles(equation)) is not None:
        return _with_fixed_poles(equation, c, fixed)
    p, q = equation.polynomial.coefficients(equation.z)
    if not q.has(y):
        riccati = riccati_solutions(-p / q, x, y)
        return Attempt("Riccati equation", list(riccati.solutions), riccati.complete)
    parts = [part for part, _ in factor(q, y)]
    if parts[0].degree(y) == 1:
        return _inverted(equation, c, -parts[0].coefficient(y, 0) / parts[0].leading(y))
    bound = min(degree_bound(equation, part) for part in parts)
    found = search(equation, c, {}, bound)
    return Attempt("degree bound", found.solutions, found.poles == bound, found.poles)


def _inverted(equation: FirstOrder, c: Variable, root: Element) -> Attempt:
    """A solution meets a root of Q at fixed points only, so 1/(y - root) has fixed poles."""
    x, y, z = equation.x, equation.y, equation.z
    p, q = equation.polynomial.coefficients(z)
    slope = (y * y * (root.diff(x) + p.subs({y: root + 1 / y}) / q.subs({y: root + 1 / y})))
    found = _solved_for_slope(slope, x, y, z, c)
    solutions = [root + 1 / u for u in found.solutions if u]
    # The solution y = infinity is u = 0, and y = root is no solution.
    return Attempt(found.method, solutions, found.complete)


def _solved_for_slope(f: Element, x: Variable, v: Variable, z: Variable, c: Variable) -> Attempt:
    num, den = Ratio.of(f, v, x)
    return _first_degree(FirstOrder(den * z - num, x, v, z), c)


def _parametrized(branch: Branch, curve: Parametrization, associated: Element) -> Attempt:
    """Algorithm 12. The points that it must treat apart are singular or lie at t = infinity."""
    ode = branch.ode
    found = _solved_for_slope(associated, ode.x, ode.t, ode.z, ode.c)
    points = [Ratio.of(value, ode.x) for value in found.solutions]
    one, zero = associated.field.one, associated.field.zero
    images = [value_at(curve.y_ratio, ode.t, point) for point in (*points, Ratio(one, zero))]
    equation = FirstOrder(branch.polynomial, ode.x, ode.y, ode.z)
    solutions = [y for y in images if y is not None and not equation.residual(y)]
    return Attempt(f"parametrization, {found.method}", solutions, found.complete)


def value_at(f: Ratio, v: Variable, point: Ratio) -> Element | None:
    """The value at a point of the projective line; None at a pole."""
    num, den = (homogeneous(part, v, *point, f.degree(v)) for part in f)
    return num / den if den else None
