"""Odd roots. The solver's odd root of a real number is real, and SymPy's power is principal.

The two agree where the radicand is nonnegative. Elsewhere they differ by a root of unity, which
an equation cannot see if it is rational in the unknown and the root is independent of all others.
"""

from collections.abc import Iterator, Mapping, Sequence
from math import gcd, lcm

import sympy
from sympy.core.function import AppliedUndef

from aode_solver.api.special import Expr

# What the conditions give at one point: the variable, the unknowns and their derivatives.
Start = Mapping[Expr, Expr]

_ENTIRE = (sympy.exp, sympy.sin, sympy.cos, sympy.sinh, sympy.cosh)
_REAL_ON_REALS = (
    *_ENTIRE,
    *(sympy.tan, sympy.tanh, sympy.atan, sympy.Abs, sympy.Heaviside, AppliedUndef),
)
# Factoring is not covered by the time limit.
_MOST_OPERATIONS_TO_FACTOR = 60


class RealPower(sympy.Function):  # type: ignore[misc]
    """The solver's power to a fraction with an odd denominator. No result holds one."""

    nargs = 2


def is_odd_fraction(exponent: Expr) -> bool:
    return bool(exponent.is_Rational and exponent.q % 2 and exponent.q > 1)


def _is_positive_rational(e: Expr) -> bool:
    return bool(e.is_Rational and e.p > 0)


def marked_power(base: Expr, exponent: Expr) -> Expr:
    """Return the solver's power, with an odd root left for `with_real_roots` to write."""
    is_plain = not is_odd_fraction(exponent) or _is_positive_rational(base)
    return sympy.Pow(base, exponent) if is_plain else RealPower(base, exponent)


def real_power(base: Expr, exponent: Expr, sign: int = 0) -> Expr:
    """Return the solver's power in SymPy's functions, given the sign of the base or 0.

    Unlike `sympy.real_root`, the form for both signs has a derivative that can be evaluated.
    """
    is_square_root = base.is_Pow and base.exp == sympy.S.Half
    if sign > 0 or not is_odd_fraction(exponent) or is_square_root or _is_positive_rational(base):
        return sympy.Pow(base, exponent)
    mirrored = (-1) ** (exponent.p % 2) * sympy.Pow(-base, exponent)
    if sign < 0:
        return mirrored
    # SymPy refuses to compare a complex number with 0.
    is_negative = base < 0 if is_real(base) else sympy.re(sympy.sign(base), evaluate=False) <= -1
    return sympy.Piecewise((mirrored, is_negative), (sympy.Pow(base, exponent), True))


def is_real(e: Expr) -> bool:
    """Return whether it is plainly real, if its symbols and undefined functions are."""
    if e.is_number:
        return bool(e.is_extended_real)
    if e.is_Pow:
        return is_real(e.base) and is_real(e.exp) and bool(e.exp.is_Integer or e.base.is_positive)
    if e.is_Add or e.is_Mul or isinstance(e, _REAL_ON_REALS):
        return all(map(is_real, e.args))
    return bool(e.is_Symbol or isinstance(e, sympy.Derivative))


def over_the_reals(e: Expr) -> Expr:
    """Return the expression with a real symbol for each symbol or function not known to be real."""
    parts = e.atoms(sympy.Symbol, AppliedUndef, sympy.Derivative, sympy.Integral)
    return e.xreplace({p: sympy.Dummy(real=True) for p in parts if not p.is_extended_real})


def known_sign(e: Expr, nonnegative: Sequence[Expr] = ()) -> int:
    """Return 1 or -1 if it never has the other sign where these are nonnegative, and else 0."""
    for given in nonnegative:
        if sign := _proportion(e, given):
            return sign
    real = over_the_reals(e.xreplace({g: sympy.Dummy(nonnegative=True) for g in nonnegative}))
    return 1 if real.is_extended_nonnegative else -1 if real.is_extended_nonpositive else 0


def _proportion(e: Expr, other: Expr) -> int:
    """Return the sign of the number that their quotient plainly is, or else 0."""
    for sign in (1, -1):
        ratio = sympy.factor_terms(sign * e) / sympy.factor_terms(other)
        if ratio.is_comparable:
            return sign if ratio > 0 else -sign
    return 0


def sign_at(e: Expr, starts: Sequence[Start]) -> int:
    """Return 1 or -1 if it has that sign, and is not 0, at every one of the starts. Else 0."""
    values = [over_the_reals(with_real_roots(_at(e, start))) for start in starts]
    signs = {1 if v.is_positive else -1 if v.is_negative else 0 for v in values}
    return signs.pop() if len(signs) == 1 else 0


