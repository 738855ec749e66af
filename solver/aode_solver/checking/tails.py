"""Telling a term from zero where no precision would, as for erf(10^6) - 1.

A function that is very near its limit is written as that limit plus a name for the rest. The limits
then cancel exactly, and a ball shows whether what is left is zero.
"""

from contextlib import suppress

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Pole
from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Ball, Point
from aode_solver.budget import Budget, Exhausted
from aode_solver.functions import DifferentialField, literal
from aode_terms.terms import Call, Power, Symbol, Term, add, call, mapped, quotient

_WORK = 100_000
# A value counts as a tail from this many bits below 1.
_TINY = 48


def is_nonzero_in_its_tails(term: Term, point: Point) -> bool:
    """Return whether that proves the term not to vanish at the point."""
    names: dict[Term, Symbol] = {}
    values: dict[str, Ball] = {}

    def split(part: Term) -> Term:
        match part:
            case Call("cosh" | "sinh" as function, (u,)):
                up = call("exp", u)
                return quotient(add(up, quotient(1 if function == "cosh" else -1, up)), 2)
            case Call() | Power():
                limit, rest = point.moved(values).limit_and_tail(part)
                if balls.is_nonzero(rest) and abs(rest) < 2.0**-_TINY:
                    name = names.setdefault(part, Symbol(f"_tail{len(names)}"))
                    values[name.name] = rest
                    return add(limit, name)
        return part

    with suppress(Exhausted, Pole), Budget(_WORK):
        f = literal(mapped(term, split))
        if not names:
            return False
        rest = DifferentialField(f, near=(there := point.moved(values))).normal(f)
        return balls.is_nonzero(there(expanded(rest)))
    return False
