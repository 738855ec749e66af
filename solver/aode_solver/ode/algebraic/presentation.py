"""The form in which a family is shown: the shortest relation, solved for y if that stays short."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from aode_solver.algebra.field import Element, Variable
from aode_solver.algebra.polynomials import primitive, squarefree_factors
from aode_solver.notation import text
from aode_solver.ode.algebraic.forms import written
from aode_solver.ode.algebraic.radicals import nth_roots, radical_roots, with_radicals
from aode_solver.ode.first_order import Ode
from aode_solver.terms import Power, Term, free_names, subterms

# An explicit form is shown if it has at most this many characters, or little more than G.
_SHORT, _LITTLE_MORE = 44, 12
# Cheap to compare by their size alone, the longer relations are not written out.
_MOST_RELATIONS = 4


@dataclass(frozen=True)
class Presentation:
    polynomial: Element
    implicit: Term
    explicit: Term | None = None

    @property
    def cost(self) -> float:
        if self.explicit is None:
            return len(text(self.implicit)) + _SHORT
        return len(text(self.explicit)) + len(text(self.implicit)) / 4


def presentations(relations: Sequence[Element], ode: Ode) -> list[Presentation]:
    """The best presentation, followed by an implicit one to fall back on if that is explicit."""
    distinct = sorted({repr(g): g for g in relations}.values(), key=lambda g: g.size)
    implicit = [
        Presentation(g, written(g, ode.y, ode.x, ode.c)) for g in distinct[:_MOST_RELATIONS]
    ]
    plain = min(implicit, key=lambda p: p.cost)
    limit = len(text(plain.implicit)) + _LITTLE_MORE
    explicit = (e for p in implicit for e in _explicit(p, ode) if _is_short(e.explicit, limit, ode))
    best = min(explicit, key=lambda p: p.cost, default=None)
    return [plain] if best is None else [best, plain]


def _is_short(explicit: Term | None, limit: int, ode: Ode) -> bool:
    radicals = [t for t in subterms(explicit or 0) if _is_radical_of(t, ode.x)]
    nested = any(_is_radical_of(t, ode.x) for r in radicals for t in subterms(r) if t is not r)
    return len(text(explicit or 0)) <= (_SHORT if nested else max(_SHORT, limit))


def _is_radical_of(term: Term, x: Variable) -> bool:
    is_radical = isinstance(term, Power) and isinstance(term.exponent, Fraction)
    return is_radical and x.name in free_names(term)


def _explicit(given: Presentation, ode: Ode) -> Iterator[Presentation]:
    order = ode.y, ode.x, ode.c
    if found := _shortest(radical_roots(given.polynomial, ode.y, order), order):
        yield Presentation(given.polynomial, given.implicit, found)
    for polynomial, roots in _power_pencil(given.polynomial, ode):
        if found := _shortest(roots, order):
            yield Presentation(polynomial, written(polynomial, *order), found)


def _shortest(roots: Iterator[Element], order: tuple[Variable, ...]) -> Term | None:
    forms = (with_radicals(root, order) for root in roots)
    return min(forms, key=lambda form: len(text(form)), default=None)


def _power_pencil(g: Element, ode: Ode) -> Iterator[tuple[Element, Iterator[Element]]]:
    """For G = u*A^n - c*v*B^n with A and B linear in y, a new constant makes A/B = c*(v/u)^(1/n)."""
    y, c, n = ode.y, ode.c, g.degree(ode.y)
    if g.degree(c) != 1 or n == 1:
        return
    members = g.coefficients(c)
    bases = [_linear_base(m, y, n) for m in members]
    if (a := bases[0]) is None or (b := bases[1]) is None:
        return
    ratio = members[1] / b**n / (members[0] / a**n)
    ratio = primitive(ratio.numerator, ode.x) / primitive(ratio.denominator, ode.x)
    for scale in dict.fromkeys([c**0, _content(a, ode) / _content(b, ode)]):
        for constant in (scale * c, -scale * c):
            line = (a - constant * b * root for root in nth_roots(ratio, n, (y, ode.x, c)))
            roots = (-f.coefficient(y, 0) / f.coefficient(y, 1) for f in line)
            yield primitive(a**n - (constant * b) ** n * ratio, y, ode.x, c), roots


def _linear_base(f: Element, y: Variable, n: int) -> Element | None:
    """The A of degree at most 1 in y whose n-th power is f, up to a factor free of y."""
    match squarefree_factors(f, y):
        case []:
            return f.field.one
        case [(base, exponent)] if exponent == n:
            return base
    return None


def _content(f: Element, ode: Ode) -> Element:
    """The constant factor of the coefficient of y."""
    lead = f.leading(ode.y)
    return lead / primitive(lead, ode.x)
