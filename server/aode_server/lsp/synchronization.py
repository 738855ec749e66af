"""Opening, changing and closing documents."""

from lsprotocol import types

from aode_grammar import LineIndex
from aode_server.lsp.buffer import offset_of
from aode_server.lsp.server import AodeServer


def register(server: AodeServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        server.document(item.uri).write(item.version, item.text)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        document = server.document(params.text_document.uri)
        text = document.text
        for change in params.content_changes:
            text = _apply(text, change, server.encoding)
        document.write(params.text_document.version, text)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        server.close(params.text_document.uri)


def _apply(text: str, change: types.TextDocumentContentChangeEvent, encoding: str) -> str:
    """We ask for whole texts, but some clients send ranges all the same."""
    if not isinstance(change, types.TextDocumentContentChangePartial):
        return change.text
    lines, place = LineIndex(text), change.range
    start, end = (offset_of(text, lines, p, encoding) for p in (place.start, place.end))
    return text[:start] + change.text + text[end:]
