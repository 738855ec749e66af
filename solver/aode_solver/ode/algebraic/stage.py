"""The algebraic stage: for each branch a family G(x, y, c) = 0, or else what can be said."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from aode_solver.algebra.field import Element, variables
from aode_solver.algebra.reconstruction import ReconstructionError
from aode_solver.checking import verified
from aode_solver.ode.algebraic import absence
from aode_solver.ode.algebraic.components import absolute_part
from aode_solver.ode.algebraic.constant import relations_with_constant
from aode_solver.ode.algebraic.leaves import Monomial, search_degrees
from aode_solver.ode.algebraic.members import Members
from aode_solver.ode.algebraic.moduli import Foliation
from aode_solver.ode.algebraic.planar import PlanarSystem, found_system, given_system
from aode_solver.ode.algebraic.presentation import Presentation, presentations
from aode_solver.ode.first_order import Branch, Ode, Result
from aode_solver.ode.rational.loci import Locus
from aode_solver.report import Finding, Role, Solution, Step, Verdict
from aode_solver.terms import Relation

_SLOPE, _LEVEL = variables("_slope", "_level")


def algebraic_stage(
    ode: Ode, branches: Sequence[Branch], known: Sequence[Solution]
) -> Iterator[Result]:
    solved = {solution.component for solution in known if solution.role is Role.GENERAL}
    members = Members(ode, known)
    for branch in branches:
        if branch.index not in solved:
            yield from _Search(branch, members, is_alone=len(branches) == 1).results()


class _Search:
    def __init__(self, branch: Branch, members: Members, is_alone: bool) -> None:
        self.ode, self.whole, self.members, self.is_alone = branch.ode, branch, members, is_alone
        self.branch = absolute_part(branch)
        self.searched = list(search_degrees(self.ode.options.degree))
        # The degree in y of a family that the series showed, but that could not be computed.
        self.missed: int | None = None

    def results(self) -> Iterator[Result]:
        system = given_system(self.branch)
        found = (system and self._from_system(system)) or self._from_series()
        if found:
            yield from found
            return
        system = system or found_system(self.branch)
        reason = self._reason_for_absence(system)
        if not reason and system and (found := self._from_system(system)):
            yield from found
            return
        yield self._absence(reason)
        if system is not None:
            yield from self.members.invariant(system)

    def _from_series(self) -> list[Result]:
        ode, searched = self.ode, self.searched
        if (largest := absence.largest_degrees(self.branch)) and largest.y <= ode.options.degree:
            searched = [largest]
        foliation = Foliation(self.branch.polynomial, ode.x, ode.y, ode.z)
        if (monomials := foliation.leaves().monomials(searched)) is None:
            return []
        self.missed = monomials[-1][0]
        try:
            family = foliation.family(monomials)
        except ReconstructionError:
            return []
        relations = relations_with_constant(family, ode.x, ode.y, ode.c)
        return self._general(relations, "series and linear algebra", self._series_steps(monomials))

    def _series_steps(self, monomials: list[Monomial]) -> tuple[Step, ...]:
        x, y = self.ode.x.name, self.ode.y.name
        degrees = f"{monomials[-1][0]} in {y} and {max(i for _, i in monomials)} in {x}"
        return (
            Step(
                f"The power series solution through a random point lies on a curve of degree {degrees}."
            ),
            Step("Such curves through other points determine the whole family, by linear algebra."),
        )

    def _from_system(self, system: PlanarSystem) -> list[Result]:
        """By a rational first integral of the planar system, whose degree the bound then limits."""
        if system.is_equation_itself:
            return []
        ode, field = self.ode, system.field
        s, t = field.x, field.y
        if not field.dx:
            level = s - _LEVEL
        else:
            foliation = Foliation(field.dx * _SLOPE - field.dy, s, t, _SLOPE)
            if (monomials := foliation.leaves().monomials(self.searched)) is None:
                return []
            try:
                family = foliation.family(monomials)
            except ReconstructionError:
                return []
            level = relations_with_constant(family, s, t, _LEVEL)[0]
        below, above = -level.coefficient(_LEVEL, 1), level.coefficient(_LEVEL, 0)
        integral = Relation(ode.express(above / below), ode.c.term)
        steps = (*system.steps(), Step("It has a rational first integral.", (integral,)))
        images = (g.subs({_LEVEL: ode.c}) for g in system.images(level) if g.has(_LEVEL))
        relations = [g for g in images if Locus(ode, g).satisfies(self.branch.polynomial)]
        return self._general(relations, "first integral of the planar system", steps)

    def _general(
        self, relations: list[Element], method: str, steps: tuple[Step, ...]
    ) -> list[Result]:
        """The first presentation that passes substitution, with what comes with it."""
        for shown in presentations(relations, self.ode) if relations else ():
            if (solution := self._solution(shown, method, steps)) is not None:
                degree = f"degree {shown.polynomial.degree(self.ode.y)} in {self.ode.y.name}"
                sentence = f"The general solution{self._of_factor} is algebraic, of {degree}."
                return [
                    solution,
                    Finding("algebraic", Verdict.FOUND, sentence),
                    *self.members.at_infinity(shown.polynomial, self.branch),
                ]
        return []

    def _solution(
        self, shown: Presentation, method: str, steps: tuple[Step, ...]
    ) -> Solution | None:
        ode = self.ode
        steps = (*steps, Step(f"Choose the constant {ode.c.name}.", (Relation(shown.implicit),)))
        solution = Solution(
            Role.GENERAL, method, constants=(ode.c.name,), component=self.branch.index
        )
        if shown.explicit is None:
            solution = replace(solution, implicit=shown.implicit, steps=steps)
        else:
            last = Step(f"Solve for {ode.y.name}.", (Relation(ode.y.term, shown.explicit),))
            solution = replace(
                solution, explicit=shown.explicit, relation=shown.implicit, steps=(*steps, last)
            )
        return verified(ode.equation, solution)

    def _reason_for_absence(self, system: PlanarSystem | None) -> str | None:
        if self.missed is not None:
            return None
        largest = absence.largest_degrees(self.branch)
        if largest and largest.y <= self.ode.options.degree:
            return absence.beyond_bound(self.branch, largest)
        return absence.local_reason(system) if system else None

    def _absence(self, reason: str | None) -> Finding:
        what = f"algebraic general solution{self._of_factor}"
        if reason:
            return Finding("algebraic", Verdict.NONE, f"No {what} exists: {reason}.")
        if self.missed is not None:
            sentence = (
                f"Power series indicate an {what}, of degree {self.missed} in {self.ode.y.name}, "
                "but it is too large to compute."
            )
        else:
            sentence = f"No {what} was found up to degree {self.ode.options.degree}."
        return Finding("algebraic", Verdict.UNDECIDED, sentence)

    @property
    def _of_factor(self) -> str:
        return "" if self.is_alone else f" of factor {self.branch.index + 1}"
