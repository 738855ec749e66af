"""Special values of the parameters at which a strong rational general solution exists.

Positive genus, or an associated equation that is no Riccati equation, can give way where the
parameters meet conditions. The equation is decided at each solution of those, and where another
obstacle appears, its conditions are added. This is a search: it never claims to find every case.
"""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from aode_solver.algebra.expressing import expanded, express
from aode_solver.algebra.extensions import DependentRoots
from aode_solver.algebra.field import Element, Variable, product, total
from aode_solver.algebra.subfields import minimal_polynomial, relative_norm
from aode_solver.algebra.systems import Point, SystemTooLarge, solve_system
from aode_solver.equation import Equation, polynomial_equation
from aode_solver.ode import decision
from aode_solver.ode.first_order import Branch, Ode, Result
from aode_solver.ode.rational.conditions import condition_systems
from aode_solver.ode.rational.loci import Locus
from aode_solver.ode.rational.poles import FirstOrder
from aode_solver.ode.riccati import riccati_coefficients
from aode_solver.problem import EquationError, Problem
from aode_solver.report import Role, Solution, SpecialCase, Verified
from aode_solver.terms import PI, Relation, Symbol, Term, replace_symbols

_MOST_DECISIONS = 16
_MOST_TERMS = 200
_SOLVER_STEPS = 40


@dataclass(frozen=True)
class _Case:
    """Values for some parameters in terms of the others, and the polynomials that say so."""

    values: Point
    equations: tuple[Element, ...]

    def lies_in(self, other: "_Case") -> bool:
        return not any(f.subs(self.values) for f in other.equations)


def special_stage(
    ode: Ode, branches: Sequence[Branch], known: Sequence[Solution]
) -> Iterator[Result]:
    if not (parameters := _free_parameters(ode.equation)):
        return
    for branch in branches:
        f = branch.associated
        if branch.genus or (f is not None and riccati_coefficients(f, ode.t) is None):
            yield from _special_cases(branch, parameters)


def _free_parameters(equation: Equation) -> list[Variable]:
    """Last in the alphabet first, which are the ones to be solved for."""
    roots = [g for g in equation.polynomial.generators() if g.is_root]
    named = (p for p in equation.parameters if isinstance(p.term, Symbol) and p.term != PI)
    return [p for p in named if not any(root.varies_with(p) for root in roots)][::-1]


def _special_cases(branch: Branch, parameters: list[Variable]) -> Iterator[SpecialCase]:
    ode = branch.ode
    pending = list(_refinements(ode, _Case({}, ()), branch, parameters))
    tried: list[_Case] = []
    found: list[_Case] = []
    while pending and len(tried) < _MOST_DECISIONS and time.monotonic() < ode.deadline:
        pending.sort(key=lambda case: (len(case.values), sum(f.size for f in case.equations)))
        case = pending.pop(0)
        if any(map(case.lies_in, found)) or any(case.lies_in(c) and c.lies_in(case) for c in tried):
            continue
        tried.append(case)
        try:
            parts = _decide(branch, case)
            if solutions := tuple(s for part in parts for s in _strong(part, branch, case)):
                found.append(case)
                yield SpecialCase(_conditions(case, parameters), solutions)
            else:
                pending += (c for p in parts for c in _refinements(ode, case, p, parameters))
        except (EquationError, DependentRoots):
            continue  # no differential equation is left, or its roots clash with ours


def _refinements(
    ode: Ode, case: _Case, branch: Branch, parameters: list[Variable]
) -> Iterator[_Case]:
    base = ode.equation.polynomial.field
    for system in condition_systems(branch.piece or branch):
        if any(f.size > _MOST_TERMS or not f.has(*parameters) for f in system):
            continue
        equations = [*case.equations, *(relative_norm(f, base) for f in system)]
        try:
            for point in solve_system(equations, parameters, steps=_SOLVER_STEPS):
                if sum(value.size for value in point.values()) <= _MOST_TERMS:
                    relations = (minimal_polynomial(value, base, v) for v, value in point.items())
                    yield _Case(point, tuple(relations))
        except SystemTooLarge:
            continue


def _specialized(ode: Ode, expression: Term, case: _Case) -> Equation:
    values = {v.name: express(value) for v, value in case.values.items()}
    unknown, taken = ode.equation.problem.unknown, ode.equation.taken
    return polynomial_equation(Problem(unknown, replace_symbols(expression, values), reserved=taken))


def _decide(branch: Branch, case: _Case) -> Sequence[Branch]:
    ode = branch.ode
    equation = _specialized(ode, expanded(branch.polynomial), case)
    return decision.branches(Ode.of(equation, ode.options))


def _strong(part: Branch, generic: Branch, case: _Case) -> Iterator[Solution]:
    ode, family = part.ode, (part.piece or part).strong
    if family is None:
        return
    # The equation as it was typed may have denominators that vanish at these values.
    whole = _specialized(ode, generic.ode.equation.problem.expression, case)
    residual, *denominators = (
        FirstOrder(f, ode.x, ode.y, ode.z).residual(family)
        for f in (whole.polynomial, *whole.excluded)
    )
    if residual or not all(denominators):
        return
    conjugates = Locus.of(ode, family).explicit() if part.piece else []
    for explicit in conjugates or [ode.express(family)]:
        yield Solution(
            Role.GENERAL,
            "special parameter values",
            explicit=explicit,
            constants=(ode.c.name,),
            verified=Verified.EXACTLY,
            strong=True,
            component=generic.index,
        )


def _conditions(case: _Case, parameters: list[Variable]) -> tuple[Relation, ...]:
    by_name = sorted(zip(case.values, case.equations, strict=True), key=lambda pair: pair[0].name)
    return tuple(_condition(v, case.values[v], f, parameters[::-1]) for v, f in by_name)


def _condition(v: Variable, value: Element, f: Element, order: list[Variable]) -> Relation:
    """A number or a root as the value of v; else f = 0 with its negative terms on the right."""
    if value.is_algebraic or not value.has(*order):
        return Relation(v.term, express(value))
    left = total(
        coefficient * product(map(pow, order, exponents))
        for exponents, coefficient in f.terms(*order).items()
        if (coefficient.as_fraction() or 1) > 0
    )
    return Relation(expanded(left), expanded(left - f))
