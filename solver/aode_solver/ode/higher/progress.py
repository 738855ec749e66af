"""The report on a higher-order or partial equation, as it grows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Element, Variable, variable
from aode_solver.assumptions import nonzero_parameters
from aode_solver.checking import verified
from aode_solver.checking.derivatives import derivative
from aode_solver.equation import Equation
from aode_solver.hypersurfaces import Parametrization, Surface, parametrize
from aode_solver.hypersurfaces.given import given_parametrization
from aode_solver.hypersurfaces.writing import described
from aode_solver.integration import closed_form, constant_factor, depends, has_integral, written
from aode_solver.notation import text
from aode_solver.ode.higher.formulas.absorption import absorbed
from aode_solver.ode.higher.formulas.superposition import is_linear
from aode_solver.ode.higher.formulas.writing import in_order, negated
from aode_solver.ode.higher.search import Search
from aode_solver.problem import Unknown
from aode_solver.report import Finding, Report, Role, Solution, Verdict
from aode_solver.terms import Call, Power, Term, add, free_names, replace_symbols, subterms

_ROLES = Role.GENERAL, Role.SINGULAR, Role.PARTICULAR, Role.INITIAL


class Progress:
    def __init__(self, equation: Equation, search: Search) -> None:
        self.equation, self.search = equation, search
        whole, *factors = (
            expanded(f, *equation.coordinates) for f in (equation.polynomial, *equation.factors)
        )
        self.report = Report(equation.kind, whole, tuple(factors), notices=equation.notices)

    def before(self, pending: str | None) -> Report:
        return replace(self.report, pending=pending)

    def surface(self, f: Element, jet: Sequence[Variable]) -> Surface:
        """That of a factor, in the given derivatives and the variables that occur."""
        coordinates = (*jet, *(x for x in reversed(self.equation.variables) if f.has(x)))
        return Surface(f, coordinates, self.search.numbered("s t r", len(coordinates) - 1))

    def geometry(
        self, surfaces: Sequence[Surface], found: list[Parametrization | None]
    ) -> Iterator[Report]:
        """Report the hypersurfaces, then their parametrizations, which are put into `found`."""
        self.report = replace(
            self.report, hypersurfaces=tuple(described(s, None) for s in surfaces)
        )
        yield self.before("a parametrization of the hypersurface")
        found += [given_parametrization(self.equation, s) or parametrize(s) for s in surfaces]
        self.report = replace(self.report, hypersurfaces=tuple(map(described, surfaces, found)))

    def checked(self, forms: Sequence[Solution]) -> Solution | None:
        """The first form that is verified. With too few constants it is only particular."""
        demoted = (replace(s, role=Role.PARTICULAR) for s in forms if s.role is Role.GENERAL)
        return next(filter(None, (verified(self.equation, s) for s in chain(forms, demoted))), None)

    def add(self, solution: Solution, instead_of: Solution | None = None) -> None:
        """The solution must have been verified."""
        kept = [s for s in self.report.solutions if s is not instead_of]
        if _formula(solution) not in map(_formula, kept):
            kept.append(solution)
        kept.sort(key=lambda s: (_ROLES.index(s.role), _has_integral(s)))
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


def _formula(solution: Solution) -> object:
    return solution.role is Role.INITIAL, solution.explicit, solution.implicit, solution.parametric


def _terms(solution: Solution) -> list[Term]:
    curve = solution.parametric
    return [curve.x, curve.y] if curve else [solution.explicit or solution.implicit or 0]


def _has_integral(solution: Solution) -> bool:
    return any("integral(" in text(term) for term in _terms(solution))


def _evaluable(solution: Solution, unknown: Unknown) -> Solution:
    """A family whose constants meet an integral or a `rootof` is a relation, not a formula.

    Such a term has no value until a path or a root is chosen for each value of the constants.
    """
    u = solution.explicit
    calls = (t for t in subterms(u or 0) if isinstance(t, Call))
    opaque = [t for t in calls if t.function in ("integral", "rootof")]
    if u is None or not opaque:
        return solution
    if all(free_names(t).isdisjoint(solution.constants) for t in opaque) and not any(
        "integral(" in text(derivative(u, c)) for c in solution.constants
    ):
        return solution
    return replace(solution, explicit=None, implicit=_relation(u, solution.constants, unknown))


def _relation(u: Term, constants: Sequence[str], unknown: Unknown) -> Term:
    """y = h*(c1 + integral) as y/h - c1 - integral, so that the integral stands free."""
    f, names = closed_form(u), [variable(c) for c in constants]
    main = [variable(name) for name in (unknown.name, *unknown.variables)]
    integrals = [g for g in f.generators() if has_integral(g)]
    for h in (f.diff(c) for c in names if integrals and is_linear(f, [c])):
        if not has_integral(h) and not any(depends(f.diff(g) / h, *main) for g in integrals):
            h /= constant_factor(h, *main)
            return add(written(main[0] / h, *main), negated(written(f / h, *main, *names)))
    return add(main[0].term, negated(u))


def numbered(solution: Solution, names: Sequence[Variable], unknown: Unknown) -> Solution:
    """With its constants stripped of what they can absorb, and numbered from 1 as they appear.

    A relation starts with one that it can be solved for, as x + c1 in x + c1 = g(y, c2).
    """
    solution = _evaluable(replace(solution, constants=tuple(c.name for c in names)), unknown)
    curve, terms = solution.parametric, _terms(solution)
    used = [c.name for c in names if any(c.name in free_names(term) for term in terms)]
    if not curve:
        terms = [absorbed(terms[0], used, {unknown.name, *unknown.variables})]
    words = re.findall(r"\w+", " ".join(map(text, terms)))
    used.sort(key=words.index)
    if solution.implicit is not None:
        used.sort(key=lambda name: _is_inside(name, terms[0]))
    order = [*names, *map(variable, (unknown.name, *unknown.variables))]
    renaming = {old: new.term for old, new in zip(used, names, strict=False)}
    terms = [in_order(replace_symbols(term, renaming), order) for term in terms]
    solution = replace(solution, constants=tuple(c.name for c in names[: len(used)]))
    if curve:
        return replace(solution, parametric=replace(curve, x=terms[0], y=terms[1]))
    if solution.implicit is not None:
        return replace(solution, implicit=terms[0])
    return replace(solution, explicit=terms[0])


def _is_inside(name: str, term: Term) -> bool:
    """Does it occur under a function or a radical?"""
    return any(
        name in free_names(part)
        for part in subterms(term)
        if isinstance(part, Call)
        or (isinstance(part, Power) and not isinstance(part.exponent, int))
    )
