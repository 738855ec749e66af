"""The features that answer requests, served by pygls."""

import logging
from enum import Enum

from cattrs import Converter
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.protocol import JsonRPCResponseMessage, default_converter

from aode_server import VERSION
from aode_server.lsp import (
    code_actions,
    completion,
    formatting,
    ghost_text,
    hover,
    inlay_hints,
    navigation,
    outline,
    panel,
    rename,
    semantic_tokens,
)
from aode_server.lsp.server import AodeServer
from aode_server.lsp.transport import INVALID_PARAMS, Json

_FEATURES = (
    inlay_hints,
    ghost_text,
    completion,
    hover,
    code_actions,
    semantic_tokens,
    outline,
    navigation,
    rename,
    formatting,
    panel,
)


class Requests:
    def __init__(self, server: AodeServer) -> None:
        # pygls warns of every cancellation that comes after the reply, which is most of them.
        logging.getLogger("pygls").setLevel(logging.ERROR)
        logging.getLogger("pygls.protocol.json_rpc").addFilter(_is_unexpected)
        server.pygls = LanguageServer("aode", VERSION, converter_factory=_converter)
        self._channel, self._protocol = server.channel, server.pygls.protocol
        self._protocol.set_writer(server.channel)
        for feature in _FEATURES:
            feature.register(server)

    def handle(self, message: Json) -> None:
        """Answer a request, or cancel one."""
        method = message["method"]
        # Some clients give `shutdown` an empty object, and pygls wants the key on every request.
        message["params"] = None if method == types.SHUTDOWN else message.get("params")
        if method == types.WORKSPACE_EXECUTE_COMMAND and isinstance(message["params"], dict):
            message["params"].setdefault("arguments", [])  # or pygls would not count them
        try:
            structured = self._protocol.structure_message(message)
        except JsonRpcException:
            reason = f"The parameters of `{method}` do not follow the protocol."
            self._channel.refuse(message, INVALID_PARAMS, reason)
        else:
            self._protocol.handle_message(structured)


def _is_unexpected(record: logging.LogRecord) -> bool:
    """A refusal is told to the client, and needs no traceback in the log."""
    return not (record.exc_info and isinstance(record.exc_info[1], JsonRpcException))


def _converter() -> Converter:
    converter: Converter = default_converter()  # type: ignore[no-untyped-call]
    # Plain lists and dictionaries are left to the JSON encoder, which is far faster.
    converter.register_unstructure_hook(
        JsonRPCResponseMessage, lambda m: {"jsonrpc": m.jsonrpc, "id": m.id, "result": m.result}
    )
    for kind in vars(types).values():
        if isinstance(kind, type) and issubclass(kind, Enum):
            converter.register_structure_hook(kind, _member_or_value)
    return converter


def _member_or_value(value: object, enumeration: type[Enum]) -> object:
    """A newer client may send a value that we do not know, and the protocol says to let it pass."""
    try:
        return enumeration(value)
    except ValueError:
        return value
