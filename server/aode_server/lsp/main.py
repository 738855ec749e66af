"""Puts the features together and serves them on standard input and output."""

import asyncio
import os
import signal
import sys
import threading
from typing import BinaryIO, NoReturn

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


def serve() -> NoReturn:
    # From here on, whatever prints goes to standard error and not into the protocol.
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    server = AodeServer()
    for feature in _FEATURES:
        feature.register(server)
    # Not sys.exit, which would wait for the thread that reads standard input.
    os._exit(asyncio.run(_serve(server, output)))


async def _serve(server: AodeServer, output: BinaryIO) -> int:
    server.protocol.set_writer(StdoutWriter(output))
    reader = StdinAsyncReader(sys.stdin.buffer, server.thread_pool)
    try:
        await run_async(threading.Event(), reader, server.protocol)
    except SystemExit as request:
        return 1 if request.code else 0
    except BrokenPipeError:
        return 1
    finally:
        await asyncio.gather(server.scheduler.close(), server.typesetter.pool.close())
    return 0
