"""Highlighting by meaning: in `axy'` each letter has a colour of its own."""

from lsprotocol import types

from aode_grammar import Span
from aode_server.lsp.buffer import Buffer, Json
from aode_server.lsp.handshake import TOKEN_TYPES
from aode_server.lsp.server import AodeServer

# Operators are left to the client's grammar.
_TYPES = {
    "keyword": "keyword",
    "function": "function",
    "unknown": "function",
    "variable": "variable",
    "parameter": "parameter",
    "constant": "parameter",
    "abbreviation": "macro",
    "equation": "type",
    "builtin": "number",
    "number": "number",
    "comment": "comment",
}
_INDEX = {kind: TOKEN_TYPES.index(name) for kind, name in _TYPES.items()}
# Bits: readonly and defaultLibrary.
_MODIFIERS = {"constant": 1, "function": 2, "builtin": 2}


def register(server: AodeServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL)
    def full(params: types.SemanticTokensParams) -> Json:
        buffer = server.buffer(params.text_document.uri)
        return {"data": _encoded(buffer, None) if buffer else []}

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE)
    def part(params: types.SemanticTokensRangeParams) -> Json:
        buffer = server.buffer(params.text_document.uri)
        return {"data": _encoded(buffer, buffer.span(params.range)) if buffer else []}


def _encoded(buffer: Buffer, span: Span | None) -> list[int]:
    data: list[int] = []
    last_line = last_column = 0
    for token in buffer.document.tokens(span):
        if token.kind not in _INDEX:
            continue
        line, column = buffer.place(token.span.start)
        length = buffer.place(token.span.end)[1] - column
        step = column - last_column if line == last_line else column
        data += line - last_line, step, length, _INDEX[token.kind], _MODIFIERS.get(token.kind, 0)
        last_line, last_column = line, column
    return data