def _at(e: Expr, start: Start) -> Expr:
    """Return the value at a start. An integral or derivative that is not given becomes a symbol."""
    unknown = {part: sympy.Dummy() for part in e.atoms(sympy.Derivative, sympy.Integral)}
    return e.xreplace({**unknown, **start})


def with_real_roots(
    e: Expr, nonnegative: Sequence[Expr] = (), chosen: Mapping[Expr, int] | None = None
) -> Expr:
    """Return the expression with its marked roots written out.

    A radicand that is a key of `chosen` is written as if it had that sign.
    """
    written: dict[Expr, Expr] = {}
    for root in sympy.postorder_traversal(e):
        if isinstance(root, RealPower) and root not in written:
            radicand, exponent = root.args
            base = radicand.xreplace(written)
            sign = (chosen or {}).get(radicand) or known_sign(base, nonnegative)
            written[root] = real_power(base, exponent, sign)
    return e.xreplace(written)


def domain(e: Expr) -> list[Expr]:
    """Return what must be nonnegative for the logarithms and SymPy's powers in it to be real."""
    bases = [p.base for p in e.atoms(sympy.Pow) if not p.exp.is_integer]
    bases += [call.args[-1] for call in e.atoms(sympy.log, sympy.uppergamma)]
    return [b for b in sympy.ordered(bases) if not b.is_number and not b.has(RealPower)]


def free_radicands(answer: Expr, equation: Expr) -> Iterator[Expr]:
    """Yield the radicands in an answer whose roots may be taken on any one branch.

    The equation must be rational in the unknowns. Then changing the branch of an independent root
    is an automorphism that commutes with the derivative and leaves the equation as it is.
    """
    roots = answer.atoms(RealPower)
    held = {r.args[0] for r in equation.atoms(RealPower)} | set(_enclosed_radicands(answer))
    branching = _branching(answer) | _branching(equation)
    for radicand in {root.args[0] for root in roots} - held:
        index = lcm(*(root.args[1].q for root in roots if root.args[0] == radicand))
        if _is_independent(radicand, index, branching - {radicand}):
            yield radicand


def _branching(e: Expr) -> set[Expr]:
    """Return what stands under a root, a symbolic power or `Abs`."""
    bases = {p.base for p in e.atoms(sympy.Pow) if not p.exp.is_integer}
    bases |= {call.args[0] for call in e.atoms(RealPower, sympy.Abs)}
    return {base for base in bases if not base.is_number}


def _enclosed_radicands(e: Expr) -> Iterator[Expr]:
    """Yield those whose roots stand within a function that has branches itself."""
    is_rational = e.is_Add or e.is_Mul or (e.is_Pow and e.exp.is_Integer)
    for part in e.args:
        if is_rational or isinstance(e, (*_ENTIRE, sympy.Tuple, sympy.Integral)):
            yield from _enclosed_radicands(part)
        else:
            yield from (root.args[0] for root in part.atoms(RealPower))


def _is_independent(radicand: Expr, index: int, others: set[Expr]) -> bool:
    """Return whether it has a factor that no other has, to a power that is prime to the index."""
    if any(sympy.count_ops(e) > _MOST_OPERATIONS_TO_FACTOR for e in (radicand, *others)):
        return False
    theirs = [factor for other in others for factor in _factors(other)]

    def is_apart(f: Expr, g: Expr) -> bool:
        are_polynomials = f.is_polynomial() and g.is_polynomial()
        return bool(f.free_symbols - g.free_symbols or (are_polynomials and f not in (g, -g)))

    return any(
        gcd(int(power), index) == 1 and all(is_apart(f, g) for g in theirs)
        for f, power in _factors(radicand).items()
        if power.is_Integer and not f.is_number
    )


def _factors(e: Expr) -> dict[Expr, Expr]:
    return dict(factor.as_base_exp() for factor in sympy.Mul.make_args(sympy.factor(e)))


def sign_conditions(e: Expr) -> list[Expr]:
    """Return short expressions that make this one nonnegative if they are. A -1 means never."""
    rest, bases = sympy.S.One, []
    for factor in sympy.Mul.make_args(sympy.factor_terms(e)):
        base, exponent = factor.as_base_exp()
        if sign := known_sign(factor):
            rest *= sign
        elif factor.is_Pow and not exponent.is_integer and is_real(exponent):
            bases += sign_conditions(base)
        else:
            rest *= base if exponent.is_odd else factor
    return bases if rest == 1 else [rest, *bases]
