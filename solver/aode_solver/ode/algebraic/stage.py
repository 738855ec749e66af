"""The algebraic stage: for each branch a family G(x, y, c) = 0, or else what can be said."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from aode_solver.checking import verified
from aode_solver.notation import text
from aode_solver.ode.algebraic import findings
from aode_solver.ode.algebraic.components import absolute_part
from aode_solver.ode.algebraic.families import (
    Candidate,
    TooLarge,
    by_planar_system,
    by_series,
    largest_degrees,
)
from aode_solver.ode.algebraic.members import Members
from aode_solver.ode.algebraic.planar import PlanarSystem, found_system, given_system
from aode_solver.ode.algebraic.radicals import depth
from aode_solver.ode.algebraic.singularities import obstacle
from aode_solver.ode.first_order import Branch, Ode, Result
from aode_solver.report import Finding, Role, Solution, Step
from aode_solver.terms import Relation


def algebraic_stage(
    ode: Ode, branches: Sequence[Branch], known: Sequence[Solution]
) -> Iterator[Result]:
    solved = {solution.component for solution in known if solution.role is Role.GENERAL}
    members = Members(ode, known)
    for branch in branches:
        if branch.index not in solved:
            yield from _results(absolute_part(branch), members)


def _results(branch: Branch, members: Members) -> Iterator[Result]:
    system = given_system(branch)
    outcome: Candidate | Finding | None = by_planar_system(system) if system else None
    try:
        outcome = outcome or by_series(branch)
    except TooLarge as error:
        outcome = findings.too_large(branch, error.degree)
    if outcome is None:
        is_given, system = system is not None, system or found_system(branch)
        outcome = _proof_of_absence(branch, system)
        if outcome is None and system and not (is_given or system.is_equation_itself):
            outcome = by_planar_system(system)

    if isinstance(outcome, Candidate) and (solution := _general(outcome, branch)):
        family = outcome.shown.polynomial
        yield solution
        yield findings.found(branch, family.degree(branch.ode.y))
        yield from members.at_infinity(family, branch)
        return
    yield outcome if isinstance(outcome, Finding) else findings.none_found(branch)
    if system is not None:
        yield from members.invariant(system)


def _proof_of_absence(branch: Branch, system: PlanarSystem | None) -> Finding | None:
    """Given that the series has shown no relation."""
    if (largest := largest_degrees(branch)) is not None:
        return findings.beyond_degrees(branch, largest)
    if system is not None and (point := obstacle(system.field)) is not None:
        return findings.obstructed(branch, point, is_associated=not system.is_equation_itself)
    return None


def _general(candidate: Candidate, branch: Branch) -> Solution | None:
    """The relation and the explicit form must each pass substitution."""
    ode, shown = branch.ode, candidate.shown
    family = Step(
        f"This is the family, with the constant {ode.c.name}.", (Relation(shown.implicit),)
    )
    implicit = Solution(
        Role.GENERAL,
        candidate.method,
        implicit=shown.implicit,
        constants=(ode.c.name,),
        component=branch.index,
        notes=_notes(branch),
        steps=(*candidate.steps, family),
    )
    solution = verified(ode.equation, implicit)
    if solution is None or shown.explicit is None:
        return solution
    solved = Step(f"Solve for {ode.y.name}.", (Relation(ode.y.term, shown.explicit),))
    has_branches = depth(shown.explicit, {ode.x.name, ode.c.name}) > 0
    explicit = replace(
        implicit,
        implicit=None,
        explicit=shown.explicit,
        relation=shown.implicit,
        notes=(*implicit.notes, *["any branch of the radical"] * has_branches),
        steps=(*implicit.steps, solved),
    )
    return verified(ode.equation, explicit) or solution


def _notes(branch: Branch) -> tuple[str, ...]:
    known = branch.ode.equation.polynomial.field.tower
    new = [root for root in branch.polynomial.field.tower if root not in known]
    return tuple(f"each conjugate of {text(root.term)} gives another family" for root in new)
