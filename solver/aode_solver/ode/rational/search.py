"""Every rational solution P/(Q*M) with a given Q and with M of bounded degree.

Each has a Laurent series at infinity, and the series solutions form a finite tree. A series is
such a fraction when the part of Q*y beyond its polynomial part obeys a short linear recurrence.
Where a coefficient is free, the tree is followed with a symbol in its place, and then again for
each value at which a step degenerates or the recurrence holds.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import mul

from aode_solver.algebra.extensions import adjoin
from aode_solver.algebra.factoring import factor
from aode_solver.algebra.field import Element, Field, Variable, polynomial_from, product
from aode_solver.algebra.linear import cleared, dot, kernel
from aode_solver.algebra.modular import Residues, nmod_mat
from aode_solver.algebra.polynomials import gcd
from aode_solver.algebra.subfields import relative_norm
from aode_solver.ode.rational.expansions import Expansion, Number, Series, U, W
from aode_solver.ode.rational.poles import FirstOrder, order_at_infinity

# Coefficients beyond those that determine a fraction. They reject most series at no cost.
_SPARE = 6
_LONGEST_SERIES = 400
_MOST_TERMS = 4000
_HIGHEST_EXTENSION = 24
# With a free coefficient, the recurrence is sought while size * length^3 stays below this.
_RECURRENCE_WORK = 4000


class _TooLarge(ArithmeticError):
    """A branch of the tree is given up."""


@dataclass
class Found:
    """Solutions up to conjugation over the field of the equation."""

    solutions: list[Element] = field(default_factory=list)
    # A rational solution with an arbitrary constant, which may occur under a root.
    family: Element | None = None
    # None with at most this many poles of unknown position was missed; -1 promises nothing.
    poles: int = -1


def search(equation: FirstOrder, c: Variable, fixed: dict[Element, int], poles: int) -> Found:
    """The solutions with poles of the `fixed` places and orders, and at most `poles` others."""
    order = order_at_infinity(equation)
    degree = sum(q.degree(equation.x) * n for q, n in fixed.items())
    if order + degree > _LONGEST_SERIES:
        return Found()
    poles = min(poles, _LONGEST_SERIES // 8)
    denominator = product(q**n for q, n in fixed.items())
    tree = _Tree(equation, c, denominator, order + degree + 1, poles)
    tree.explore(Expansion.start(equation, order), None)
    return tree.found


class _Tree:
    """`special` collects what must not vanish for the free coefficient; None without one."""

    def __init__(
        self, equation: FirstOrder, c: Variable, denominator: Element, whole: int, poles: int
    ) -> None:
        self.equation = equation
        self.c = c
        self.denominator = denominator
        self.multiplier = denominator.coefficients(equation.x)[::-1]
        # The number of coefficients in the polynomial part of denominator * y.
        self.whole = whole
        self.poles = poles
        self.found = Found(poles=poles)

    def length(self, poles: int) -> int:
        return self.whole + 2 * poles + _SPARE

    def explore(self, start: Expansion, special: list[Element] | None) -> None:
        pending = [start]
        while pending:
            try:
                pending += self._step(pending.pop(), special)
            except _TooLarge:
                self.found.poles = -1

    def _step(self, node: Expansion, special: list[Element] | None) -> list[Expansion]:
        if node.equation.size > _MOST_TERMS:
            raise _TooLarge
        if node.is_determined(self.length(self.poles)):
            if special is None:
                self._recognize(node)
            else:
                special += self._exceptions(node)
            return []
        if condition := node.condition:
            if special is not None:
                special.append(condition.leading(U))
            return [node.then(_root(p, U)) for p, _ in factor(condition, U)]
        if special is not None:
            raise _TooLarge  # a second free coefficient
        return self._special_values(node)

    def _special_values(self, node: Expansion) -> list[Expansion]:
        special: list[Element] = []
        self.explore(node.then(self.c), special)
        if self.found.family is not None:
            return []
        norms = (relative_norm(f.numerator, node.equation.field) for f in special)
        parts = dict.fromkeys(p for f in norms if f.has(self.c) for p, _ in factor(f, self.c))
        return [node.then(_root(p, self.c)) for p in parts]

    def _recognize(self, node: Expansion) -> None:
        if (rank := self._rank(node)) > self.poles:
            return
        series = node.series()
        # The second attempt is for a prime that has hidden some poles.
        for poles in sorted({rank, self.poles}):
            if (solution := self._solution(series, poles)) is not None:
                self.found.solutions.append(solution)
                return

    def _exceptions(self, node: Expansion) -> list[Element]:
        """Polynomials whose roots include each value of c that makes the series a fraction."""
        series, x, base = node.series(), self.equation.x, self.equation.polynomial.field
        rank = self._rank(node)
        if rank <= self.poles and (family := self._solution(series, rank)) is not None:
            self.found.family = family
            return []
        poles = self._affordable(series)
        self.found.poles = min(self.found.poles, poles)
        coefficients, recurrence, errors = self._recurrence(series, poles)
        special = node.pivot.coefficients(W) if len(node.head) < self.length(self.poles) else []
        if not errors:
            fraction = self._fraction(coefficients, recurrence)
            errors = self.equation.residual(fraction).numerator.coefficients(x)
            special += [fraction.denominator.leading(x), next(filter(None, recurrence))]
        if not errors:
            raise _TooLarge  # a family that the prime has hidden
        return [*filter(None, special), _common_roots(errors, base, self.c)]

    def _rank(self, node: Expansion) -> int:
        """A lower bound on the length of the recurrence, from the series modulo a prime."""
        residues = Residues(node.equation.field)
        try:
            series = node.series_modulo(residues).first(self.length(self.poles))
            multiplier = list(map(residues.value, self.multiplier))
        except ZeroDivisionError:
            return 0
        tail = list(map(int, _product(series, multiplier)[self.whole :]))
        return int(nmod_mat(_hankel(tail, self.poles), residues.prime).rank())

    def _affordable(self, series: Series) -> int:
        for poles in range(1, self.poles + 1):
            last = _exact(series, self.whole + 2 * poles)[-2:]
            weight = 30 if any(g.varies_with(self.c) for f in last for g in f.generators()) else 1
            if weight * max(f.size for f in last) * poles**3 > _RECURRENCE_WORK:
                return poles - 1
        return self.poles

    def _recurrence(
        self, series: Series, poles: int
    ) -> tuple[list[Element], list[Element], list[Element]]:
        """The series of Q*y, the coefficients of M, and the errors of its further predictions."""
        coefficients = _product(_exact(series, self.length(poles)), self.multiplier)
        rows = _hankel(coefficients[self.whole :], poles)
        recurrence = cleared(kernel(rows[:poles], poles + 1)[0])
        errors = [error for row in rows[poles:] if (error := dot(row, recurrence))]
        return coefficients, recurrence, errors

    def _solution(self, series: Series, poles: int) -> Element | None:
        coefficients, recurrence, errors = self._recurrence(series, poles)
        if errors:
            return None
        fraction = self._fraction(coefficients, recurrence)
        return None if self.equation.residual(fraction) else fraction

    def _fraction(self, coefficients: list[Element], recurrence: list[Element]) -> Element:
        x, count = self.equation.x, self.whole + len(recurrence) - 1
        numerator = _product(coefficients[:count], recurrence[::-1])[::-1]
        return polynomial_from(numerator, x) / (polynomial_from(recurrence, x) * self.denominator)


def _root(f: Element, v: Variable) -> Element:
    degree = f.degree(v)
    for i, relation in enumerate(f.field.relations):
        degree *= int(relation.degrees()[i])
    if degree > _HIGHEST_EXTENSION:
        raise _TooLarge
    return adjoin(f, v)


def _exact(series: Series, count: int) -> list[Element]:
    for n in range(len(series.known), count):
        if series.first(n + 1)[-1].size > _MOST_TERMS:
            raise _TooLarge
    return series.first(count)


def _product(series: Sequence[Number], polynomial: Sequence[Number]) -> list[Number]:
    """The product, to the length of the series."""
    return [sum(map(mul, polynomial, series[k::-1])) for k in range(len(series))]


def _hankel(sequence: Sequence[Number], order: int) -> list[Sequence[Number]]:
    return [sequence[k : k + order + 1] for k in range(len(sequence) - order)]


def _common_roots(values: list[Element], base: Field, c: Variable) -> Element:
    smallest = sorted(filter(None, values), key=lambda f: f.size)[:_SPARE]
    return reduce(lambda f, g: gcd(f, g, c), (relative_norm(f.numerator, base) for f in smallest))
