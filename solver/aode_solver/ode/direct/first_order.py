"""Linear equations y' + a*y = b, by the integrating factor exp(integral of a)."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from aode_solver.algebra.field import Scalar
from aode_solver.algebra.monomials import positive_first
from aode_solver.equation import constant_name
from aode_solver.exponentials.coefficients import over
from aode_solver.exponentials.operators import antiderivative
from aode_solver.exponentials.polynomials import ExponentialPolynomial, Outside, exponential
from aode_solver.ode.direct.setting import Setting
from aode_solver.presentation.grouping import constant_term
from aode_solver.report import Family, Role, Step
from aode_solver.search import Task
from aode_terms.terms import (
    Power,
    Product,
    Relation,
    Symbol,
    Term,
    add,
    call,
    children,
    has_call,
    multiply,
    quotient,
    subterms,
)


def by_integrating_factor(task: Task) -> Iterator[Family]:
    """Yield the general solution, unless it is rational: the strong decision finds that."""
    with suppress(Outside):
        if _multiplies_waves(task.equation.problem.expression):
            return
        setting = Setting(task)
        (a, _), b = setting.monic_equation()
        linear = _Linear(setting, a, b)
        setting.refuse_other_side(linear.factor, linear.particular)
        if not _is_rational(linear.factor, linear.particular):
            yield linear.general_solution()


def _multiplies_waves(term: Term) -> bool:
    """Return whether it has a product such as sin(x)^2*cos(x), whose integral is best left so."""

    def has_wave(part: Term) -> bool:
        return has_call(part, "sin", "cos")

    return has_wave(term) and any(
        has_wave(t) if type(t) is Power else sum(map(has_wave, children(t))) > 1
        for t in subterms(term)
        if type(t) is Power or type(t) is Product
    )


def _is_rational(*functions: ExponentialPolynomial) -> bool:
    return all(type(m.power) is int and not any(m[1:]) for f in functions for m in f.terms)


@dataclass(frozen=True)
class _Linear:
    setting: Setting
    a: ExponentialPolynomial
    b: ExponentialPolynomial

    @cached_property
    def factor(self) -> ExponentialPolynomial:
        return exponential(antiderivative(self.a))

    @cached_property
    def level(self) -> Scalar | None:
        """The constant solution, if there is one. The variables then separate."""
        if not self.a:
            return None
        m, k = next(iter(self.a.terms.items()))
        ratio = over(self.b.terms.get(m, 0), k)
        return None if self.b - self.a.scaled(ratio) else ratio

    @cached_property
    def integral(self) -> ExponentialPolynomial:
        return antiderivative(self.factor * self.b)

    @cached_property
    def particular(self) -> ExponentialPolynomial:
        return self.integral * self.factor.inverse()

    @property
    def c(self) -> Symbol:
        return Symbol(constant_name(self.setting.task.equation.taken))

    def general_solution(self) -> Family:
        value = self._value()
        method = "linear" if self.level is None else "separable"
        return Family(
            Role.GENERAL,
            method if self.a else "quadrature",
            explicit=value,
            constants=(self.c.name,),
            component=0,
            steps=self._steps(value) if self.setting.task.options.steps else (),
        )

    def _value(self) -> Term:
        """Return y. What resonates shares the exponential with the constant: (x + c)*exp(x)."""
        write, free = self.setting.term, self.factor.inverse()
        terms = self.integral.terms.items() if free.single()[0].exponent else ()
        resonant = ExponentialPolynomial((m, k) for m, k in terms if not m.exponent)
        amplitude = add(write(resonant), self.c)
        parts = [write(self.particular - resonant * free), multiply(amplitude, write(free))]
        return positive_first(parts) if self.a else add(*parts)

    def _steps(self, value: Term) -> tuple[Step, ...]:
        write, y = self.setting.term, self.setting.y
        slope, answer = Symbol(f"{y.name}'"), (Relation(y, value),)
        if not self.a:
            stated = Step("The equation is a quadrature.", (Relation(slope, write(self.b)),))
            return stated, Step("Integrate.", answer)
        last = Step(f"Solve for {y.name}, and rename the constant.", answer)
        if self.level is not None:
            return *self._separation(slope, add(y, constant_term(-self.level))), last
        mu, factor = self.setting.task.name("mu R M").term, write(self.factor)
        linear = Relation(add(slope, multiply(write(self.a), y)), write(self.b))
        integrated = Relation(multiply(y, factor), add(write(self.integral), self.c))
        return (
            Step("The equation is linear.", (linear,)),
            Step("Multiply by the integrating factor.", (Relation(mu, factor),)),
            Step("One side is now the derivative of a product. Integrate.", (integrated,)),
            last,
        )

    def _separation(self, slope: Term, gap: Term) -> Iterator[Step]:
        write, x, y = self.setting.term, self.setting.x.term, self.setting.y
        rate, integral = write(-self.a), write(antiderivative(-self.a))
        yield Step("The equation is separable.", (Relation(slope, multiply(rate, gap)),))
        sides = call("integral", quotient(1, gap), y), call("integral", rate, x)
        yield Step("Separate the variables.", (Relation(*sides),))
        yield Step("Integrate both sides.", (Relation(call("log", gap), add(integral, self.c)),))
