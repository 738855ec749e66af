"""`aode lsp`."""

import gc
import os
import signal
import sys
from argparse import Namespace

from aode_server.lsp.handshake import shake_hands


def run(_: Namespace) -> int:
    # From here on, whatever prints goes to standard error and not into the protocol.
    sink = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if not (opening := shake_hands(sys.stdin.buffer, sink)):
        return 1
    # Collecting among the protocol's types finds nothing, now or later, and takes a while.
    gc.disable()
    from aode_server.lsp.main import serve

    gc.freeze()
    gc.set_threshold(20_000, 20, 50)  # a full collection holds up every request
    gc.enable()
    sys.setswitchinterval(0.001)  # and so does a busy thread
    # Not sys.exit, which would wait for the thread that reads standard input.
    os._exit(serve(sys.stdin.buffer, sink, *opening))
