"""First integrals: functions of the coordinates that are constant along every solution.

Polynomials plus logarithms of Darboux polynomials are found by linear algebra, the energy by
integrating the forces, and the rest from the equation dy/dx of two coordinates.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement
from math import comb, lcm

from aode_solver import budget
from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Element, Variable, polynomial_from, product, total, variable
from aode_solver.algebra.linear import Vector, cleared, dot, relations
from aode_solver.algebra.numeric import balls
from aode_solver.formulas.isolation import isolate
from aode_solver.functions import (
    DifferentialField,
    closed_form,
    constant_factor,
    derivative,
    exp,
    is_zero,
    log,
    meaning,
    moving,
    reduced,
)
from aode_solver.functions.calculus import without_constant_term
from aode_solver.integration import antiderivative
from aode_solver.presentation.trigonometry import simplified
from aode_solver.presentation.writing import written
from aode_solver.report import Family, Role, Step
from aode_solver.search import DEAD_ENDS, Task
from aode_solver.system import primed
from aode_solver.systems.answers import Work
from aode_solver.systems.curves import darboux_polynomials
from aode_terms.terms import Relation, Symbol, subtract

_HIGHEST_DEGREE = 4
_MOST_MONOMIALS = 130
_MOST_PAIRS = 3


@dataclass(frozen=True)
class Integral:
    function: Element
    method: str
    step: Step


def first_integrals(task: Task) -> list[Integral]:
    """Return independent ones, at most one fewer than there are coordinates."""
    work, found = Work.of(task), list[Integral]()
    for search in (_by_multipliers, _energy, _from_orbits, _with_the_variable):
        with suppress(*DEAD_ENDS), budget.share(1 / 2):
            for integral in search(work) if len(found) < len(work.motion.rates) - 1 else ():
                if _are_independent(work, [*found, integral]):
                    found.append(integral)
                if len(found) == len(work.motion.rates) - 1:
                    break
    return found


def proposed(task: Task) -> Iterator[Family]:
    work = Work.of(task)
    for integral, c in zip(task.shared(first_integrals), work.constants, strict=False):
        yield Family(
            Role.FIRST_INTEGRAL,
            integral.method,
            implicit=written(integral.function, *work.motion.coordinates, work.t),
            constants=(c.symbol,),
            steps=(*work.normal_form(), integral.step),
        )


def _are_independent(work: Work, integrals: list[Integral]) -> bool:
    z = work.motion.coordinates
    with balls.precision():
        at = balls.Point()
        rows = [[at(expanded(derivative(i.function, v))) for v in z] for i in integrals]
        return balls.rank(rows) == len(integrals)


def _vanishing_sums(work: Work, values: list[Element], *marks: Variable) -> list[Vector]:
    """Return a basis of the constant weights with which the values add up to 0."""
    varying = (*marks, *work.motion.coordinates, work.t)
    if any(not g.symbol for f in values for g in f.generators()):
        values = list(map(DifferentialField(*values).normal, values))
    main = dict.fromkeys([*varying, *(g for f in values for g in moving(f, *varying))])
    return [cleared(vector) for vector in relations(values, *main)]


def _by_multipliers(work: Work, *further: Element) -> Iterator[Integral]:
    z = work.motion.coordinates
    logarithms = list(map(log, work.task.shared(darboux_polynomials)))
    degrees = [n for n in range(2, _HIGHEST_DEGREE + 1) if comb(len(z) + n, n) <= _MOST_MONOMIALS]
    higher = (product(m) for n in degrees for m in combinations_with_replacement(z, n))
    ansatz = [*z, *logarithms, *higher, *further]
    for weights in _vanishing_sums(work, list(map(work.motion, ansatz))):
        f = reduced(dot(weights, ansatz))
        method, words = "multipliers", "A combination of the equations shows that this is constant."
        if not f.mentions(*z):
            f, method = exp(f), "Darboux's method"
            words = "The cofactors of invariant polynomials cancel in this product of their powers."
        f = without_constant_term(f / constant_factor(f, *z, work.t), *z, work.t)
        yield Integral(f, method, Step(words, work.formulas({work.name("H F W"): f})))


def _with_the_variable(work: Work) -> Iterator[Integral]:
    return _by_multipliers(work, work.t)


def _energy(work: Work) -> Iterator[Integral]:
    """Look for masses with which the accelerations of x'' = F(x) have a potential."""
    rates, z = work.motion.rates, work.motion.coordinates
    forces = {v: rates[primed(v)] for v in z if rates[v] == primed(v) and primed(v) in rates}
    speeds = list(map(primed, forces))
    if 2 * len(forces) != len(z) or any(f.has(work.t, *speeds) for f in forces.values()):
        return
    mark, pairs = variable("_pair"), list(combinations(forces, 2))
    curls = [
        polynomial_from(
            [0, *(derivative(f, y) * (v == x) - derivative(f, x) * (v == y) for x, y in pairs)],
            mark,
        )
        for v, f in forces.items()
    ]
    for masses in _vanishing_sums(work, curls, mark):
        potential = work.t * 0
        for (v, force), mass in zip(forces.items(), masses, strict=True):
            potential -= antiderivative(simplified(mass * force + derivative(potential, v), *z), v)
        energy = total(m * v**2 for m, v in zip(masses, speeds, strict=True)) / 2 + potential
        step = Step("The forces have a potential.", work.formulas({work.name("V U W"): potential}))
        yield Integral(reduced(energy), "conservation of energy", step)


def _from_orbits(work: Work) -> Iterator[Integral]:
    """Solve the equation dy/dx of two coordinates, where it holds nothing else that varies."""
    rates, z = work.motion.rates, work.motion.coordinates
    slopes = ((x, y, reduced(rates[y] / rates[x])) for x, y in combinations(z, 2) if rates[x])
    closed = [
        (x, y, slope)
        for x, y, slope in slopes
        if all(is_zero(derivative(slope, v)) for v in (*z, work.t) if v not in (x, y))
    ]
    for x, y, slope in closed[:_MOST_PAIRS]:
        across = work.name("p q w") if "'" in x.symbol else x
        up = work.name("p q w", across) if "'" in y.symbol else y
        equation = primed(up) - slope.subs({x: across, y: up})
        for family in work.general_families([equation], [up], across):
            if (level := _level(family, up)) is not None:
                f = _plainest(level.subs({across: x, up: y}), x, y)
                orbit = Relation(
                    Symbol(f"d{up.symbol}/d{across.symbol}"), work.term(primed(up) - equation)
                )
                step = Step(f"Divide the equations, and solve this ({family.method}).", (orbit,))
                yield Integral(f / constant_factor(f, x, y), "equation of the orbits", step)
                break


def _plainest(f: Element, x: Variable, y: Variable) -> Element:
    """Return a rational power of the integral if it has one."""
    power = reduced(f ** lcm(*(meaning(g).index or 1 for g in moving(f, x, y))))
    return without_constant_term(f if moving(power, x, y) else power, x, y)


def _level(family: Family, y: Variable) -> Element | None:
    """Return the constant of a general solution in terms of the variable and the unknown."""
    if family.parametric:
        return None
    relation = family.relation or family.implicit or subtract(y.term, family.formulas[0])
    return isolate(closed_form(relation), variable(family.constants[0]))
