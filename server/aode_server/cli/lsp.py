"""`aode lsp`."""

import gc
import os
import signal
import sys
from argparse import Namespace

from aode_server.lsp.handshake import shake_hands
from aode_server.lsp.transport import Channel
from aode_solver.workers.process import Worker


def run(_: Namespace) -> int:
    gc.disable()  # until everything is loaded
    gc.set_threshold(20_000, 20, 50)  # a full collection holds up every request
    sys.setswitchinterval(0.001)  # and so does a busy thread
    # From here on, whatever prints goes to standard error and not into the protocol.
    channel = Channel(sys.stdin.buffer, os.fdopen(os.dup(1), "wb"))
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        # It loads the solver while this process loads the parser.
        worker = Worker("aode_server.workers.tasks:load_first_stages")
    except OSError:
        worker = None  # the pool tries again, and tells the user if it cannot
    if not (opening := shake_hands(channel)):
        return 1
    from aode_server.lsp.main import serve

    # Not sys.exit, which would wait for the thread that reads standard input.
    os._exit(serve(channel, *opening, worker))
