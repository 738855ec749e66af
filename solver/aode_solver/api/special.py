"""The functions that SymPy lacks. They evaluate, differentiate and pickle as its own do."""

from typing import Any, TypeAlias

import mpmath
import sympy
from sympy.core.function import ArgumentIndexError

from aode_terms.functions import FUNCTIONS

Expr: TypeAlias = Any


class _Special(sympy.Function):  # type: ignore[misc]
    """A row of the function table, which has the name of the class."""

    def fdiff(self, argindex: int = 1) -> Expr:
        row = FUNCTIONS[type(self).__name__]
        if row.slope is None or argindex != row.slot + 1:
            raise ArgumentIndexError(self, argindex)
        values = dict(zip(row.arguments, self.args, strict=True))
        # The slopes of these rows hold no functions but these classes.
        return sympy.parse_expr(row.slope, {**CLASSES, **values})

    def _eval_mpmath(self) -> tuple[Any, tuple[Expr, ...]]:
        return self._imp_, self.args

    @classmethod
    def _imp_(cls, *arguments: Any) -> Any:
        """Return the numerical value. `lambdify` looks for this name too."""
        return getattr(mpmath, FUNCTIONS[cls.__name__].mpmath or cls.__name__)(*arguments)


class hyp0f1(_Special):
    nargs = 2

    def _eval_rewrite_as_hyper(self, b: Expr, z: Expr, **_: Any) -> Expr:
        return sympy.hyper([], [b], z)


class hyperu(_Special):
    nargs = 3


class legendrep(_Special):
    """SymPy's `assoc_legendre` applies identities that hold for whole numbers only."""

    nargs = 3


class legendreq(_Special):
    nargs = 3


class _Jacobi(_Special):
    nargs = 2

    @classmethod
    def _imp_(cls, *arguments: Any) -> Any:
        return mpmath.chop(mpmath.ellipfun(cls.__name__, *arguments))


class sn(_Jacobi):
    pass


class cn(_Jacobi):
    pass


class dn(_Jacobi):
    pass


class am(_Special):
    nargs = 2

    @classmethod
    def _imp_(cls, *arguments: Any) -> Any:
        z, m = map(mpmath.mpmathify, arguments)
        turns = int(mpmath.nint((z / mpmath.ellipk(m)).real / 2)) if m.real < 1 else 0
        sine, cosine = sn._imp_(z, m), cn._imp_(z, m)
        return turns * mpmath.pi + 2 * mpmath.atan(sine / (1 - 2 * (turns % 2) + cosine))


class wp(_Special):
    nargs = 3

    @classmethod
    def _imp_(cls, *arguments: Any) -> Any:
        return _weierstrass(*arguments)[0]


class wpprime(_Special):
    nargs = 3

    @classmethod
    def _imp_(cls, *arguments: Any) -> Any:
        return _weierstrass(*arguments)[1]


def _weierstrass(z: Any, g2: Any, g3: Any) -> tuple[Any, Any]:
    """Return the function and its derivative: the series at 0, then the duplication formula."""
    if z == 0:
        return mpmath.inf, mpmath.nan
    size = abs(z) * max(abs(g2) ** 0.25, abs(g3) ** (1 / 6))
    doublings = max(0, mpmath.mag(size)) + mpmath.mp.prec // 8 + 2 if size else 0
    with mpmath.extraprec(8 * doublings + 20):
        u = mpmath.mpmathify(z) / 2**doublings
        p = u**-2 + g2 * u**2 / 20 + g3 * u**4 / 28 + g2**2 * u**6 / 1200
        slope = -2 * u**-3 + g2 * u / 10 + g3 * u**3 / 7 + g2**2 * u**5 / 200
        for _ in range(doublings):
            tangent = (6 * p**2 - g2 / 2) / slope
            doubled = tangent**2 / 4 - 2 * p
            p, slope = doubled, -slope - tangent * (doubled - p)
    return +p, +slope


class rootof(sympy.Function):  # type: ignore[misc]
    """One fixed root of a polynomial in the second argument, which is bound.

    SymPy's own CRootOf takes rational coefficients only.
    """

    nargs = 2

    @property
    def bound_symbols(self) -> list[Expr]:
        return [self.args[1]]

    @property
    def free_symbols(self) -> set[Expr]:
        return set(self.args[0].free_symbols - {self.args[1]})

    @property
    def is_number(self) -> bool:
        return not self.free_symbols and not self.atoms(sympy.core.function.AppliedUndef)

    def _eval_subs(self, old: Expr, new: Expr) -> Expr:
        polynomial, s = self.args
        if old.has(s):
            return self
        bound = sympy.Dummy(s.name) if new.has(s) else s
        return rootof(polynomial.xreplace({s: bound})._subs(old, new), bound)

    def _eval_derivative(self, variable: Expr) -> Expr:
        polynomial, s = self.args
        if variable == s:
            return sympy.S.Zero
        return (-polynomial.diff(variable) / polynomial.diff(s)).subs(s, self)

    def _eval_evalf(self, prec: int) -> Expr:
        """Return the greatest real root if there is one, as the plots do."""
        if not self.is_number:
            return None
        polynomial, s = self.args
        digits = mpmath.libmp.prec_to_dps(prec) + 1
        roots = sympy.Poly(polynomial.evalf(2 * digits), s).nroots(digits, maxsteps=500)
        return max(roots, key=lambda root: (bool(root.is_real), *root.as_real_imag()[::-1]))


CLASSES = {
    f.__name__: f
    for f in (hyp0f1, hyperu, legendrep, legendreq, am, sn, cn, dn, wp, wpprime, rootof)
}
