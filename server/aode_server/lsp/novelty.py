"""Which statements of a text would have to be parsed, and which of them a request needs."""

import re
from bisect import bisect_right
from collections.abc import Iterable

from aode_grammar import Clause, Document, Equation, Span, Statement, head_of, lay_out

_DECLARATIONS = "unknown", "parameter", "function", "let"


class Novelty:
    """A text's statements, compared with those of the version that was read last."""

    def __init__(self, text: str, known: frozenset[str]) -> None:
        self.statements = frozenset(chunk.text for chunk in lay_out(text).chunks)
        self._known = known
        self._redeclared = _redeclared(self.statements - known, known - self.statements)

    def cost(self, statements: Iterable[str]) -> int:
        """Return the number of characters in those that the reader has not cached."""
        names = self._redeclared
        return sum(
            len(statement)
            for statement in statements
            if statement not in self._known or (names and any(n in statement for n in names))
        )


def _redeclared(added: Iterable[str], removed: Iterable[str]) -> set[str]:
    """Return the names that may have another meaning now, so that their users are read again."""
    now, before = _declared(added), _declared(removed)
    # Every statement is read with the unknown, and holds the empty name.
    changed = {"" if kind == "unknown" else name for kind, name in now ^ before}
    return changed | {name for kind, name in now | before if kind == "let"}


def _declared(statements: Iterable[str]) -> set[tuple[str, str]]:
    """Return the names in the declarations, each with its keyword."""
    found: set[tuple[str, str]] = set()
    for statement in statements:
        if (head := head_of(statement, False)).kind in _DECLARATIONS:
            names = re.findall(r"\w+", statement[head.end :])
            found.update((head.kind, n) for n in (names[:1] if head.kind == "let" else names))
    return found


def needed(skimmed: Document, span: Span) -> list[Statement]:
    """Return the statements that decide how the lines of a span are read.

    They are the equations from the one above it onwards, their clauses, and every declaration
    before the last of these.
    """
    starts = [equation.span.start for equation in skimmed.equations]
    above, below = bisect_right(starts, span.start - 1), bisect_right(starts, span.end)
    start = starts[above - 1] if above else 0
    end = starts[below] if below < len(starts) else len(skimmed.text)
    return [
        statement
        for statement in skimmed.statements
        if statement.span.start < end
        and (start <= statement.span.start or not isinstance(statement, Equation | Clause))
    ]


def blanked(text: str, spans: Iterable[Span]) -> str:
    """Return the text with spaces in these spans, so that every other position stays."""
    pieces: list[str] = []
    position = 0
    for start, end in spans:
        pieces += text[position:start], _spaces(text[start:end])
        position = end
    return "".join(pieces) + text[position:]


def _spaces(text: str) -> str:
    if "\n" in text or "\r" in text:
        return re.sub(r"[^\r\n]+", lambda found: " " * len(found[0]), text)
    return " " * len(text)
