"""Linear equations with constant coefficients, and Euler's, with undetermined coefficients."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from aode_solver.algebra.field import Scalar, Variable, polynomial_from
from aode_solver.exponentials.coefficients import lowest
from aode_solver.exponentials.operators import euler_solution, from_logarithm, particular_solution
from aode_solver.exponentials.polynomials import ExponentialPolynomial, Monomial, Outside, single
from aode_solver.ode.direct.setting import Setting
from aode_solver.ode.linear.characteristic_roots import Root, characteristic_roots, root_steps
from aode_solver.report import Family, Role, Step
from aode_solver.search import Task
from aode_terms.terms import Relation, Term, add, call, multiply, power


def by_roots(task: Task) -> Iterator[Family]:
    with suppress(Outside):
        yield _general_solution(Setting(task))


def _general_solution(setting: Setting) -> Family:
    task, (operator, right) = setting.task, setting.monic_equation()
    constants = [a.as_constant() for a in operator]
    if is_euler := None in constants:
        polynomial = _indicial(operator)
        particular = euler_solution(polynomial, right * single(Monomial(len(operator) - 1)))
    else:
        polynomial = [k or 0 for k in constants]
        particular = particular_solution(polynomial, right)
    r = task.name("r m k")
    if (roots := characteristic_roots(polynomial_from(polynomial, r), r)) is None:
        raise Outside
    basis = [from_logarithm(m) if is_euler else m for root in roots for m in _modes(*root)]
    setting.refuse_other_side(particular, *map(single, basis))
    basis.sort(key=lambda m: not any(m))
    names = task.constants(len(basis))
    free = add(*(multiply(c.term, setting.factor(m)) for c, m in zip(names, basis, strict=True)))
    forced, steps = setting.term(particular), list[Step]()
    if task.options.steps:
        steps = [_trial(setting, r, is_euler), *root_steps(polynomial, r, roots, is_euler)]
        is_resonant = not is_euler and _degree(particular) > _degree(right)
        steps += _superposition(setting, free, forced, is_resonant)
    return Family(
        Role.GENERAL,
        "Euler's equation" if is_euler else "linear with constant coefficients",
        explicit=add(free, forced),
        constants=tuple(c.name for c in names),
        component=0,
        steps=tuple(steps),
    )


def _indicial(operator: Sequence[ExponentialPolynomial]) -> list[Scalar]:
    """Return the p with x^n*operator = p(x*D). Raise Outside unless it is one of Euler's."""
    n = len(operator) - 1
    found: list[Scalar] = []
    for i, a in reversed(list(enumerate(operator))):
        if (k := (a * single(Monomial(n - i))).as_constant()) is None:
            raise Outside
        # This is Horner's scheme for x^i*D^i = r*(r - 1)*...*(r - i + 1).
        found = [lowest(u - i * v) for u, v in zip([k, *found], [*found, 0], strict=True)]
    return found


def _modes(root: Root, multiplicity: int) -> Iterator[Monomial]:
    rate, speed = map(lowest, root)
    for k in range(multiplicity):
        for is_sine in (False, True) if speed else (False,):
            yield Monomial(k, 0, (rate,) if rate else (), speed, 0, is_sine)


def _degree(f: ExponentialPolynomial) -> int:
    return max((m.power for m in f.terms if isinstance(m.power, int)), default=0)


def _trial(setting: Setting, r: Variable, is_euler: bool) -> Step:
    x, y = setting.x.term, setting.y
    if is_euler:
        return Step("It is an Euler equation, so try a power.", (Relation(y, power(x, r.term)),))
    return Step("Try an exponential.", (Relation(y, call("exp", multiply(r.term, x))),))


def _superposition(setting: Setting, free: Term, forced: Term, is_resonant: bool) -> list[Step]:
    y = setting.y
    if not forced:
        return [Step("Combine the solutions.", (Relation(y, free),))]
    words = "Undetermined coefficients give a solution for the right side."
    if is_resonant:
        words += (
            f" It resonates with a root, so the trial has a power of {setting.x.name} as a factor."
        )
    return [
        Step("These solve the homogeneous equation.", (Relation(y, free),)),
        Step(words, (Relation(y, forced),)),
        Step("Add the two.", (Relation(y, add(free, forced)),)),
    ]
