"""What the methods for a system share: their context, and their answers on the way to the gate."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Element, Variable
from aode_solver.formulas.isolation import isolate
from aode_solver.functions import WHOLE, closed_form, substitute
from aode_solver.functions.steps import switches
from aode_solver.presentation.superposition import is_linear
from aode_solver.presentation.writing import plainly_written, written
from aode_solver.problem import Problem
from aode_solver.report import Family, Role, Step
from aode_solver.search import Task
from aode_solver.system import Motion, System, Values, primed
from aode_terms.terms import Relation, Term, add, multiply, replace_symbols
from aode_terms.unknown import Unknown


@dataclass(frozen=True)
class Answer:
    """The coordinates as functions of the variable and the constants."""

    values: Values
    method: str
    steps: tuple[Step, ...] = ()
    # Does the other sign of a root give further solutions?
    has_branches: bool = True


def system_in(task: Task) -> System:
    assert isinstance(task.equation, System)
    return task.equation


@dataclass(frozen=True)
class Work:
    """A task whose system is solved for its derivatives."""

    task: Task
    motion: Motion

    @classmethod
    def of(cls, task: Task) -> Work:
        motion = system_in(task).motion
        assert motion is not None
        return cls(task, motion)

    @property
    def t(self) -> Variable:
        return self.motion.t

    @cached_property
    def constants(self) -> tuple[Variable, ...]:
        return self.task.constants(len(self.motion.rates))

    def name(self, preferred: str, *used: Variable) -> Variable:
        return self.task.name(preferred, *self.constants, *used)

    def term(self, f: Element) -> Term:
        return plainly_written(f, *self.motion.coordinates, self.t)

    def formulas(self, values: Values) -> tuple[Relation, ...]:
        return tuple(Relation(v.term, self.term(f)) for v, f in values.items())

    def equations(self, rates: Values) -> tuple[Relation, ...]:
        return self.formulas({primed(v): f for v, f in rates.items()})

    def unknown_values(self, coordinates: Values) -> list[Element]:
        """Return the values of the unknowns, of which constraints may have fixed some."""
        fixed, unknowns = self.motion.fixed, system_in(self.task).unknowns
        return [
            substitute(fixed[v], coordinates, WHOLE) if v in fixed else coordinates[v]
            for v in unknowns
        ]

    def normal_form(self) -> tuple[Step, ...]:
        """Return the step that leads to the normal form, unless the system was typed in it."""
        system, motion = system_in(self.task), self.motion
        tops = list(map(primed, system.unknowns))
        if motion.fixed:
            words = "Eliminate what the equations fix, and solve for the other derivatives."
            return (Step(words, self.formulas(motion.fixed) + self.equations(motion.rates)),)
        if max(system.orders) > 1:
            names = ", ".join(v.symbol for v in motion.coordinates)
            highest = {v: f for v, f in motion.rates.items() if primed(v) not in motion.rates}
            return (Step(f"Write a first-order system for ({names}).", self.equations(highest)),)
        if all(sum(map(f.has, tops)) == 1 for f in system.numerators):
            return ()
        return (Step("Solve for the derivatives.", self.equations(motion.rates)),)

    def solved(self, rates: Values, constants: Sequence[Variable]) -> Answer | None:
        """Return the general solution of a smaller system, or of one equation, by every method."""
        names: Values = {}
        for v in rates:
            stem = v.symbol.rstrip("'")
            used = (g for f in names.values() for g in f.generators())
            names[v] = v if stem == v.symbol else self.name(f"{stem}1 p q w", *used)
        plain = [f.generators()[0] for f in names.values()]
        equations = [
            primed(w) - substitute(rates[v], names, WHOLE)
            for v, w in zip(rates, plain, strict=True)
        ]
        found = self.general_solution(equations, plain, constants)
        return found and Answer(dict(zip(rates, found.values.values(), strict=True)), found.method)

    def general_solution(
        self,
        equations: Sequence[Element],
        unknowns: Sequence[Variable],
        constants: Sequence[Variable],
    ) -> Answer | None:
        """Return the first explicit general solution of the equations, with these constants."""
        for solution in self.general_families(equations, unknowns, self.t):
            if len(solution.constants) == len(constants):
                pairs = zip(solution.constants, constants, strict=True)
                if values := _explicit(
                    solution, {old: new.term for old, new in pairs}, unknowns[0]
                ):
                    return Answer(dict(zip(unknowns, values, strict=True)), solution.method)
        return None

    def general_families(
        self, equations: Sequence[Element], unknowns: Sequence[Variable], by: Variable
    ) -> Iterator[Family]:
        # A step vanishes on a whole interval, so what was divided by one has no meaning there.
        if switches(by, *(f.denominator for f in equations)):
            return iter(())
        first, *others = (expanded(f.numerator) for f in equations)
        name, *names = (v.symbol for v in unknowns)
        problem = Problem(
            Unknown(name, (by.symbol,), tuple(names)),
            first,
            reserved=self.task.equation.taken.union(c.symbol for c in self.constants),
            assumptions=self.task.equation.problem.assumptions,
            others=tuple(others),
        )
        self.task.renew()
        return (s for s in self.task.solve(problem) if s.role is Role.GENERAL)


def _explicit(solution: Family, names: dict[str, Term], unknown: Variable) -> list[Element]:
    """Return the values with the constants renamed. A relation is solved if it can be."""
    formulas = [closed_form(replace_symbols(f, names)) for f in solution.formulas]
    if solution.implicit is None:
        return [] if solution.parametric else formulas
    value = None if solution.has_integral else isolate(formulas[0], unknown)
    return [] if value is None else [value]


def _written(f: Element, t: Variable, constants: Sequence[Variable]) -> Term:
    """A linear family is written constant by constant, so that its vectors can be read off."""
    if not is_linear(f, constants):
        return written(f, t, *constants)
    parts = [multiply(c.term, written(f.partial(c), t)) for c in constants if f.has(c)]
    return add(*parts, written(f.replaced(dict.fromkeys(constants, 0)), t))


def family_of(
    task: Task,
    values: Iterable[Element],
    constants: Sequence[Variable],
    method: str,
    steps: Sequence[Step],
) -> Family:
    """Return the general solution in which the unknowns have these values."""
    system = system_in(task)
    terms = (_written(f, system.variables[0], constants) for f in values)
    return Family(
        Role.GENERAL,
        method,
        values=tuple(zip(system.problem.unknown.names, terms, strict=True)),
        constants=tuple(c.symbol for c in constants),
        steps=tuple(steps),
    )
