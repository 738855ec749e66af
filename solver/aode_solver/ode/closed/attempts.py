"""Running methods on charts, each within its share of the budget, until an answer is verified."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from aode_solver.algebra.score import length
from aode_solver.budget import share
from aode_solver.ode.closed.answers import Answer, answers, derivation
from aode_solver.ode.closed.chart import Chart, ChartFamily, Method
from aode_solver.ode.first_order import Branch, Ode
from aode_solver.report import Solution
from aode_solver.search import DEAD_ENDS
from aode_solver.search.admitting import admit

# Verifying a longer answer would take the time of the stages after this.
_LONGEST = 20_000
# The part of the remaining budget that one round on one chart may spend.
_SHARE = 0.6


class Round(NamedTuple):
    """Methods, and the charts that are made for them from each chart of the component."""

    variants: Callable[[Chart], Iterable[Chart]]
    methods: tuple[Method, ...]


class Found(NamedTuple):
    answer: tuple[Solution, ...]
    chart: Chart
    family: ChartFamily
    round: Round
    # The place of the chart's origin among the component's charts.
    place: int

    def explained(self, branch: Branch, notes: tuple[str, ...] = ()) -> Iterator[Solution]:
        for solution in self.answer:
            is_wanted = branch.ode.options.steps
            steps = derivation(solution, self.chart, self.family) if is_wanted else ()
            yield solution.annotated(component=branch.index, notes=notes, steps=steps)


def attempt(round_: Round, origin: Chart, place: int = 0) -> Found | None:
    with suppress(*DEAD_ENDS), share(_SHARE):
        for chart in round_.variants(origin):
            for method in round_.methods:
                with suppress(*DEAD_ENDS), share(_SHARE):
                    family = method(chart)
                    if family and (answer := first_verified(answers(chart, family), origin.ode)):
                        return Found(answer, chart, family, round_, place)
    return None


def first_verified(candidates: Iterable[Answer], ode: Ode) -> tuple[Solution, ...] | None:
    """Where a typed radical rules out one sign of a square root, the other sign is the answer."""
    for candidate in (one for one in candidates if length(*one[0].formulas) <= _LONGEST):
        answer = tuple(filter(None, (admit(ode.equation, s) for s in candidate)))
        if len(answer) == len(candidate) or (answer and not ode.equation.is_rational):
            return answer
    return None
