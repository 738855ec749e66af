"""The Möbius map of a constant or a curve parameter that makes a formula shortest."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from flint import fmpz, fmpz_mpoly

from aode_solver.algebra import integer_polynomials as integer
from aode_solver.algebra.binary_forms import Forms, Map
from aode_solver.algebra.field import Element, Variable, common_field
from aode_solver.algebra.linear import cleared
from aode_solver.algebra.minimal_forms import minimal_forms
from aode_solver.algebra.polynomials import lowest_terms

# Text this short has no swell to undo, and text this long has no structure to bring out.
_SHORT, _LONG = 60, 3000
_MOST_TERMS = 2000
_POINTS_TO_TRY = 3

# A value u/v of t.
Point = tuple[fmpz_mpoly, fmpz_mpoly]


def shortened(f: Element, c: Variable, *fixed: Variable) -> Element:
    """The same family f(c), with c replaced by a Möbius image that is free of `fixed`."""
    ((num, den),) = shortened_groups([lowest_terms(f, c, *fixed)], c, *fixed)
    return num / den


def shortened_relation(g: Element, c: Variable, *fixed: Variable) -> Element:
    """Likewise for the family of curves g = 0, with g a polynomial."""
    return shortened_groups([[g]], c, *fixed)[0][0]


def shortened_groups(
    groups: Sequence[Sequence[Element]], t: Variable, *fixed: Variable, free: Variable | None = None
) -> list[list[Element]]:
    """One map for several groups of polynomials in t, each group up to a common factor.

    The map may involve anything but `fixed`. Degrees in `free` are lowered first.
    """
    field = common_field([t, *(f for group in groups for f in group)])
    polynomials = [[field(f).num for f in (cleared(g) if g[1:] else g)] for g in groups]
    degrees = [max(f.degree(t) for f in group) for group in groups]
    forms = Forms(field, field.index[t.name], polynomials, degrees).primitive()
    if degrees[0] > 0 and sum(map(len, polynomials[0])) <= _MOST_TERMS:
        used = {g for group in groups for f in group for g in f.generators()} - {t}
        held = [field.index[g.name] for g in used if g.has(*fixed)]
        movable = sorted((g for g in used if not g.has(*fixed) and not g.is_root), key=repr)
        movable.sort(key=lambda g: g != free)
        forms = _shortest(forms, sorted(held), movable)
    return [[Element(field, f, field.unit) for f in group] for group in forms.groups]


def _shortest(forms: Forms, held: list[int], movable: list[Variable]) -> Forms:
    if forms.length > _SHORT:
        forms = min(forms, minimal_forms(forms, movable), key=_cost)
    if forms.length > _LONG:
        return forms
    sparsest = min(forms, *map(forms.moved, _frames(forms, held)), key=_sparseness)
    if sparsest is forms or forms.length <= _SHORT:
        return _scaled(sparsest, held)
    return min(forms, _scaled(sparsest, held), key=_cost)


def _scaled(forms: Forms, held: list[int]) -> Forms:
    while (better := min(forms, *map(forms.moved, _scalings(forms, held)), key=_cost)) is not forms:
        forms = better
    return forms


def _cost(forms: Forms) -> tuple[int, int]:
    """The length, then a liking for no t below the line and for positive signs."""
    below = sum(group[-1].degrees()[forms.index] > 0 for group in forms.groups if len(group) > 1)
    return forms.length + 4 * below, sum(c < 0 for g in forms.groups for f in g for c in f.coeffs())


def _sparseness(forms: Forms) -> tuple[int, tuple[int, int]]:
    """Frames are compared before they are scaled, so terms count for more than digits."""
    terms = sum(len(f) for group in forms.groups for f in group)
    length, signs = _cost(forms)
    return 6 * terms + length, (length, signs)


def _frames(forms: Forms, held: list[int]) -> Iterator[Map]:
    """Maps that send special values of t to infinity and zero."""
    points = _special_points(forms, held)
    for k, (a, c) in enumerate(points):
        others = [*points[:k], *points[k + 1 :], *_centre(forms, held, (a, c))]
        for b, d in others:
            if not forms.field.reduce(a * d - b * c).is_zero():
                yield a, b, c, d
    yield 0, 1, 1, 0


def _special_points(forms: Forms, held: list[int]) -> list[Point]:
    """The most frequent rational roots of the coefficients, infinity included."""
    one, zero = forms.field.unit, forms.field.unit * 0
    points: dict[str, Point] = {"oo": (one, zero)}
    weights: Counter[str] = Counter()
    for group, n in zip(forms.groups, forms.degrees, strict=True):
        for part in (part for f in group for part in integer.split(f, held)):
            weights["oo"] += n - int(part.degrees()[forms.index])
            for factor, exponent in integer.factor(part)[1]:
                if factor.degrees()[forms.index] == 1:
                    b, a = forms.coefficients(factor)
                    points[key := str(factor)] = -b, a
                    weights[key] += int(exponent)
    ranked = sorted(weights, key=lambda key: (-weights[key], len(key)))
    return [points[key] for key in ranked[:_POINTS_TO_TRY]]


def _centre(forms: Forms, held: list[int], infinity: Point) -> Iterator[Point]:
    """The value that completes the power, once `infinity` has been sent there."""
    a, c = infinity
    b, d = (c * 0, c**0) if c.is_zero() else (c**0, c * 0)
    moved = forms if c.is_zero() else forms.substituted((a, b, c, d))
    parts = (moved.coefficients(part) for f in moved.groups[0] for part in integer.split(f, held))
    coefficients = max(parts, key=len)
    if len(coefficients) > 1:
        u, v = -coefficients[-2], (len(coefficients) - 1) * coefficients[-1]
        yield a * u + b * v, c * u + d * v


def _scalings(forms: Forms, held: list[int]) -> Iterator[Map]:
    """Factors that even out two coefficients, and a change of sign."""
    yield -1, 0, 0, 1
    columns: list[tuple[int, fmpz_mpoly]] = []
    for f in forms.groups[0]:
        parts = ((i, c) for i, c in enumerate(forms.coefficients(f)) if not c.is_zero())
        columns += [(i, integer.content(integer.split(c, held))) for i, c in parts]
    seen = {"1/1"}
    for (i, low), (j, high) in pairwise([*columns, columns[0]]):
        if i != j:
            ratio = forms.field.fraction(*((low, high) if i < j else (high, low)))
            a, d = (_root_part(part, abs(j - i)) for part in (ratio.num, ratio.den))
            if (key := f"{a}/{d}") not in seen:
                seen.add(key)
                yield a, 0, 0, d


def _root_part(f: fmpz_mpoly, n: int) -> fmpz_mpoly:
    """The largest evident g whose n-th power divides f."""
    if n == 1:
        return f if f.leading_coefficient() > 0 else -f
    number, parts = integer.factor(f, squarefree=True)
    result = f**0
    for part, exponent in (*parts, *fmpz(number).factor(trial_limit=100)):
        result *= part ** (exponent // n)
    return result
