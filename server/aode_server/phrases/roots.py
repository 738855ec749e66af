"""Short names for the roots of polynomials in a formula, and for the constants made of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from aode_terms.notation import text
from aode_terms.terms import (
    Call,
    Product,
    Relation,
    Sum,
    Symbol,
    Term,
    add,
    children,
    free_names,
    fresh_name,
    has_call,
    multiply,
    rebuilt,
    subterms,
)

_LONGEST_UNNAMED = 10


def is_root(term: Term) -> bool:
    return type(term) is Call and term.function == "rootof"


@dataclass
class Names:
    """Names each root once, as `r`, and each long constant that holds one, as `a` or `b`."""

    # What a constant does not depend on: the variables, the unknowns and the arbitrary constants.
    varying: frozenset[str]
    taken: set[str]
    # Each name with its definition in earlier names, by the term that it stands for.
    defined: dict[Term, Relation] = field(default_factory=dict)

    @classmethod
    def for_formulas(cls, formulas: Sequence[Relation], varying: frozenset[str]) -> "Names":
        parts = (t for r in formulas for side in (r.left, r.right) for t in subterms(side))
        return cls(varying, {t.name for t in parts if type(t) is Symbol} | varying)

    def shortened(self, term: Term) -> Term:
        if not has_call(term, "rootof"):
            return term
        if self._is_constant(term) or is_root(term):
            return self._named(term)
        if type(term) is Product or type(term) is Sum:
            join = multiply if type(term) is Product else add
            fixed = list(filter(self._is_constant, children(term)))
            others = [self.shortened(t) for t in children(term) if not self._is_constant(t)]
            constant = self.shortened(join(*fixed))
            return multiply(constant, *others) if join is multiply else add(*others, constant)
        return rebuilt(term, self.shortened)

    def _is_constant(self, term: Term) -> bool:
        return self.varying.isdisjoint(free_names(term))

    def _named(self, term: Term) -> Term:
        if term in self.defined:
            return self.defined[term].left
        short = rebuilt(term, self._with_roots)
        if not is_root(term) and len(text(short)) <= _LONGEST_UNNAMED:
            return short
        name = fresh_name("r q z" if is_root(term) else "a b A B C D E F G H", self.taken)
        self.taken.add(name)
        self.defined[term] = Relation(Symbol(name), short)
        return Symbol(name)

    def _with_roots(self, term: Term) -> Term:
        return self._named(term) if is_root(term) else rebuilt(term, self._with_roots)

    def __iter__(self) -> Iterator[tuple[Term, Relation]]:
        """Yield each term with its definition, the roots first."""
        return iter(sorted(self.defined.items(), key=lambda pair: not is_root(pair[0])))
