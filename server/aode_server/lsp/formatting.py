"""Formatting, as one edit around what changes, so that the cursor and the folds stay."""

from lsprotocol import types

from aode_grammar import Span, TextEdit, format_text
from aode_server.lsp.server import AodeServer
from aode_server.workers.process import in_thread


def register(server: AodeServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_FORMATTING)
    async def format_document(params: types.DocumentFormattingParams) -> list[types.TextEdit]:
        if not (buffer := await server.ready(params.text_document.uri)):
            return []
        old = buffer.document.text
        new = await in_thread(lambda: format_text(old))
        server.insist_on(buffer.uri, buffer.version)
        return [buffer.edit(_difference(old, new))] if new != old else []


def _difference(old: str, new: str) -> TextEdit:
    # No edit may begin or end between the two characters of a CRLF.
    start = len(_common_start(old, new).rstrip("\r"))
    kept = len(_common_start(old[start:][::-1], new[start:][::-1]).rstrip("\n"))
    return TextEdit(Span(start, len(old) - kept), new[start : len(new) - kept])


def _common_start(old: str, new: str) -> str:
    differences = (i for i, (a, b) in enumerate(zip(old, new, strict=False)) if a != b)
    return old[: next(differences, len(new))]
