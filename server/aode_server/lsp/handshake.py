"""The reply to `initialize`, and with it the one list of what the server offers.

It is sent before pygls and the parser are imported, which takes ten times as long as everything
here. Some editors stand still until they have the reply.
"""

import json
from typing import Any, BinaryIO

from aode_server import VERSION

SHOW_PANEL = "aode.showPanel"  # the client's command
TRY_LONGER = "aode.tryLonger"
TOKEN_TYPES = "keyword", "function", "variable", "parameter", "macro", "type", "number", "comment"

_CAPABILITIES = {
    "textDocumentSync": {"openClose": True, "change": 1},  # whole texts
    "inlayHintProvider": {"resolveProvider": True},
    "inlineCompletionProvider": {},
    "completionProvider": {},
    "hoverProvider": True,
    "codeActionProvider": {"codeActionKinds": ["quickfix"]},
    "executeCommandProvider": {"commands": [TRY_LONGER]},
    "semanticTokensProvider": {
        "legend": {"tokenTypes": TOKEN_TYPES, "tokenModifiers": ["readonly", "defaultLibrary"]},
        "full": True,
        "range": True,
    },
    "documentSymbolProvider": True,
    "foldingRangeProvider": True,
    "definitionProvider": True,
    "referencesProvider": True,
    "documentHighlightProvider": True,
    "renameProvider": True,
    "documentFormattingProvider": True,
}


def shake_hands(source: BinaryIO, sink: BinaryIO) -> tuple[dict[str, Any], str] | None:
    """Answer `initialize`. Returns that request and the position encoding, or None at the end."""
    while (message := _receive(source)) is not None and message.get("method") != "exit":
        if message.get("method") == "initialize":
            offered = _dig(message, "general", "positionEncodings") or ()
            encoding = next((e for e in offered if e in ("utf-8", "utf-16", "utf-32")), "utf-16")
            capabilities = _CAPABILITIES | {"positionEncoding": encoding}
            if _dig(message, "textDocument", "rename", "prepareSupport"):
                capabilities["renameProvider"] = {"prepareProvider": True}
            about = {"name": "aode", "version": VERSION}
            _reply(sink, message, result={"capabilities": capabilities, "serverInfo": about})
            return message, encoding
        if "id" in message:
            _reply(sink, message, error={"code": -32002, "message": "Send `initialize` first."})
    return None


def _dig(request: Any, *path: str) -> Any:
    for key in "params", "capabilities", *path:
        request = request.get(key) if isinstance(request, dict) else None
    return request


def _receive(source: BinaryIO) -> dict[str, Any] | None:
    """Empty for a message that makes no sense."""
    length = 0
    while (line := source.readline()).strip():
        name, _, value = line.partition(b":")
        if name.lower() == b"content-length" and value.strip().isdigit():
            length = int(value)
    if not line:
        return None
    try:
        message = json.loads(source.read(length))
    except ValueError:
        return {}
    return message if isinstance(message, dict) else {}


def _reply(sink: BinaryIO, request: dict[str, Any], **content: object) -> None:
    body = json.dumps({"jsonrpc": "2.0", "id": request.get("id"), **content}).encode()
    sink.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    sink.flush()
