"""Highlighting by meaning: in `axy'` each letter has a colour of its own."""

import asyncio
import sys
from heapq import merge
from operator import itemgetter
from typing import NamedTuple
from weakref import WeakKeyDictionary

from lsprotocol import types

from aode_grammar import Span
from aode_server.lsp.buffer import Buffer, units
from aode_server.lsp.handshake import TOKEN_TYPES
from aode_server.lsp.server import AodeServer
from aode_server.lsp.transport import Json

# Operators are left to the client's grammar.
_TYPES = {
    "keyword": "keyword",
    "function": "function",
    "unknown": "function",
    "arbitrary": "function",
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
_PIECES_AT_ONCE = 100
# Bits: readonly and defaultLibrary.
_MODIFIERS = {"constant": 1, "function": 2, "builtin": 2}


def register(server: AodeServer) -> None:
    refreshes: dict[str, asyncio.Future[None]] = {}

    async def refresh_when_read(uri: str) -> None:
        if document := server.documents.get(uri):
            await document.ready()
        del refreshes[uri]
        server.refresh(types.WORKSPACE_SEMANTIC_TOKENS_REFRESH)

    async def to_colour(uri: str, first: int, last: int) -> Buffer | None:
        """Return what is ready, unless the client cannot be told to ask for the rest later."""
        if not server.supports("workspace.semantic_tokens.refresh_support"):
            return await server.ready(uri)
        buffer = await server.excerpt(uri, first, last, is_known_enough=True)
        if buffer and not buffer.is_whole and uri not in refreshes:
            refreshes[uri] = asyncio.ensure_future(refresh_when_read(uri))
        return buffer

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL)
    async def full(params: types.SemanticTokensParams) -> Json:
        buffer = await to_colour(params.text_document.uri, 0, sys.maxsize)
        return {
            "data": await _encoded(buffer, Span(0, len(buffer.document.text))) if buffer else []
        }

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE)
    async def part(params: types.SemanticTokensRangeParams) -> Json:
        lines = params.range.start.line, params.range.end.line
        buffer = await to_colour(params.text_document.uri, *lines)
        return {"data": await _encoded(buffer, buffer.span(params.range)) if buffer else []}


class _Run(NamedTuple):
    """A statement's tokens, encoded so that they hold wherever it stands."""

    text: str
    encoding: str
    # Where its first and last token start, counted from the start of the statement.
    first: int
    last: int
    # Without the position of the first token.
    data: list[int]


# By the statement's reading, which outlives edits elsewhere.
_RUNS: WeakKeyDictionary[object, _Run] = WeakKeyDictionary()


async def _encoded(buffer: Buffer, span: Span) -> list[int]:
    """The statements and comments that meet the span. Other messages get their turn meanwhile."""
    data: list[int] = []
    line = column = covered = 0
    document = buffer.document
    statements: list[tuple[Span, int | None]]
    statements = [(statement.span, index) for index, statement in enumerate(document.statements)]
    comments = [(comment, None) for comment in document.comments]
    for count, (place, index) in enumerate(merge(statements, comments, key=itemgetter(0))):
        if place.start < covered or place.end < span.start or place.start > span.end:
            continue
        covered = place.end
        if (run := _run(buffer, place, index)).data:
            next_line, next_column = buffer.place(place.start + run.first)
            data += next_line - line, next_column - (column if next_line == line else 0)
            data += run.data
            line, column = buffer.place(place.start + run.last)
        if count % _PIECES_AT_ONCE == 0:
            await asyncio.sleep(0)
    return data


def _run(buffer: Buffer, span: Span, index: int | None) -> _Run:
    text = buffer.document.text[span.start : span.end]
    if index is None:
        return _Run(
            text, buffer.encoding, 0, 0, [units(text, buffer.encoding), _INDEX["comment"], 0]
        )
    key = buffer.document.placed[index].reading
    if (run := _RUNS.get(key)) is None or (run.text, run.encoding) != (text, buffer.encoding):
        run = _RUNS[key] = _encode(buffer, span, index)
    return run


def _encode(buffer: Buffer, span: Span, index: int) -> _Run:
    """Each token's position is relative to the one before."""
    text = buffer.document.text[span.start : span.end]
    tokens = [t for t in buffer.document.colours(index) if t[2] in _INDEX and 0 <= t[0] < len(text)]
    is_ascii = text.isascii()
    data: list[int] = []
    line, line_end, previous = 0, -1, 0
    for start, end, kind in tokens:
        if start < line_end:
            down = 0
            right = start - previous if is_ascii else units(text[previous:start], buffer.encoding)
        else:
            line_end = buffer.line_span(span.start + start).end - span.start
            next_line, right = buffer.place(span.start + start)
            down, line = next_line - line, next_line
        length = end - start if is_ascii else units(text[start:end], buffer.encoding)
        data += down, right, length, _INDEX[kind], _MODIFIERS.get(kind, 0)
        previous = start
    return _Run(text, buffer.encoding, tokens[0][0] if tokens else 0, previous, data[2:])
