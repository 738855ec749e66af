"""Renaming arbitrary constants so that an answer gets shorter.

Any expression in the constants that can be solved for one of them may take that one's name:
`2*c1*x + c1*c2` is `c1*x + c2`. The family stays the same, and so does its number of constants.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from aode_solver.algebra.expressing import expanded, factored
from aode_solver.algebra.field import Element, Pole, Variable
from aode_solver.algebra.score import cost, length
from aode_solver.algebra.triangular_sets import Point
from aode_solver.functions import SPLIT, NoClosedForm, constant_factor, moving, substitute
from aode_solver.presentation.constants.moves import renamings, rescalings
from aode_solver.presentation.families import centred
from aode_solver.presentation.superposition import is_linear, simplest_basis
from aode_solver.presentation.writing import written
from aode_terms.terms import subterms

_ROUNDS = 8
_MOVES = 24
_DETOURS = 4
# The characters of all forms that are tried, as a measure of time.
_WORK = 1_500
_THOROUGH_WORK = 7_000
_MOST_TERMS = 90
_MOST_MONOMIALS, _LONGEST_FUNCTION = 40, 120


def tidied(
    values: Sequence[Element],
    constants: Sequence[Variable],
    main: Sequence[Variable],
    is_relation: bool = False,
    thorough: bool = False,
) -> list[Element]:
    """Return functions of the main variables, or a relation among them, with better constants."""
    constants = [c for c in constants if any(f.has(c) for f in values)]
    renaming = _Renaming(constants, main, is_relation, _THOROUGH_WORK if thorough else _WORK)
    best = renaming.form(values)
    for _ in range(_ROUNDS if sum(f.size for f in values) <= _MOST_TERMS else 0):
        if renaming.is_superposition(best):
            break
        near = renaming.neighbours(best)
        if thorough and near and near[0].length >= best.length:
            # A renaming may pay only together with the next one.
            far = (other for form in near[:_DETOURS] for other in renaming.neighbours(form)[:1])
            near = sorted(far, key=lambda form: form.length)
        if not near or near[0].length >= best.length:
            break
        best = near[0]
    if renaming.is_superposition(best):
        return [*best.values[:-1], simplest_basis(best.values[-1], constants, main)]
    return best.values


def rescaled(values: list[Element], x: Variable, c: Variable) -> list[Element]:
    """Return functions of x with their one constant changed so that no real member is lost."""
    if any(moving(f, c) or _is_long(f) for f in values):
        return values
    renaming = _Renaming([c], [x], False, _THOROUGH_WORK, rescalings)
    options = [values, *renaming.changed(values)]
    return min(options, key=lambda option: written_length(option, x, c)) if options[1:] else values


def _is_long(f: Element) -> bool:
    """Return whether no choice of the constant would make it readable."""
    return f.size > _MOST_MONOMIALS or any(len(g.name) > _LONGEST_FUNCTION for g in f.generators())


def written_length(values: list[Element], x: Variable, c: Variable) -> float:
    """Return the cost of the values as they will be written, plus a little for each c in them."""
    terms = [written(f, x, c) for f in values]
    constants = sum(part == c.term for term in terms for part in subterms(term))
    return cost(*terms) + 4 * constants


class _Form(NamedTuple):
    length: int
    values: list[Element]


@dataclass
class _Renaming:
    constants: Sequence[Variable]
    main: Sequence[Variable]
    is_relation: bool
    work: int
    moves: Callable[
        [Sequence[Element], Sequence[Variable], Sequence[Variable]], Iterator[Point]
    ] = renamings
    seen: set[str] = field(default_factory=set)

    def form(self, values: Sequence[Element]) -> _Form:
        if self.is_relation:
            values = [f.numerator / constant_factor(f.numerator, *self.main) for f in values]
        self.seen.add(repr(values))
        return _Form(sum(map(self._length, values)), list(values))

    def is_superposition(self, form: _Form) -> bool:
        *others, last = form.values
        fixed = not self.is_relation and not any(f.has(*self.constants) for f in others)
        return fixed and is_linear(last, self.constants)

    def _length(self, f: Element) -> int:
        plain = expanded(f)
        self.work -= length(plain) + 20
        return min(cost(plain), cost(centred(f, self.main, self.constants, factored)))

    def neighbours(self, form: _Form) -> list[_Form]:
        """Return the new forms that one move gives, shortest first."""
        new = (values for values in self.changed(form.values) if repr(values) not in self.seen)
        return sorted(map(self.form, new), key=lambda form: form.length)

    def changed(self, given: Sequence[Element]) -> Iterator[list[Element]]:
        """Yield the values after each move that keeps all the constants."""
        for move in islice(self.moves(given, self.constants, self.main), _MOVES):
            if self.work < 0:
                break
            try:
                values = [substitute(f, move, SPLIT) for f in given]
            except (NoClosedForm, Pole):
                continue
            if values != given and all(any(f.has(c) for f in values) for c in self.constants):
                yield values
