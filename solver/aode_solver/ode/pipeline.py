"""The stages of solving a first-order equation, cheapest and surest first."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib import import_module
from typing import NamedTuple

from aode_solver.algebra.expressing import expanded
from aode_solver.assumptions import nonzero_parameters
from aode_solver.curves.parametrize import parametrize
from aode_solver.curves.singular import singular_points
from aode_solver.equation import Equation, polynomial_equation
from aode_solver.ode import explanation
from aode_solver.ode.decision import Decision, decisions, factors_with_derivative
from aode_solver.ode.first_order import Branch, Ode, Result, Stage
from aode_solver.ode.given import given_parametrization
from aode_solver.problem import Find, Options, Problem
from aode_solver.report import Component, Finding, Kind, Report, Role, Solution


class Later(NamedTuple):
    """A stage after the strong verdict. It is imported when needed, to keep start-up short."""

    title: str
    level: Find
    module: str
    function: str

    def load(self) -> Stage:
        stage: Stage = getattr(import_module(f"aode_solver.{self.module}"), self.function)
        return stage


_ALGEBRAIC = Later(
    "algebraic general solutions", Find.ALGEBRAIC, "ode.algebraic", "algebraic_stage"
)
_CLOSED = Later("closed forms", Find.ALL, "ode.closed", "closed_stage")
_INITIAL = Later("the initial value problem", Find.STRONG, "initial", "initial_stage")
STAGES = (
    Later("rational and singular solutions", Find.RATIONAL, "ode.rational", "rational_stage"),
    _ALGEBRAIC,
    _CLOSED,
    _INITIAL,
    Later("special parameter values", Find.RATIONAL, "ode.rational", "special_stage"),
)
_STRONG = "the strong rational general solution"
# Up to this many terms, sending a report ahead costs about as much as the decision.
_SMALL = 16


def reports(equation: Equation, options: Options) -> Iterator[Report]:
    wanted = [s for s in STAGES if s is not _INITIAL or equation.problem.initial]
    return _Run(Ode.of(equation, options)).reports([s for s in wanted if s.level <= options.find])


def general_solutions(problem: Problem, options: Options) -> list[Solution]:
    """Verified general solutions of a first-order problem, for methods that reduce to one."""
    run = _Run(Ode.of(polynomial_equation(problem), options))
    for _ in run.strong():
        pass
    for stage in STAGES[: STAGES.index(_CLOSED) + 1]:
        general = [s for s in run.report.solutions if s.role is Role.GENERAL]
        if len({s.component for s in general}) < len(run.decided):
            for _ in run.later(stage):
                pass
    return [s for s in run.report.solutions if s.role is Role.GENERAL]


class _Run:
    """The report so far. Each step yields it before doing work that could run out of time."""

    def __init__(self, ode: Ode) -> None:
        self.ode, equation = ode, ode.equation
        self.decided = [Decision(b) for b in factors_with_derivative(ode)]
        bare = [explanation.bare_component(d.branch) for d in self.decided]
        written = {
            d.branch.polynomial: c.polynomial for d, c in zip(self.decided, bare, strict=True)
        }
        whole, *factors = (
            written.get(f) or expanded(f, *ode.order)
            for f in (equation.polynomial, *equation.factors)
        )
        self.report = Report(
            Kind.FIRST_ORDER, whole, tuple(factors), tuple(bare), notices=equation.notices
        )

    def reports(self, stages: Sequence[Later]) -> Iterator[Report]:
        yield from self.strong()
        if self.ode.options.details:
            yield self.before("singular points")
            for index, decision in enumerate(self.decided):
                points = singular_points(self.ode.curve(decision.branch.polynomial))
                self.amend(index, replace(self.report.components[index], singular_points=points))
        for stage in stages:
            yield from self.later(stage)
        yield from self.costly_parametrizations()
        yield self.before(None)

    def before(self, pending: str | None) -> Report:
        return replace(self.report, pending=pending)

    def amend(self, index: int, component: Component) -> None:
        components = self.report.components
        changed = (*components[:index], component, *components[index + 1 :])
        self.report = replace(self.report, components=changed)

    def strong(self) -> Iterator[Report]:
        for index, bare in enumerate(self.report.components):
            branch = self.decided[index].branch
            if index or branch.polynomial.size > _SMALL or self.ode.options.details:
                yield self.before(_STRONG)
            for decision in decisions(branch, given_parametrization(branch)):
                self.decided[index] = decision
                self.amend(index, component := explanation.component(decision, bare))
                for solution in explanation.strong_solutions(decision, component.steps):
                    self.add(solution)
                if decision.pending:
                    yield self.before(decision.pending)

    def later(self, stage: Later) -> Iterator[Report]:
        yield self.before(stage.title)
        branches: list[Branch] = [d.branch for d in self.decided]
        for result in stage.load()(self.ode, branches, self.report.solutions):
            if self.add(result):
                yield self.before(stage.title)

    def costly_parametrizations(self) -> Iterator[Report]:
        """Those that need constants of high degree come last, since nothing waits for them."""
        for index, decision in enumerate(self.decided):
            if decision.varying_at is not None and decision.branch.piece is None:
                yield self.before("a parametrization over new constants")
                found = parametrize(self.ode.curve(decision.branch.polynomial), None)
                written = explanation.written_parametrization(found, self.ode)
                self.amend(index, replace(self.report.components[index], parametrization=written))

    def add(self, result: Result) -> bool:
        """Nothing enters the report unverified, or twice."""
        report = self.report
        if isinstance(result, Finding):
            self.report = replace(report, findings=(*report.findings, result))
        elif not isinstance(result, Solution):
            self.report = replace(report, special_cases=(*report.special_cases, result))
        elif (solution := self._new_and_verified(result)) is not None:
            assumed = nonzero_parameters(solution, self.ode.equation)
            nonzero = tuple(dict.fromkeys((*report.nonzero, *assumed)))
            self.report = replace(report, solutions=(*report.solutions, solution), nonzero=nonzero)
        return self.report is not report

    def _new_and_verified(self, solution: Solution) -> Solution | None:
        if solution.identity in (s.identity for s in self.report.solutions):
            return None
        if solution.verified is not None:
            return solution
        from aode_solver.checking import verified

        return verified(self.ode.equation, solution)
