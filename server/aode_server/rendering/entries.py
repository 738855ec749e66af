"""The lines of a report, and those that help to read one: named roots, and decimals."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from aode_server.phrases.formulas import Formula, listed, text
from aode_server.phrases.roots import Names, is_root
from aode_solver.report import Interval
from aode_terms.decimals import rounded
from aode_terms.terms import (
    Relation,
    Term,
    children,
    free_names,
    has_call,
    replaced_parts,
)


@dataclass(frozen=True)
class Entry:
    """Words, then formulas, then a remark on them. Any of the three may be empty."""

    text: str = ""
    formulas: tuple[Formula, ...] = ()
    note: str = ""
    # A shorter note, for where room is scarce.
    gist: str = ""
    # The conditions that the note spells out.
    nonnegative: tuple[Term, ...] = ()
    interval: Interval | None = None
    # Is it a further piece of the solution in the entry before it?
    is_sequel: bool = False
    # The formulas with their roots written out, if these are named. That is what gets copied.
    whole: tuple[Formula, ...] = ()


@dataclass(frozen=True)
class Section:
    title: str
    entries: tuple[Entry, ...]


@dataclass(frozen=True)
class ReadingAids:
    # The values of roots and special constants.
    numbers: dict[Term, float]
    # The names that no constant holds.
    varying: frozenset[str]
    wants_decimals: bool

    def __call__(self, entry: Entry) -> Iterator[Entry]:
        """Yield the entry with its roots named, their definitions, and its rounded form."""
        exact = [formula for formula in entry.formulas if isinstance(formula, Relation)]
        has_roots = any(has_call(side, "rootof") for r in exact for side in (r.left, r.right))
        yield from self._with_names(entry, exact) if has_roots else [entry]
        if has_roots or self.wants_decimals:
            short = tuple(Relation(self._rounded(r.left), self._rounded(r.right)) for r in exact)
            if "." in (shown := listed(short)) and "rootof" not in shown:
                yield Entry("In decimals:", short)

    def _with_names(self, entry: Entry, exact: list[Relation]) -> Iterator[Entry]:
        names = Names.for_formulas(exact, self.varying)
        short = tuple(Relation(names.shortened(r.left), names.shortened(r.right)) for r in exact)
        yield replace(entry, formulas=short, whole=entry.formulas)
        for index, (term, definition) in enumerate(names):
            word, value = "and" if index else "where", text(self._rounded(term))
            is_known = not free_names(term) and "rootof" not in value
            if is_root(term):
                which = f"the real root near {value}" if is_known else "a root"
                polynomial = children(definition.right)[0]
                yield Entry(f"{word} {text(definition.left)} is {which} of", (polynomial,))
            else:
                yield Entry(word, (definition,), f"about {value}" * is_known)

    def _rounded(self, term: Term) -> Term:
        return rounded(replaced_parts(term, {t: Fraction(v) for t, v in self.numbers.items()}))
