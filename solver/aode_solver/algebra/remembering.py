"""Writing a small element once, since choosing a form asks for the same parts again and again."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Protocol

from aode_solver.algebra.field import Element, Variable
from aode_solver.budget import Memory
from aode_terms.terms import Term

_MOST_MONOMIALS = 40
_LONGEST_SPELLING = 1_000


class Writer(Protocol):
    def __call__(self, f: Element, /, *order: Variable) -> Term: ...


def _spelling(f: Element) -> str | None:
    """Return what tells a small element from every other, in whichever field it lies."""
    num, den = f.num, f.den
    if f.field.tower or len(num) + len(den) > _MOST_MONOMIALS:
        return None
    spelled = str(num) if den.is_one() else f"{num} : {den}"
    return spelled if len(spelled) <= _LONGEST_SPELLING else None


def remembered(write: Writer, context: Callable[[], Hashable] = tuple) -> Writer:
    """Return the writer with a memory. Its results may depend on `context()` too."""
    memory = Memory[Term]()

    @wraps(write)
    def remembering(f: Element, /, *order: Variable) -> Term:
        if (spelled := _spelling(f)) is None:
            return write(f, *order)
        key = (spelled, context(), *[v.name for v in order])
        return memory.recall(key, write, f, *order)

    return remembering
