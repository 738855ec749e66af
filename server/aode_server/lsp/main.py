"""Puts the features together and serves them on standard input and output."""

import asyncio
import io
import logging
import os
import threading
from typing import Any, BinaryIO

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.io_ import StdinAsyncReader, StdoutWriter, run_async

from aode_server.lsp import (
    code_actions,
    completion,
    diagnostics,
    formatting,
    ghost_text,
    hover,
    inlay_hints,
    lifecycle,
    navigation,
    outline,
    panel,
    rename,
    semantic_tokens,
    synchronization,
)
from aode_server.lsp.buffer import Json
from aode_server.lsp.server import AodeServer

_FEATURES = (
    lifecycle,
    synchronization,
    diagnostics,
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


class _Writer(StdoutWriter):
    """pygls reports a failed write by writing again, without end, so no write may fail."""

    def close(self) -> None:
        """Results can still arrive while the workers are being stopped."""

    def write(self, data: bytes) -> None:
        try:
            super().write(data)
        except OSError:
            os._exit(1)  # the client is gone


def serve(source: BinaryIO, sink: BinaryIO, initialize: Json, encoding: str) -> int:
    """Go on from the handshake. Returns the exit status."""
    # pygls warns of every cancellation that comes after the reply, which is most of them.
    logging.getLogger("pygls").setLevel(logging.ERROR)
    server = AodeServer(encoding)
    for feature in _FEATURES:
        feature.register(server)
    return asyncio.run(_serve(server, source, sink, initialize))


async def _serve(server: AodeServer, source: BinaryIO, sink: BinaryIO, initialize: Json) -> int:
    protocol = server.protocol
    try:
        server.scheduler.light.dispatch()
        await asyncio.sleep(0)  # so that its first worker starts now
        # pygls must see the request too, but the client has had its reply.
        protocol.set_writer(StdoutWriter(io.BytesIO()))
        protocol.handle_message(_understood(server, initialize))
        protocol.set_writer(_Writer(sink))
        lifecycle.begin(server, initialize.get("params") or {})
        await run_async(threading.Event(), StdinAsyncReader(source, server.thread_pool), protocol)
    except SystemExit as request:
        return 1 if request.code else 0
    finally:
        await asyncio.gather(server.scheduler.close(), server.typesetter.pool.close())
    return 0


def _understood(server: AodeServer, initialize: Json) -> Any:
    """A client whose capabilities break the protocol is served as one that has none."""
    try:
        return server.protocol.structure_message(initialize)
    except JsonRpcException:
        return types.InitializeRequest(0, types.InitializeParams(types.ClientCapabilities()))
