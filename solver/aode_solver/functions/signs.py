"""Splitting the argument of a logarithm or a root into positive factors.

log(a*b) = log(a) + log(b) holds where a and b are positive. Constant factors have a known sign. The
others have one near a given point, and what that assumes is recorded.
"""

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.factoring import prime_powers, rational_factors
from aode_solver.algebra.field import RATIONALS, Element, Pole, Variable
from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Point
from aode_solver.functions.generators import I, applied, meaning
from aode_solver.functions.lattice import Restart
from aode_terms.functions import is_arbitrary
from aode_terms.terms import free_names

Factors = list[tuple[Element, int]]

_MOST_MONOMIALS_TO_FACTOR = 400


class Signs:
    def __init__(self, near: Point | None) -> None:
        self.near = near
        # What the identities that were used assume to be positive.
        self.conditions: dict[Element, None] = {}
        # Is there an argument that may share a factor with another and could not be split?
        self.entangled = False
        self._owners: dict[Element, Element] = {}
        self._shared: set[Element] = set()

    def sign(self, f: Element) -> int:
        """Return 1 or -1 for a real value that is constant or taken at the point, else 0."""
        term = expanded(f)
        point = self.near if free_names(term) else Point()
        return 0 if point is None else balls.sign(point(term))

    def assume(self, f: Element) -> None:
        if free_names(expanded(f)):
            self.conditions[f] = None

    def is_real(self, u: Element) -> bool:
        """Return whether u is real, assuming if need be what makes it so near the point."""
        doubtful = [g for g in u.generators() if not _is_always_real(g)]
        if not all(self.sign(g) for g in doubtful):
            return False
        for function, arguments in map(meaning, doubtful):
            if function in ("log", "power"):
                self.assume(self.sign(arguments[0]) * arguments[0])
        return True

    def split(self, f: Element) -> tuple[int, Factors]:
        """Return a sign and factors with exponents. All but perhaps the last one are positive."""
        if not f:
            raise Pole("the logarithm of zero")
        above, below = int(f.num.content()), int(f.den.content())
        numbers = [*prime_powers(above), *((p, -k) for p, k in prime_powers(below))]
        found: Factors = [(RATIONALS(p), k) for p, k in numbers]
        rest, varying = f * below / above, []
        for part, k in _irreducible(rest):
            if sign := self._constant_sign(part):
                found.append((sign * part, k))
                rest /= (sign * part) ** k
            else:
                varying.append((part, k))
        if varying and not self._must_split(rest, varying):
            return 1, [*found, (rest, 1)]
        oriented = [(self.sign(part) * part, k) for part, k in varying]
        for part, _ in oriented:
            self.assume(part)
        return self.sign(rest), [*found, *oriented]

    def _constant_sign(self, f: Element) -> int:
        if len(f.num) == 1 and meaning(g := f.generators()[0]).function == "exp":
            return int(self.is_real(meaning(g).arguments[0]))
        return 0 if free_names(expanded(f)) else self.sign(f)

    def _must_split(self, whole: Element, factors: Factors) -> bool:
        """An argument stays whole unless it repeats a factor, or shares one with another."""
        parts = [part for part, _ in factors]
        clashes = [p for p in parts if self._owners.setdefault(p, whole) != whole]
        wanted = any(abs(k) > 1 or p in self._shared for p, k in factors)
        if not (wanted or clashes):
            return False
        if not all(map(self.sign, parts)):
            self.entangled = True
            return False
        is_news = not self._shared.issuperset(clashes)
        self._shared.update(parts)
        if is_news:
            raise Restart
        return True


def _irreducible(f: Element) -> Factors:
    """Return the factors over Q, with 1 - cos(u)^2 as the square of the sine."""
    if f.size > _MOST_MONOMIALS_TO_FACTOR:
        return [(f, 1)]
    found = dict(rational_factors(f)) | {p: -k for p, k in rational_factors(f.denominator)}
    for g in f.generators():
        if meaning(g).function == "cos" and found.get(g - 1, 0) == found.get(g + 1):
            sine = applied("sin", *meaning(g).arguments)
            k = found.pop(g - 1) + found.pop(g + 1) + found.pop(sine, 0)
            found |= {sine: k} if k else {}
    return list(found.items())


def _is_always_real(g: Variable) -> bool:
    function, arguments = meaning(g)
    if not function:
        return not g.generator.inside and g.name.isidentifier()
    entire = function in ("exp", "sin", "cos", "atan") or is_arbitrary(function)
    inner = (h for a in arguments for h in a.generators())
    return g != I and function != "power" and entire and all(map(_is_always_real, inner))
