"""The outline and the folding ranges."""

from collections.abc import Iterator

from lsprotocol import types

from aode_grammar import Clause, Equation, Span, Statement
from aode_server.lsp.buffer import Buffer
from aode_server.lsp.server import AodeServer
from aode_server.lsp.transport import Json
from aode_server.phrases.formulas import cut

_KINDS = {
    "equation": types.SymbolKind.Function,
    "family": types.SymbolKind.Class,
    "unknown": types.SymbolKind.Variable,
    "parameter": types.SymbolKind.Constant,
    "function": types.SymbolKind.Constant,
    "let": types.SymbolKind.Variable,
}


def register(server: AodeServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    async def symbols(params: types.DocumentSymbolParams) -> list[Json]:
        if not (buffer := await server.outline(params.text_document.uri)):
            return []
        tree = [
            _symbol(buffer, s)
            for s in buffer.document.statements
            if s.kind != "command" and not isinstance(s, Clause)
        ]
        if server.supports("text_document.document_symbol.hierarchical_document_symbol_support"):
            return tree
        return [
            {
                "name": s["name"],
                "kind": s["kind"],
                "location": {"uri": buffer.uri, "range": s["range"]},
            }
            for s in tree
        ]

    @server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)
    async def folds(params: types.FoldingRangeParams) -> list[Json]:
        buffer = await server.outline(params.text_document.uri)
        return [*_statement_folds(buffer), *_comment_folds(buffer)] if buffer else []


def _symbol(buffer: Buffer, statement: Statement) -> Json:
    place = buffer.json_range(statement.span)
    name = statement.name if isinstance(statement, Equation) and statement.name_span else None
    symbol: Json = {
        "name": name or _excerpt(buffer, statement.span) or statement.kind,
        "kind": _KINDS.get(statement.kind, types.SymbolKind.Property),
        "range": place,
        "selectionRange": place,
    }
    if isinstance(statement, Equation):
        if statement.clauses:
            symbol["range"] = buffer.json_range(statement.block)
            symbol["children"] = [_symbol(buffer, clause) for clause in statement.clauses]
        if name and statement.name_span:
            body = _excerpt(buffer, Span(statement.name_span.end, statement.span.end))
            symbol["detail"] = body.lstrip(": ")
            symbol["selectionRange"] = buffer.json_range(statement.name_span)
    return symbol


def _excerpt(buffer: Buffer, span: Span) -> str:
    start = buffer.document.text[span.start : min(span.end, span.start + 200)]
    return cut(" ".join(start.split()), 60)


def _statement_folds(buffer: Buffer) -> Iterator[Json]:
    spans = [s.block if isinstance(s, Equation) else s.span for s in buffer.document.statements]
    for span in spans:
        (first, _), (last, _) = map(buffer.document.lines.position, span)
        if last > first:
            yield {"startLine": first, "endLine": last}


def _comment_folds(buffer: Buffer) -> Iterator[Json]:
    document = buffer.document
    runs: list[list[int]] = []
    for start, _ in document.comments:
        line, column = document.lines.position(start)
        if document.text[start - column : start].strip():
            continue
        if runs and runs[-1][1] == line - 1:
            runs[-1][1] = line
        else:
            runs.append([line, line])
    return ({"startLine": a, "endLine": b, "kind": "comment"} for a, b in runs if b > a)
