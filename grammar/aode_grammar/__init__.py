"""The `.aode` language: text to resolved statements, and expressions back to text."""

from aode_grammar.diagnostics import Diagnostic, Fix, TextEdit, apply_edits
from aode_grammar.document import Document
from aode_grammar.expressions import Call, Expression, Power, Product, Relation, Sum, Symbol
from aode_grammar.files import DecodeError, SourceFile, decode, line_end
from aode_grammar.positions import LineIndex, Span
from aode_grammar.statements import (
    Clause,
    Definition,
    Equation,
    InitialCondition,
    Statement,
    Token,
    Unknown,
)

__all__ = [
    "Call",
    "Clause",
    "DecodeError",
    "Definition",
    "Diagnostic",
    "Document",
    "Equation",
    "Expression",
    "Fix",
    "InitialCondition",
    "LineIndex",
    "Power",
    "Product",
    "Relation",
    "SourceFile",
    "Span",
    "Statement",
    "Sum",
    "Symbol",
    "TextEdit",
    "Token",
    "Unknown",
    "apply_edits",
    "decode",
    "line_end",
]
