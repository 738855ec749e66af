"""How a formula ends on one side of its conditions."""

from dataclasses import dataclass, field
from enum import Enum, auto

from aode_solver.algebra.field import Element
from aode_solver.checking.intervals.stretches import Stretch
from aode_solver.zeros.places import Place


class Cause(Enum):
    ENDLESS = auto()
    UNKNOWN = auto()
    # The solution blows up, or the equation is singular or not real.
    SINGULAR = auto()
    # The same, but the formula is one solution beyond it too.
    BRANCHES = auto()
    # The solution arrives at a branch point with finite derivatives, so it may go on.
    TOUCHES = auto()
    # The solution can only stay constant from there on.
    RESTS = auto()
    # The equation is regular there, and only the formula ends.
    FORMULA = auto()


@dataclass(frozen=True)
class Ending:
    cause: Cause
    # None if there is no end, or it is not known.
    place: Place | None = None
    # The constant at which the solution rests.
    level: Element | None = None


@dataclass
class Leg:
    """The way from the first condition to one end."""

    ending: Ending
    # Each stretch of an explicit formula, with the place at which it was entered.
    stretches: list[tuple[Place, Stretch]] = field(default_factory=list)
