"""`aode lsp`."""

import gc
from argparse import Namespace


def run(_: Namespace) -> int:
    # The protocol's types take most of the start, and collecting among them finds nothing.
    gc.disable()
    from aode_server.lsp.main import serve

    gc.freeze()
    gc.enable()
    return serve()
