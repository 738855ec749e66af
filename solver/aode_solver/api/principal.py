"""Reading SymPy's powers, which are principal, for the solver, whose odd roots are real."""

from collections.abc import Sequence

import sympy

from aode_solver.api.roots import (
    RealPower,
    Start,
    is_odd_fraction,
    known_sign,
    over_the_reals,
    real_power,
    sign_at,
)
from aode_solver.api.special import Expr


def read_roots(
    e: Expr, starts: Sequence[Start] = (), unknowns: Sequence[Expr] = ()
) -> tuple[Expr, list[Expr]]:
    """Return the expression for the solver, and what must be nonnegative for it to be equal.

    A radicand is taken to be nonnegative. One without an unknown may instead stay negative, if it
    is so at the starts.
    """
    nonnegative: list[Expr] = []

    def read(power: Expr) -> Expr:
        base, exponent = power.base, _exact(power.exp)
        if base.has(sympy.I) and not base.is_extended_real:
            return power
        if not (sign := known_sign(base)):
            sign = 1 if base.has(*unknowns) else sign_at(base, starts) or 1
            nonnegative.append(sign * base)
        turn = sympy.cos(sympy.pi * exponent) + sympy.I * sympy.sin(sympy.pi * exponent)
        return power if sign > 0 else turn * (-base) ** exponent

    e = e.replace(lambda part: isinstance(part, sympy.Piecewise), _from_cases)
    e = e.replace(lambda part: isinstance(part, sympy.Piecewise), _with_guarded_roots)
    e = e.replace(lambda part: part.is_Mul and part.has(sympy.sign), _from_signs)
    e = e.replace(
        lambda part: isinstance(part, sympy.Integral),
        lambda part: _with_read_integrand(part, nonnegative),
    )
    return e.replace(_is_odd_root, read), nonnegative


def _exact(exponent: Expr) -> Expr:
    return sympy.Rational(str(exponent)) if exponent.is_Float else exponent


def _is_odd_root(e: Expr) -> bool:
    return bool(e.is_Pow and is_odd_fraction(_exact(e.exp)))


def _from_cases(e: Expr) -> Expr:
    """Return the real case of `sympy.real_root`, or the root that `real_power` wrote by cases."""
    if len(e.args) != 2:
        return e
    (first, condition), (second, _) = e.args
    if _is_odd_root(second) and e == real_power(second.base, _exact(second.exp)):
        return RealPower(second.base, _exact(second.exp))
    radicands = (sign.args[0] for sign in first.atoms(sympy.sign))
    asks_if_real = condition.has(sympy.im) and (
        over_the_reals(condition) is sympy.true
        or any(condition == sympy.Eq(sympy.im(u), 0) for u in radicands)
    )
    return first if asks_if_real else e


def _with_guarded_roots(e: Expr) -> Expr:
    """Return the cases with a real root wherever the case itself makes the radicand nonnegative."""

    def guarded(value: Expr, condition: Expr) -> Expr:
        known = [condition.gts - condition.lts] if hasattr(condition, "gts") else []
        return value.replace(
            lambda part: _is_odd_root(part) and known_sign(part.base, known) > 0,
            lambda root: RealPower(root.base, _exact(root.exp)),
        )

    return sympy.Piecewise(*((guarded(*case), case.cond) for case in e.args))


def _from_signs(product: Expr) -> Expr:
    """Return the product with each `sign(u)*Abs(u)**(1/3)` as a real root."""
    powers = dict(factor.as_base_exp() for factor in product.args)
    for sign, count in powers.items():
        if isinstance(sign, sympy.sign) and count.is_Integer:
            multiple, size = sympy.Abs(sign.args[0]).as_coeff_Mul()
            exponent = powers.get(size, sympy.S.One)
            if is_odd_fraction(exponent) and (exponent.p - count) % 2 == 0:
                root = RealPower(sign.args[0] / multiple, exponent)
                product = product / sign**count / size**exponent * root
    return product


def _with_read_integrand(integral: Expr, nonnegative: list[Expr]) -> Expr:
    """Return the integral with its roots read. No condition may speak of a bound variable."""
    bound = [limit[0] for limit in integral.limits if len(limit) > 1]
    (variable, *ends), *outer = integral.limits

    def read(power: Expr) -> Expr:
        base, exponent = power.base, _exact(power.exp)
        if len(ends) == 2 and not outer and not base.diff(variable).has(variable):
            values = [base.subs(variable, end) for end in ends]
            if not any(value.is_negative for value in values):
                nonnegative.extend(value for value in values if known_sign(value) <= 0)
                return RealPower(base, exponent)
        # A power of a square root is principal for the solver too.
        return RealPower(RealPower(base, sympy.S.Half), 2 * exponent)

    def is_bound_root(e: Expr) -> bool:
        return _is_odd_root(e) and e.base.has(*bound) and known_sign(e.base) <= 0

    return sympy.Integral(integral.function.replace(is_bound_root, read), *integral.limits)
