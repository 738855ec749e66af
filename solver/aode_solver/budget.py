"""Bounds on work, counted in steps so that a slow machine gives the same answers as a fast one.

Arithmetic charges the running budget for the sizes of its operands before it begins, since FLINT
cannot be interrupted. A step is about a microsecond on the machine of the benchmarks.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from typing import Generic, TypeVar

T = TypeVar("T")

# What a search may spend for each second of the time limit. The rest is left to unmetered work.
STEPS_PER_SECOND = 500_000


class Exhausted(Exception):
    """The running budget does not cover the next operation."""


class _Meter:
    budget: Budget | None = None


METER = _Meter()


class Budget:
    """It runs within `with`. What it spent is then charged to the budget that ran before."""

    def __init__(self, steps: float) -> None:
        self.left = steps
        self._suspended: list[tuple[Budget | None, float]] = []

    def __enter__(self) -> Budget:
        self._suspended.append((METER.budget, self.left))
        METER.budget = self
        return self

    def __exit__(self, *_: object) -> None:
        outer, before = self._suspended.pop()
        METER.budget = outer
        if outer is not None and outer is not self:
            outer.left -= before - self.left

    def spend(self, steps: float) -> None:
        """Raise Exhausted, and spend nothing, if fewer steps are left."""
        if steps > self.left:
            raise Exhausted
        self.left -= steps

    def metered(self, items: Iterable[T]) -> Iterator[T]:
        """Yield the items, running only while the next one is computed."""
        remaining = iter(items)
        while True:
            with self:
                try:
                    item = next(remaining)
                except StopIteration:
                    return
            yield item


def spend(steps: float) -> None:
    """Charge the running budget, if there is one."""
    if METER.budget is not None:
        METER.budget.spend(steps)


def share(part: float, most: float = math.inf) -> Budget:
    """Return a budget for that part of what the running one has left, or for `most` if less."""
    left = _PLENTY if METER.budget is None else METER.budget.left
    return Budget(min(left * part, most))


@contextmanager
def unmetered() -> Iterator[None]:
    """Suspend the count around work that is cached, so that no result depends on earlier calls."""
    before, METER.budget = METER.budget, None
    try:
        yield
    finally:
        METER.budget = before


class Memory(Generic[T]):
    """Results of work that takes no `share`, each with the steps that it took.

    Recalling one costs those steps again, so that no answer depends on earlier calls.
    """

    def __init__(self) -> None:
        self._known: dict[Hashable, tuple[T, float]] = {}

    def recall(self, key: Hashable, compute: Callable[..., T], *arguments: object) -> T:
        budget, known = METER.budget, self._known.get(key)
        if budget is None:
            if known is not None:
                return known[0]
            with share(1):
                return self.recall(key, compute, *arguments)
        if known is not None and known[1] <= budget.left:
            budget.left -= known[1]
            return known[0]
        before = budget.left
        result = compute(*arguments)
        if len(self._known) >= _MOST_REMEMBERED:
            self._known.clear()
        self._known[key] = result, before - budget.left
        return result


_PLENTY = 1e12
_MOST_REMEMBERED = 4_000
