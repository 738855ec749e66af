"""The report on a higher-order or partial equation, as it grows."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Element, Variable
from aode_solver.assumptions import nonzero_parameters
from aode_solver.checking import verified
from aode_solver.equation import Equation
from aode_solver.hypersurfaces import Parametrization, Surface, parametrize
from aode_solver.hypersurfaces.given import given_parametrization
from aode_solver.hypersurfaces.writing import described
from aode_solver.ode.higher.presentation import keeps_integral
from aode_solver.ode.higher.search import Search
from aode_solver.problem import Find
from aode_solver.report import Finding, Report, Role, Solution, Verdict

_ROLES = Role.GENERAL, Role.SINGULAR, Role.PARTICULAR, Role.INITIAL


class Progress(ABC):
    def __init__(self, equation: Equation, search: Search) -> None:
        self.equation, self.search = equation, search
        whole, *factors = (
            expanded(f, *equation.coordinates) for f in (equation.polynomial, *equation.factors)
        )
        self.report = Report(equation.kind, whole, tuple(factors), notices=equation.notices)

    def before(self, pending: str | None) -> Report:
        return replace(self.report, pending=pending)

    @abstractmethod
    def coordinates(self, f: Element) -> Sequence[Variable]:
        """The unknown and its derivatives on the hypersurface of a factor, highest first."""

    @abstractmethod
    def solutions(self, f: Element, parametrization: Parametrization | None) -> Iterator[Report]:
        """Solve a factor that holds a derivative."""

    @abstractmethod
    def remainder(self, factors: Sequence[Element]) -> Iterator[Report]:
        """What is left to do once these factors, which hold a derivative, are solved."""

    def reports(self) -> Iterator[Report]:
        equation = self.equation
        factors = [f for f in equation.factors if f.has(*equation.derivatives)]
        surfaces = [self.surface(f) for f in factors]
        self.report = replace(
            self.report, hypersurfaces=tuple(described(s, None) for s in surfaces)
        )
        yield self.before("a parametrization of the hypersurface")
        found = [given_parametrization(equation, s) or parametrize(s) for s in surfaces]
        self.report = replace(self.report, hypersurfaces=tuple(map(described, surfaces, found)))
        if self.search.options.find is Find.STRONG:
            self.not_searched()
        else:
            for f, parametrization in zip(factors, found, strict=True):
                yield from self.solutions(f, parametrization)
            yield from self.remainder(factors)
        yield self.before(None)

    def surface(self, f: Element) -> Surface:
        coordinates = (
            *self.coordinates(f),
            *(x for x in reversed(self.equation.variables) if f.has(x)),
        )
        return Surface(f, coordinates, self.search.numbered("s t r", len(coordinates) - 1))

    def checked(self, forms: Sequence[Solution]) -> Solution | None:
        """The first form that is verified. With too few constants it is only particular."""
        demoted = (replace(s, role=Role.PARTICULAR) for s in forms if s.role is Role.GENERAL)
        return next(filter(None, (verified(self.equation, s) for s in chain(forms, demoted))), None)

    def add(self, solution: Solution, instead_of: Solution | None = None) -> None:
        """The solution must have been verified."""
        kept = [s for s in self.report.solutions if s is not instead_of]
        if solution.identity not in (s.identity for s in kept):
            kept.append(solution)
        kept.sort(key=lambda s: (_ROLES.index(s.role), keeps_integral(s)))
        assumed = (term for s in kept for term in nonzero_parameters(s, self.equation))
        nonzero = tuple(dict.fromkeys(assumed))
        self.report = replace(self.report, solutions=tuple(kept), nonzero=nonzero)

    def state(self, finding: Finding) -> None:
        if finding not in self.report.findings:
            self.report = replace(self.report, findings=(*self.report.findings, finding))

    def not_searched(self) -> None:
        text = (
            "Strong rational general solutions belong to first-order ODEs. "
            "The solutions of this equation are sought from the level `rational` upwards."
        )
        self.state(Finding("general", Verdict.UNDECIDED, text))

    def undecided(self, wanted: str, parametrization: Parametrization | None) -> None:
        steps = self.search.failures[:2] or ["none of the reductions applies"]
        text = f"No {wanted} solution was found, which proves nothing: {'; '.join(steps)}."
        if parametrization is None:
            text += " No parametrization of the hypersurface was found."
        if parametrization is None or not parametrization.proper:
            text += " A `parametrization` clause with a proper rational one may help."
        self.state(Finding("general", Verdict.UNDECIDED, text))
