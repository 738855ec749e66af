"""Elements as terms that a person would write.

`order` lists the main variables, most important first (y', y, x, c). Sums are sorted by it, and
products the other way round, which gives `a*c*x*y' + x + c^2`.
"""

from fractions import Fraction

from flint import fmpz_mpoly

from aode_solver.algebra import integer_polynomials as integer
from aode_solver.algebra.field import Element, Field, Variable
from aode_solver.algebra.polynomials import lowest_terms
from aode_solver.notation import text
from aode_solver.terms import Power, Product, Sum, Term, add, multiply, power

# Trying other groupings of a longer polynomial costs more than it gains.
_MOST_TERMS_TO_REGROUP = 120
# A larger common denominator would lengthen every term.
_LARGEST_COMMON_DIVISOR = 10**6


def expanded(f: Element, *order: Variable) -> Term:
    """Numerator over denominator, each multiplied out: the cheap form."""
    layout = _Layout(f.field, order)
    if f.den.is_constant() and (den := int(f.den.leading_coefficient())) > _LARGEST_COMMON_DIVISOR:
        return layout.expanded(f.num, Fraction(1, den))
    return _over(layout.expanded(f.num), layout.expanded(f.den))


def factored(f: Element, *order: Variable) -> Term:
    """A product of powers of expanded irreducible factors."""
    return _Layout(f.field, order).factored(f.num, f.den, regroup=False)


def express(f: Element, *order: Variable) -> Term:
    """The shortest of several forms: expanded, factored, or collected in a main variable."""
    if f.size <= 2 or f.size > _MOST_TERMS_TO_REGROUP:
        return expanded(f, *order)
    num, den = lowest_terms(f, *order)
    layout = _Layout(num.field, order)
    forms = [layout.factored(num.num, num.field(den).num, regroup=True)]
    if not den.is_algebraic:
        forms += layout.collected(num.field(f).num, num.field(f).den)
    return shortest(*forms)


def shortest(*forms: Term) -> Term:
    return forms[0] if len(forms) == 1 else min(forms, key=lambda form: len(text(form)))


def _over(num: Term, den: Term) -> Term:
    parts = den.factors if isinstance(den, Product) else (den,)
    return multiply(num, *(_raised(part, -1) for part in parts))


def _raised(base: Term, exponent: int) -> Term:
    match base:
        case _ if exponent == 1:
            return base
        case int() | Fraction():
            return Fraction(base) ** exponent
        case Power(inner, int() | Fraction() as own):
            return power(inner, own * exponent)
    return Power(base, exponent)


def _is_negative(term: Term) -> bool:
    first = term.factors[0] if isinstance(term, Product) else term
    return isinstance(first, int | Fraction) and first < 0


def _sum(terms: list[Term]) -> Term:
    """Start with a positive term where there is one: `1 - x`, not `-x + 1`."""
    whole = add(*terms)
    if not isinstance(whole, Sum) or not _is_negative(whole.terms[0]):
        return whole
    parts = list(whole.terms)
    first = next((i for i, part in enumerate(parts) if not _is_negative(part)), 0)
    return Sum((parts.pop(first), *parts))


class _Layout:
    def __init__(self, field: Field, order: tuple[Variable, ...]) -> None:
        self.field = field
        self.main = [field.index[v.name] for v in order if v.name in field.index]
        roots = len(field.tower)
        others = [i for i in range(roots, len(field.generators)) if i not in self.main]
        numbers = [i for i in reversed(range(roots)) if i not in self.main]
        self.sum_order = [*self.main, *others, *numbers]
        self.product_order = [*numbers, *others, *reversed(self.main)]

    def _sorted_terms(self, p: fmpz_mpoly) -> list[tuple[tuple[int, ...], int]]:
        terms = [(m, int(c)) for m, c in zip(p.monoms(), p.coeffs(), strict=True)]
        return sorted(terms, key=lambda t: [t[0][i] for i in self.sum_order], reverse=True)

    def _monomial(self, exponents: tuple[int, ...], coefficient: int | Fraction) -> Term:
        generators = self.field.generators
        powers = (
            _raised(generators[i].term, int(e)) for i in self.product_order if (e := exponents[i])
        )
        return multiply(coefficient, *powers)

    def expanded(self, p: fmpz_mpoly, scale: int | Fraction = 1) -> Term:
        return _sum([self._monomial(m, c * scale) for m, c in self._sorted_terms(p)])

    def factored(self, num: fmpz_mpoly, den: fmpz_mpoly, regroup: bool) -> Term:
        """With `regroup`, a product is kept only where it is shorter than the sum."""
        sign, above = self._product(num, regroup)
        other_sign, below = self._product(den, regroup)
        if sign == other_sign:
            return _over(above, below)
        forms = [_over(multiply(-1, above), below)]
        if regroup and len(num) > 1:
            forms.append(_over(self.expanded(num * other_sign), below))
        return shortest(*forms)

    def _product(self, p: fmpz_mpoly, regroup: bool) -> tuple[int, Term]:
        """A sign, and the rest as a product of factors that lead with positive terms."""
        if len(p) <= 1:
            sign = -1 if p.leading_coefficient() < 0 else 1
            return sign, self.expanded(p * sign)
        monomial = p.term_content()
        number, parts = integer.factor(p / monomial)
        sign, factors = number, []
        for part, exponent in sorted(parts, key=lambda item: len(item[0])):
            if self._sorted_terms(part)[0][1] < 0:
                part, sign = -part, sign * (-1) ** exponent
            form = shortest(*self.collected(part, part**0)) if regroup else self.expanded(part)
            factors.append(power(form, exponent))
        whole = multiply(self.expanded(monomial), *factors)
        if regroup and isinstance(whole, Product):
            whole = shortest(whole, self.expanded(p * sign))
        return sign, whole

    def collected(self, num: fmpz_mpoly, den: fmpz_mpoly) -> list[Term]:
        """The expanded form, and for main variables the sum over their powers."""
        forms = [_over(self.expanded(num), self.expanded(den))]
        if len(num) < (3 if den.is_one() else 2):
            return forms
        degrees, below = num.degrees(), den.degrees()
        for i in self.main:
            if degrees[i] > 0 and (below[i] <= 0 or len(den) == 1):
                forms.append(self._by_powers(num, den, i))
        return forms

    def _by_powers(self, num: fmpz_mpoly, den: fmpz_mpoly, index: int) -> Term:
        gen, groups = self.field.gens[index], []
        while not num.is_zero():
            lead = gen ** num.degrees()[index]
            top, num = divmod(num, lead)
            group = self.field.fraction(top * lead, den)
            forms = [self.factored(group.num, group.den, regroup=False)]
            if len(top) > 1:
                forms.append(_over(self.expanded(group.num), self.expanded(group.den)))
            groups.append(shortest(*forms))
        return _sum(groups)
