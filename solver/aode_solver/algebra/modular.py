"""Images of exact fields modulo a prime, for work that is checked or proved afterwards."""

import random
from collections.abc import Iterator, Mapping

from flint import fmpz, fmpz_mpoly, nmod, nmod_mat, nmod_mpoly, nmod_mpoly_ctx, nmod_poly

from aode_solver.algebra.field import Element, Field, Variable

__all__ = ["Residues", "nmod", "nmod_mat", "nmod_mpoly", "nmod_poly", "primes"]

_PRIMES: list[int] = []


def primes() -> Iterator[int]:
    """The primes below 2^61, descending."""
    index = 0
    while True:
        if index == len(_PRIMES):
            candidate = _PRIMES[-1] - 2 if _PRIMES else 2**61 - 1
            while not fmpz(candidate).is_prime():
                candidate -= 2
            _PRIMES.append(candidate)
        yield _PRIMES[index]
        index += 1


class Residues:
    """A homomorphism into F_p: seeded random values for the variables, and roots to match.

    An unlucky choice raises ZeroDivisionError where a denominator vanishes.
    """

    def __init__(
        self, field: Field, seed: int = 0, fixed: Mapping[Variable, int] | None = None
    ) -> None:
        self.field = field
        self.random = random.Random(seed)
        given = {v.name: value for v, value in (fixed or {}).items()}
        for self.prime in primes():
            self.values = [given.get(g.name, self.draw()) for g in field.generators]
            if all(self._choose_root(i) for i in reversed(range(len(field.tower)))):
                return

    def draw(self) -> int:
        return self.random.randrange(1, self.prime)

    def _choose_root(self, index: int) -> bool:
        image = self._image(self.field.relations[index], [index])
        found = univariate(image).roots()
        self.values[index] = min((int(root) for root, _ in found), default=0)
        return bool(found) and all(m == 1 for _, m in found)

    def _image(self, f: fmpz_mpoly, kept: list[int]) -> nmod_mpoly:
        names = self.field.context.names()
        full = nmod_mpoly_ctx.get(names, modulus=self.prime).from_dict(f.to_dict())
        values = {i: v for i, v in enumerate(self.values) if i not in kept}
        small = nmod_mpoly_ctx.get(tuple(names[i] for i in kept), modulus=self.prime)
        return (full.subs(values) if values else full).project_to_context(small)

    def _own(self, f: Element) -> Element:
        if (f := self.field(f)).field is not self.field:
            raise ValueError("the element is not in the field that was reduced")
        return f

    def value(self, f: Element) -> nmod:
        f = self._own(f)
        return nmod(f.num(*self.values), self.prime) / nmod(f.den(*self.values), self.prime)

    def polynomial(self, f: Element, *variables: Variable) -> nmod_mpoly:
        """The image of a polynomial in the variables, which stay variables."""
        f = self._own(f)
        image = self._image(f.num, [self.field.index[v.name] for v in variables])
        return image * int(1 / self.value(f.denominator))

    def univariate(self, f: Element, v: Variable) -> nmod_poly:
        return univariate(self.polynomial(f, v))


def univariate(f: nmod_mpoly) -> nmod_poly:
    """A polynomial in which at most one variable occurs."""
    dense = [0] * (f.total_degree() + 1)
    for monomial, coefficient in f.terms():
        dense[sum(monomial)] = coefficient
    return nmod_poly(dense, f.context().modulus())
