"""Antiderivatives of closed forms: algorithms first, and then the rules of a calculus course."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from aode_solver import budget
from aode_solver.algebra.field import Element, Variable, total, variable
from aode_solver.functions.calculus import (
    derivative,
    has_integral_over,
    oriented,
    unevaluated,
    without_constant_term,
)
from aode_solver.functions.changes import Change, changes
from aode_solver.functions.circular import CIRCLE, HYPERBOLA
from aode_solver.functions.closed_forms import closed_form, exact, reduced
from aode_solver.functions.generators import NoClosedForm, every_generator, meaning, moving
from aode_solver.functions.shortening import merged
from aode_solver.functions.steps import switches
from aode_solver.functions.substitution import substitute
from aode_solver.integration.continuity import without_jumps
from aode_solver.integration.parallel import integrate_in_parallel
from aode_solver.integration.parts import (
    by_lowering_a_power,
    by_lowering_a_primitive,
    by_polylogarithms,
)
from aode_solver.integration.piecewise import integrate_absolute, integrate_steps
from aode_solver.integration.rational import integrate_rational
from aode_solver.integration.tables import as_in_tables
from aode_solver.integration.terms import grouped, integrate_terms
from aode_terms.functions import FUNCTIONS

# The rules may fail only after a search, so they get few steps and little depth.
_WORK = 250_000
_DEEPEST, _DEEPEST_ANSATZ = 7, 1
_MOST_MONOMIALS, _MOST_FAILURES = 200, 8


def antiderivative(f: Element, x: Variable) -> Element:
    """Return a closed form with derivative f. What has none stays as `integral(g, x)`."""
    f = reduced(closed_form(f))
    if not moving(f, x):
        found = integrate_rational(exact(f)[0], x) if f else f
    elif (piecewise := _piecewise(f, x)) is not None:
        return piecewise
    else:
        found, left = _Search().partly(merged(f), x)
        rest = unevaluated(left if found else f, x) if left else 0
        found = without_jumps(as_in_tables(found, f, x), x) + rest
    # A logarithm of the integrand must keep its sign, which is more than a constant term there.
    logarithms = (g for g in moving(f, x) if meaning(g).function == "log")
    marks = {g: variable(f"_given{i}") for i, g in enumerate(logarithms)}
    found = oriented(without_constant_term(reduced(found), x).replaced(marks), {}, x)
    return found.replaced({mark: g for g, mark in marks.items()})


def _piecewise(f: Element, x: Variable) -> Element | None:
    if switches(x, f):
        integrate = integrate_steps
    elif any(meaning(g).function == "abs" for g in moving(f, x)):
        integrate = integrate_absolute
    else:
        return None
    with suppress(NoClosedForm):
        if (found := integrate(f, x, antiderivative)) is not None:
            return found
    return unevaluated(f, x)


class _Search:
    """One search for an antiderivative, which never takes up an integrand twice."""

    def __init__(self) -> None:
        self.depth = self.failures = 0
        self.known: dict[tuple[Element, Variable], Element | None] = {}

    def partly(self, f: Element, x: Variable) -> tuple[Element, Element]:
        """Return the integral of a part of f, and the rest of f."""
        if not all(meaning(g).function for g in moving(f, x)):
            return f * 0, f
        if (whole := _by_rational_substitution(f, x, self._variable())) is not None:
            return whole, f * 0
        found, left = integrate_terms(_rationalized(f, x), x)
        if not left or f.size > _MOST_MONOMIALS or _has_contiguous_functions(f, x):
            return found, total(left)
        with suppress(budget.Exhausted), budget.share(1 if self.depth else 1 / 4, _WORK):
            if (rest := self._by_rules(total(left), x)) is not None:
                return found + rest, f * 0
            for term in list(left) if len(left) > 1 else ():
                self.failures *= bool(self.depth)
                if (part := self.closed(term, x)) is not None:
                    found += part
                    left.remove(term)
        return found, total(left)

    def closed(self, f: Element, x: Variable) -> Element | None:
        """Return an antiderivative with no new integral in it."""
        f = merged(f)
        if not moving(f, x):
            found = integrate_rational(exact(f)[0], x) if f else f
            return None if has_integral_over(found, x) else found
        if (f, x) not in self.known and self.depth < _DEEPEST and self.failures < _MOST_FAILURES:
            self.known[f, x] = None
            self.depth += 1
            try:
                found, left = self.partly(f, x)
            finally:
                self.depth -= 1
            self.known[f, x] = None if left else found
            self.failures += bool(left)
        return self.known.get((f, x))

    def _variable(self) -> Variable:
        return variable(f"_new{self.depth}")

    def _by_rules(self, f: Element, x: Variable) -> Element | None:
        rules: tuple[Callable[[], Element | None], ...] = (
            lambda: self._by_substitution(f, x),
            lambda: by_lowering_a_primitive(f, x, self.closed),
            lambda: integrate_in_parallel(f, x) if self.depth <= _DEEPEST_ANSATZ else None,
            lambda: by_lowering_a_power(f, x, self.closed),
            lambda: by_polylogarithms(f, x),
        )
        for rule in rules:
            with suppress(NoClosedForm):
                if (found := rule()) is not None:
                    return found
        return None

    def _by_substitution(self, f: Element, x: Variable) -> Element | None:
        for change, integrand in _substitutions(f, x, self._variable()):
            # Changes that make the integrand heavier could lead in a circle.
            light = _weight(integrand, change.w) < _weight(f, x) + 2 * (self.depth < 2)
            if light and (found := self.closed(integrand, change.w)) is not None:
                return substitute(found, {change.w: change.value})
        return None


def _has_contiguous_functions(f: Element, x: Variable) -> bool:
    """Their derivatives bring ever new functions, so none of the rules can end."""
    names = (meaning(g).function for g in every_generator(f) if g.has(x))
    return any(name in FUNCTIONS and FUNCTIONS[name].recurrence for name in names)


def _weight(f: Element, x: Variable) -> int:
    """Return the number of places at which x or a function of it occurs."""
    inner = (a for g in moving(f, x) for a in meaning(g).arguments)
    return f.size * f.has(x) + len(moving(f, x)) + sum(_weight(a, x) for a in inner)


def _substitutions(f: Element, x: Variable, w: Variable) -> Iterator[tuple[Change, Element]]:
    for change in changes(x, w, f):
        with suppress(NoClosedForm):
            slope = derivative(change.value, x)
            if slope and (integrand := change(merged(f / slope))) is not None:
                yield change, integrand


def _by_rational_substitution(f: Element, x: Variable, w: Variable) -> Element | None:
    """Take a function as the variable, if the integrand becomes rational in it."""
    if _is_exponential_polynomial(f, x):
        return None
    waves = _is_wave_polynomial(f, x)
    rational = ((c, g) for c, g in _substitutions(f, x, w) if not moving(g, w))
    found: list[tuple[int, int, Element, Change]] = []
    for change, integrand in rational:
        is_half_angle = found and change.value.generators()[0].name.startswith("tan(")
        if is_half_angle or (waves and integrand.denominator.has(w)):
            continue
        if not has_integral_over(integral := integrate_rational(exact(integrand)[0], w), w):
            found.append((integral.size, len(found), integral, change))
            if not CIRCLE.functions_in(moving(change.value, x)):
                break
    if not found:
        return None
    *_, integral, change = min(found)
    return substitute(integral, {w: change.value})


def _is_wave_polynomial(f: Element, x: Variable) -> bool:
    names = ("exp", *CIRCLE.names[:2], *HYPERBOLA.names[:2])
    functions = moving(f, x)
    below = [g for g in functions if meaning(g).function != "exp"]
    polynomial = grouped(f, x) is not None and not f.denominator.mentions(*below)
    return polynomial and all(meaning(g).function in names for g in functions)


def _is_exponential_polynomial(f: Element, x: Variable) -> bool:
    """Return whether the terms are best integrated apart, as they are in sin(x)*cos(3*x)."""
    if not _is_wave_polynomial(f, x):
        return False
    functions = moving(f, x)
    angles = {meaning(g).arguments for g in functions}
    has_exponential = any(meaning(g).function == "exp" for g in functions)
    return len(angles) > 1 or has_exponential or f.total_degree(*functions) < 2


def _rationalized(f: Element, x: Variable) -> Element:
    """Return a quotient of sums of radicals with a denominator that is free of them."""
    meanings = [meaning(g) for g in moving(f, x)]
    if all(m.index and not moving(m.arguments[0], x) for m in meanings) and grouped(f, x) is None:
        return closed_form(exact(f)[0])
    return f
