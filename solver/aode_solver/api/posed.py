"""The problem as the caller posed it, and how an answer is written so that SymPy finds it true."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import sympy
from sympy.core.function import AppliedUndef

from aode_solver.api import roots
from aode_solver.api.special import Expr


@dataclass(frozen=True)
class Posed:
    # What each of the solver's names stands for.
    symbols: Mapping[str, Expr]
    # The tuple of what vanishes, as the solver got it.
    equations: Expr
    is_rational_in_unknowns: bool
    starts: Sequence[roots.Start]
    # What must be nonnegative for the solver's equations, and its conditions, to be the caller's.
    radicands: list[Expr]
    initial_radicands: list[Expr]

    def conditions(self, values: Mapping[Expr, Expr], fitted: bool) -> list[Expr] | None:
        """Return what must be nonnegative for these values of the unknowns to solve the problem.

        Return None if that holds nowhere, or not where `fitted` values meet the conditions.
        """
        found = []
        for radicand in (*self.radicands, *(self.initial_radicands if fitted else ())):
            value = _along(roots.with_real_roots(radicand), values)
            # Off the real line the solver's roots are principal too.
            if not value.has(sympy.I):
                found += roots.sign_conditions(value)
        starts = self.starts if fitted else ()
        is_missed = any(
            roots.sign_at(e, [at]) < 0 for e in (*self.radicands, *found) for at in starts
        )
        return None if is_missed or -1 in found else found

    def crossable(self, values: Mapping[Expr, Expr]) -> list[Expr]:
        """Return those conditions of fitted values that may fail inside the solver's interval.

        That interval ends anyway where a steep root of an unknown vanishes.
        """
        gentle = {p.base for p in self.equations.atoms(sympy.Pow) if _is_gentle(p.exp)}
        kept = [r for r in self.radicands if r in gentle or not r.has(AppliedUndef)]
        return replace(self, radicands=kept).conditions(values, fitted=True) or []

    def radicands_at(self, unknown: Expr, point: Expr, series: Expr) -> list[Expr]:
        """Return the values that the radicands have where a series begins."""
        values = (_along(r, {unknown: series}).subs(*unknown.args, point) for r in self.radicands)
        return [*map(roots.with_real_roots, values), *self.initial_radicands]

    def signs(self, answer: Expr, fitted: bool = False) -> dict[Expr, int]:
        """Return a sign for each radicand whose roots need not be written for both signs."""
        if not self.is_rational_in_unknowns or not answer.has(roots.RealPower):
            return {}
        free = roots.free_radicands(answer, self.equations)
        if not fitted:
            return dict.fromkeys(free, 1)
        # A solution ends where its slope is infinite. Through any other zero it goes on, real.
        steep = {root.args[0] for root in answer.atoms(roots.RealPower) if root.args[1] < 1}
        return {u: roots.sign_at(u, self.starts) for u in free if u in steep}

    def before_impulses(self, answer: Expr, variable: Expr) -> Expr:
        """Give a step its earlier value at a condition, which holds just before an impulse."""
        impulses = [impulse.args[0] for impulse in self.equations.atoms(sympy.DiracDelta)]
        points = [start[variable] for start in self.starts]
        struck = [at for at in points if any(u.subs(variable, at) == 0 for u in impulses)]
        steps = {}
        for step in answer.atoms(sympy.Heaviside):
            u = step.args[0]
            for at in struck:
                if u.subs(variable, at) == 0:
                    is_falling = roots.sign_at(u.diff(variable), [{variable: at}]) < 0
                    steps[step] = sympy.Heaviside(u, int(is_falling))
        return answer.xreplace(steps)


def _is_gentle(exponent: Expr) -> bool:
    return roots.is_odd_fraction(exponent) and bool(exponent > 1)


def differentiable(answer: Expr, variables: Sequence[Expr]) -> Expr:
    """Write `Abs` by cases where SymPy would differentiate it as that of a complex number."""

    def by_cases(size: Expr) -> Expr:
        (u,) = size.args
        return sympy.Piecewise((-u, u < 0), (u, True)) if roots.is_real(u) else sympy.sqrt(u**2)

    return answer.replace(
        lambda e: isinstance(e, sympy.Abs) and e.has(*variables) and not e.args[0].is_extended_real,
        by_cases,
    )


def _along(e: Expr, values: Mapping[Expr, Expr]) -> Expr:
    """Return the expression with these values for the unknowns, and for their derivatives."""
    slopes = {
        d: values[d.expr].diff(*d.variables) for d in e.atoms(sympy.Derivative) if d.expr in values
    }
    return e.xreplace({**values, **slopes})
