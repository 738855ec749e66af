"""Starting up, the client's settings, and noticing that the client is gone."""

import asyncio
import os
from dataclasses import replace
from typing import Any

from lsprotocol import types

from aode_server.lsp.server import AodeServer, Display
from aode_server.settings import READERS

_HEAD_START_SECONDS = 0.3
_WATCH_SECONDS = 3


def begin(server: AodeServer, params: dict[str, Any]) -> None:
    """Take the parameters of `initialize`, and have workers ready for the first document."""
    _configure(server, params.get("initializationOptions"))
    loop = asyncio.get_running_loop()
    # The first verdicts need only the light workers, so those have the cores for a moment.
    loop.call_later(_HEAD_START_SECONDS, server.scheduler.full.dispatch)
    if server.display.typeset:
        loop.call_later(_HEAD_START_SECONDS, server.typesetter.start)
    if server.process_id:
        _watch(server.process_id, seen=False)


def register(server: AodeServer) -> None:
    @server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    async def changed(params: types.DidChangeConfigurationParams) -> None:
        options = params.settings
        if not options and server.supports("workspace.configuration"):
            wanted = types.ConfigurationParams([types.ConfigurationItem(section="aode")])
            [options] = await server.workspace_configuration_async(wanted)
        _configure(server, options)
        for buffer in filter(None, map(server.buffer, server.documents)):
            server.ask(buffer, buffer.equations)


def _configure(server: AodeServer, options: Any) -> None:
    """Take the keys that are given, bare or under `aode`. A bad value leaves the old one."""
    if isinstance(options, dict):
        options = options.get("aode", options)
    if not isinstance(options, dict):
        return
    changes: dict[str, Any] = {}
    for key, read in READERS.items():
        try:
            if options.get(key) is not None:
                changes[key] = read(options[key])
        except ValueError as error:
            message = f"The setting aode.{key} is ignored: {error}."
            server.window_show_message(types.ShowMessageParams(types.MessageType.Warning, message))
    server.scheduler.configure(replace(server.scheduler.settings, **changes))
    old = server.display
    server.display = Display(
        typeset=bool(options.get("typeset", old.typeset)),
        dark=options["theme"] != "light" if "theme" in options else old.dark,
        panel=bool(options.get("panel", old.panel)),
    )


def _watch(pid: int, seen: bool) -> None:
    """Exit with the client. One that was never seen may be outside our container."""
    import psutil

    if psutil.pid_exists(pid):
        asyncio.get_running_loop().call_later(_WATCH_SECONDS, _watch, pid, True)
    elif seen:
        os._exit(1)
