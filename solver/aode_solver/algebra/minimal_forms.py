"""Undoing the swell that a Möbius map puts into binary forms (after Cremona and Stoll).

Minimisation: a map of determinant m leaves every form a power of one linear form modulo m, so m
divides the minors of their gradients. Reduction: a skew map leaves the two partial derivatives
nearly proportional, and a step of Euclid's algorithm on them takes a step of the map back.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations
from math import factorial, gcd

from flint import fmpz, fmpz_mpoly

from aode_solver.algebra import integer_polynomials as integer
from aode_solver.algebra.binary_forms import Forms, Map
from aode_solver.algebra.field import Element
from aode_solver.algebra.polynomials import reduce_modulo

# Modulo these primes a derivative can vanish, so every direction is tried.
_SMALL_PRIMES = (2, 3, 5, 7)
_TRIAL_PRIMES = 2000

Column = tuple[fmpz_mpoly, fmpz_mpoly]


def minimal_forms(forms: Forms, free: list[int]) -> Forms:
    """The maps may involve the variables `free`. Each in turn is dealt with and then left out."""
    for k, v in enumerate(free):
        if max(f.degrees()[v] for f in forms.groups[0]) > 0:
            reduce = partial(_lower_degree, v=v, free=free[k:])
            forms = _alternate(forms, partial(_remove_prime, v=v, free=free[k:]), reduce)
    return _alternate(forms, _remove_integer, _lower_height)


def _alternate(
    forms: Forms, minimize: Callable[[Forms], Forms | None], reduce: Callable[[Forms], Forms | None]
) -> Forms:
    while (better := reduce(forms) or minimize(forms)) is not None:
        forms = better
    return forms


def _columns(forms: Forms, free: list[int]) -> list[Column]:
    """The gradients at a few values of everything that a map may not involve."""
    others = [i for i in range(len(forms.field.gens)) if i not in free]
    points = [{i: (k + 2) * (j + 3) ** k % 101 for j, i in enumerate(others)} for k in range(4)]
    return [(a.subs(point), b.subs(point)) for a, b in forms.gradients() for point in points]


def _common_minor(columns: list[Column]) -> fmpz_mpoly:
    minors = [a * d - b * c for (a, b), (c, d) in combinations(columns, 2)]
    return integer.content([m for m in minors if not m.is_zero()] or [minors[0] + 1])


def _remove_prime(forms: Forms, v: int, free: list[int]) -> Forms | None:
    field, columns = forms.field, _columns(forms, free)
    variable = field.generator(field.generators[v])
    for prime, _ in _common_minor(columns).factor()[1]:
        if (degree := prime.degrees()[v]) <= 0:
            continue
        matrix: Map = (1, 0, 0, prime)
        for a, b in columns:
            if a.gcd(prime).is_constant():
                quotient = field.polynomial(-b) / field.polynomial(a)
                root = reduce_modulo(quotient, field.polynomial(prime), variable)
                matrix = (prime * root.den, root.num, 0, root.den)
                break
        moved = forms.substituted(matrix)
        if 2 * moved.contents[0].degrees()[v] > forms.degrees[0] * degree:
            return moved.primitive()
    return None


def _lower_degree(forms: Forms, v: int, free: list[int]) -> Forms | None:
    rows = list(zip(*forms.gradients(), strict=True))
    degrees = _row_degrees(forms, v)
    if min(degrees) < 0:
        return None
    gen = forms.field.gens[v]
    first, second = ([f // gen**d for f in row] for row, d in zip(rows, degrees, strict=True))
    a, b = max(zip(first, second, strict=True), key=lambda pair: len(pair[0]) + len(pair[1]))
    if (
        a.is_zero()
        or b.is_zero()
        or any(p * b != q * a for p, q in zip(first, second, strict=True))
    ):
        return None
    ratio: Element = forms.field.fraction(a, b)
    if any(forms.field.index[g.name] not in free for g in ratio.generators()):
        return None
    step = gen ** abs(degrees[0] - degrees[1])
    a, b = ratio.num, ratio.den
    moved = forms.moved((b, 0, -a * step, b) if degrees[0] >= degrees[1] else (a, -b * step, 0, a))
    return moved if sum(_row_degrees(moved, v)) < sum(degrees) else None


def _row_degrees(forms: Forms, v: int) -> list[int]:
    return [max(int(f.degrees()[v]) for f in row) for row in zip(*forms.gradients(), strict=True)]


def _remove_integer(forms: Forms) -> Forms | None:
    columns = _columns(forms, [])
    numbers = [(int(a.leading_coefficient()), int(b.leading_coefficient())) for a, b in columns]
    for m in _divisors(abs(int(_common_minor(columns).leading_coefficient()))):
        for matrix in _directions(m, numbers):
            moved = forms.substituted(matrix)
            if int(moved.contents[0].content()) ** 2 > m ** forms.degrees[0]:
                return moved.primitive()
    return None


def _divisors(number: int) -> Iterator[int]:
    """The likely determinants. A large one is used whole, since it cannot be factored."""
    parts = [int(p) for p, _ in fmpz(number).factor(trial_limit=_TRIAL_PRIMES)]
    rough = number
    for p in _SMALL_PRIMES:
        rough //= gcd(rough, p ** rough.bit_length())
    yield from (m for m in dict.fromkeys([rough, *reversed(parts)]) if m > 1)


def _directions(m: int, columns: list[tuple[int, int]]) -> list[Map]:
    if m in _SMALL_PRIMES:
        return [(1, 0, 0, m), *((m, r, 0, 1) for r in range(m))]
    for a, b in columns:
        if gcd(a, m) == 1:
            return [(m, -b * pow(a, -1, m) % m, 0, 1)]
        if gcd(b, m) == 1:
            return [(1, 0, -a * pow(b, -1, m) % m, m)]
    return []


def _lower_height(forms: Forms) -> Forms | None:
    first, mixed, second = _gram(forms)
    shift = round(Fraction(mixed, min(first, second))) if first and second else 0
    if not shift:
        return None
    moved = forms.moved((1, -shift, 0, 1) if first < second else (1, 0, -shift, 1))
    return moved if sum(_gram(moved)[::2]) < first + second else None


def _gram(forms: Forms) -> tuple[int, int, int]:
    """The products of the two partial derivatives in Bombieri's norm, which rotations keep."""
    n = forms.degrees[0] - 1
    weights = [factorial(i) * factorial(n - i) for i in range(n + 1)]

    def inner(f: dict[tuple[int, ...], int], g: dict[tuple[int, ...], int]) -> int:
        return int(sum(weights[m[forms.index]] * c * g.get(m, 0) for m, c in f.items()))

    pairs = [(a.to_dict(), b.to_dict()) for a, b in forms.gradients()]
    first, mixed, second = (
        sum(inner(p[i], p[j]) for p in pairs) for i, j in ((0, 0), (0, 1), (1, 1))
    )
    return first, mixed, second
