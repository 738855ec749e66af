"""A whole text, read."""

from dataclasses import dataclass

from aode_grammar.diagnostics import Diagnostic
from aode_grammar.positions import LineIndex, Span
from aode_grammar.statements import Equation, Statement


@dataclass
class Document:
    text: str
    lines: LineIndex
    statements: tuple[Statement, ...]  # in file order, clauses included
    equations: tuple[Equation, ...]  # equations and families, broken ones included
    diagnostics: tuple[Diagnostic, ...]
    comments: tuple[Span, ...]
