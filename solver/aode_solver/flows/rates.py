"""The right side of a system as a function of floats."""

import math
from collections.abc import Mapping, Sequence

from aode_solver.algebra.numeric import balls
from aode_solver.flows.steppers import State
from aode_terms.floats import compiled
from aode_terms.terms import Call, Symbol, Term


class RealFunctions:
    """Terms in the `names`, with `numbers` for other names."""

    def __init__(
        self,
        terms: Sequence[Term],
        names: Sequence[str],
        numbers: Mapping[str, float] | None = None,
    ) -> None:
        """Raise `floats.NoValue` if a term holds a name or a function without a value."""
        self._functions = [compiled(term, names, numbers, _special_value) for term in terms]

    def __call__(self, values: State) -> list[float]:
        """Return their values, which are all NaN if one of them has no real value."""
        try:
            return [function(values) for function in self._functions]
        except (ValueError, ArithmeticError):
            return [math.nan] * len(self._functions)


def _special_value(function: str, arguments: Sequence[float]) -> float:
    with balls.precision(64):
        point = balls.Point(0, {f"_{i}": balls.ball(v) for i, v in enumerate(arguments)})
        value = point(Call(function, tuple(map(Symbol, point.given))))
        return float(value.real) if value.is_finite() and balls.is_real(value) else math.nan
