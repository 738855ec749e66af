"""The short proof of a general solution, where equation and answer are exponential polynomials.

It reads both as they are written, like the long proof. It can only confirm: whatever it does not
prove goes on to that one.
"""

from collections.abc import Sequence
from contextlib import suppress

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.numeric import balls
from aode_solver.checking.intervals.jets import jets_of
from aode_solver.equation import Equation
from aode_solver.exponentials.coefficients import is_plain, vanishes
from aode_solver.exponentials.equations import linear_form
from aode_solver.exponentials.polynomials import ExponentialPolynomial, Outside
from aode_solver.exponentials.reading import Reader
from aode_solver.report import Family
from aode_solver.system import System
from aode_terms.terms import Symbol

# A function and its derivatives, in ascending order.
Jet = Sequence[ExponentialPolynomial]


def proves_general(equation: Equation, family: Family) -> bool:
    """Return whether the family is proved to solve it, and to have enough independent constants."""
    problem, constants = equation.problem, family.constants
    (x, *others), is_explicit = problem.unknown.variables, family.explicit or family.values
    if others or not is_explicit or not equation.may_be_linear:
        return False
    forms = [linear_form(f, problem.unknown, problem.assumptions) for f in problem.expressions]
    orders, read = jets_of(equation), Reader(x, constants)
    used = (name for form in forms if form for name in form.coefficients)
    # A higher derivative may cancel in a way that does not show here.
    if None in forms or any(name.count("'") > orders[name.rstrip("'")] for name in used):
        return False
    needed = equation.constants_needed if isinstance(equation, System) else equation.order
    with suppress(Outside):
        pairs = zip(orders.items(), family.formulas, strict=True)
        jets = {name: _jet(read(formula), order) for (name, order), formula in pairs}
        residuals = (form.at(jets) for form in forms if form)
        if len(constants) == needed and all(
            vanishes(k) for f in residuals for k in f.terms.values()
        ):
            return _are_independent(list(jets.values()), constants, Symbol(x))
    return False


def _jet(f: ExponentialPolynomial, order: int) -> Jet:
    found = [f]
    while len(found) <= order:
        found.append(found[-1].derivative())
    return found


def _are_independent(jets: Sequence[Jet], constants: Sequence[str], x: Symbol) -> bool:
    """Return whether the constants occur linearly, and their factors are independent functions."""
    names = [((c, 1),) for c in constants]
    if not all(m.names in (*names, ()) for jet in jets for m in jet[0].terms):
        return False
    if _are_distinct_monomials(jets[0][0], len(constants)):
        return True
    rows = [f.by_names() for jet in jets for f in jet[: max(1, len(jet) - 1)]]
    with balls.precision():
        point = balls.Point()
        values = [[point(r[c].term(x, expanded) if c in r else 0) for c in names] for r in rows]
        return balls.rank(values) == len(constants)


def _are_distinct_monomials(y: ExponentialPolynomial, count: int) -> bool:
    """Return whether so many constants each have one monomial of their own, with no root in it."""
    terms = [(m, k) for m, k in y.terms.items() if m.names]
    numbers = (v for m, k in terms for v in (k, *m.numbers))
    sizes = {len(terms), len({m.names for m, _ in terms}), len({m[:-1] for m, _ in terms})}
    return sizes == {count} and all(map(is_plain, numbers))
