"""From the texts that the client sends to buffers.

A usual edit is read on the spot, since only its statement is parsed. Much new text, such as a
long file just opened, is read in a thread, so that requests and workers are served meanwhile.
"""

import asyncio
from collections.abc import Callable

from aode_grammar import read
from aode_server.lsp.buffer import Buffer
from aode_server.questions import Equation, equations

# The new characters that can be parsed well within the time that a request may take.
_AT_ONCE = 1500
# A burst of edits is read once.
_PAUSE_SECONDS = 0.003


class OpenDocument:
    def __init__(
        self, uri: str, encoding: str, on_read: Callable[[Buffer, list[Equation]], None]
    ) -> None:
        """`on_read` gets each buffer that is current, and the equations of the one before."""
        self.text = ""
        self._uri, self._encoding, self._on_read = uri, encoding, on_read
        self._version = 0
        self._unread = False
        self._buffer: Buffer | None = None
        self._announced: list[Equation] = []
        self._reading: asyncio.Future[None] | None = None

    def write(self, version: int, text: str) -> None:
        if not self._unread:
            asyncio.get_running_loop().call_later(_PAUSE_SECONDS, self.buffer)
        self._version, self.text, self._unread = version, text, True

    def close(self) -> None:
        self._unread, self._buffer, self._on_read = False, None, lambda *_: None

    def buffer(self) -> Buffer | None:
        """The latest version; None while a thread is reading."""
        if self._unread and not self._reading:
            self._unread = False
            if self._novelty() <= _AT_ONCE:
                self._take(self._read(self._version, self.text))
            else:
                self._reading = asyncio.ensure_future(self._read_aside(self._version, self.text))
        return None if self._reading else self._buffer

    async def ready(self) -> Buffer | None:
        while (buffer := self.buffer()) is None and self._reading:
            await asyncio.shield(self._reading)
        return buffer

    def _novelty(self) -> int:
        known = self._buffer.document.text.splitlines() if self._buffer else ()
        return sum(map(len, set(self.text.splitlines()).difference(known)))

    def _read(self, version: int, text: str) -> Buffer:
        document = read(text)
        posed = equations(document, self._buffer.equations if self._buffer else ())
        for equation in posed:
            hash(tuple(equation.questions))  # slow the first time, and we may be in the thread
        return Buffer(self._uri, version, document, posed, self._encoding)

    async def _read_aside(self, version: int, text: str) -> None:
        try:
            buffer = await asyncio.to_thread(self._read, version, text)
        finally:
            self._reading = None
        self._take(buffer)
        self.buffer()

    def _take(self, buffer: Buffer) -> None:
        self._buffer = buffer
        if not self._unread:
            earlier, self._announced = self._announced, buffer.equations
            self._on_read(buffer, earlier)
