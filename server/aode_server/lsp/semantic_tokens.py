"""Highlighting by meaning: in `axy'` each letter has a colour of its own."""

import asyncio

from lsprotocol import types

from aode_grammar import Span
from aode_server.lsp.buffer import Buffer, Json, units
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
_PIECE = 8000  # characters
# Bits: readonly and defaultLibrary.
_MODIFIERS = {"constant": 1, "function": 2, "builtin": 2}


def register(server: AodeServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL)
    async def full(params: types.SemanticTokensParams) -> Json:
        buffer = await server.ready(params.text_document.uri)
        return {
            "data": await _encoded(buffer, Span(0, len(buffer.document.text))) if buffer else []
        }

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE)
    async def part(params: types.SemanticTokensRangeParams) -> Json:
        buffer = await server.ready(params.text_document.uri)
        return {"data": await _encoded(buffer, buffer.span(params.range)) if buffer else []}


async def _encoded(buffer: Buffer, span: Span) -> list[int]:
    """In pieces of whole lines, between which other messages get their turn."""
    data: list[int] = []
    line = 0
    start = buffer.line_span(span.start).start
    while start <= span.end:
        end = buffer.line_span(min(start + _PIECE, span.end)).end
        line = _encode(buffer, Span(start, end), line, data)
        start = end + 1
        await asyncio.sleep(0)
    return data


def _encode(buffer: Buffer, span: Span, line: int, data: list[int]) -> int:
    """Append the tokens in `span`, each relative to the one before. Returns the last one's line."""
    text, line_end, previous = buffer.document.text, -1, 0
    for (start, end), kind, _, _ in buffer.document.tokens(span):
        if kind not in _INDEX or start < span.start or start >= span.end:
            continue
        if start < line_end:
            down, right = 0, units(text[previous:start], buffer.encoding)
        else:
            line_end, (next_line, right) = buffer.line_span(start).end, buffer.place(start)
            down, line = next_line - line, next_line
        length = units(text[start:end], buffer.encoding)
        data += down, right, length, _INDEX[kind], _MODIFIERS.get(kind, 0)
        previous = start
    return line
