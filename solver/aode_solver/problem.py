"""What the solver is asked: an equation, its side conditions, and how far to go."""

import re
from dataclasses import dataclass
from enum import IntEnum

from aode_solver.terms import Relation, Term


class EquationError(ValueError):
    """The input is no algebraic differential equation; `code` is the diagnostic code."""

    def __init__(self, message: str, code: str = "degenerate") -> None:
        super().__init__(message)
        self.code = code


@dataclass(frozen=True)
class Unknown:
    """The unknown function. Its derivatives are symbols, named as `derivative` spells them."""

    name: str
    variables: tuple[str, ...]

    def derivative(self, *orders: int) -> str:
        """`y''` or `u_xxy`, given how often each variable is differentiated."""
        if len(self.variables) == 1:
            return self.name + "'" * orders[0]
        path = "".join(v * n for v, n in zip(self.variables, orders, strict=True))
        return f"{self.name}_{path}" if path else self.name

    def orders(self, symbol: str) -> tuple[int, ...] | None:
        """The inverse of `derivative`; None for any other name."""
        if len(self.variables) == 1:
            orders: tuple[int, ...] = (symbol.count("'"),)
        else:
            longest_first = sorted(self.variables, key=len, reverse=True)
            path = re.findall("|".join(map(re.escape, longest_first)), symbol[len(self.name) :])
            orders = tuple(map(path.count, self.variables))
        return orders if self.derivative(*orders) == symbol else None


@dataclass(frozen=True)
class InitialCondition:
    """`y''(0) = 1` has order 2, point 0 and value 1."""

    order: int
    point: Term
    value: Term


@dataclass(frozen=True)
class Problem:
    """The equation `expression = 0`. Every name foreign to the unknown is a generic parameter."""

    unknown: Unknown
    expression: Term
    initial: tuple[InitialCondition, ...] = ()
    # The user's `parametrization` clause. Each left side is a symbol: x, y, y', u_x, ...
    parametrization: tuple[Relation, ...] = ()
    # Names that must not be given to an arbitrary constant, such as declared parameters.
    reserved: frozenset[str] = frozenset()


class Find(IntEnum):
    """How far to go. Each level includes the ones before it."""

    STRONG = 1
    RATIONAL = 2
    ALGEBRAIC = 3
    ALL = 4


@dataclass(frozen=True)
class Options:
    find: Find = Find.ALL
    # The bound on the degree of algebraic general solutions.
    degree: int = 12
    # The caller's time limit, which it enforces itself. Searches use it to share out the time.
    seconds: float = 10.0
    # Singular points, the associated equation and the strong derivation are for display only,
    # and can cost more than the verdict.
    details: bool = False
