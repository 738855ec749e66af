"""Linear equations whose coefficients and right sides are exponential polynomials."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from aode_solver.budget import Budget, Exhausted, unmetered
from aode_solver.exponentials.polynomials import ExponentialPolynomial, Outside, total
from aode_solver.exponentials.reading import Reader
from aode_terms.terms import Term, free_names, is_rational_in
from aode_terms.unknown import Unknown

_WORK = 50_000


class LinearForm(NamedTuple):
    """The sum of the rest and of each derivative of an unknown times its coefficient."""

    coefficients: dict[str, ExponentialPolynomial]
    rest: ExponentialPolynomial

    def at(self, jets: dict[str, Sequence[ExponentialPolynomial]]) -> ExponentialPolynomial:
        """Return its value, given each unknown and its derivatives in ascending order."""
        parts = self.coefficients.items()
        return total([self.rest, *(a * jets[v.rstrip("'")][v.count("'")] for v, a in parts)])


@lru_cache(maxsize=64)
def linear_form(expression: Term, unknown: Unknown, _assumptions: object) -> LinearForm | None:
    """Return one typed equation in that form, if it has it. The method and the gate both ask."""
    jet = {name for name in free_names(expression) if unknown.orders(name) is not None}
    with suppress(Outside, Exhausted), unmetered(), Budget(_WORK):
        parts = Reader(unknown.variables[0], jet)(expression).by_names()
        rest = parts.pop((), ExponentialPolynomial())
        is_linear = all(len(names) == 1 == names[0][1] for names in parts)
        if is_linear and is_rational_in(expression, jet):
            return LinearForm({names[0][0]: a for names, a in parts.items()}, rest)
    return None
