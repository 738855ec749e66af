"""From the texts that the client sends to buffers.

A usual edit is read on the spot, since only its statement is parsed. Much new text, such as a
long file just opened, is read in a thread. A request meanwhile gets an excerpt: the text with
spaces in the place of the statements that its answer does not depend on.
"""

import asyncio
import threading
from collections.abc import Callable
from functools import cached_property

from aode_grammar import Document, Equation, Span, Statement, may_hold_script, read, skim
from aode_server import questions
from aode_server.lsp.buffer import Buffer
from aode_server.lsp.novelty import Novelty, blanked, needed
from aode_server.workers.process import in_thread

# The new characters that can be parsed well within the time that a request may take.
_AT_ONCE = 400
# A request that needs more new characters than this waits for the thread.
_FOR_A_REQUEST = 2000
# A burst of edits is read once.
_PAUSE_SECONDS = 0.003


class _Draft:
    """A version that has not been read yet."""

    def __init__(self, text: str, known: frozenset[str]) -> None:
        self.text, self.novelty = text, Novelty(text, known)
        # By the spans of their statements. A client asks several things about one place.
        self.excerpts: dict[tuple[Span, ...], Buffer] = {}

    @cached_property
    def skimmed(self) -> Document:
        return skim(self.text)

    @cached_property
    def may_hold_script(self) -> bool:
        """A line of a script means nothing without the others."""
        return may_hold_script("\n".join(self.novelty.statements))

    def cost(self, statements: list[Statement]) -> int:
        return self.novelty.cost(self.text[slice(*statement.span)] for statement in statements)

    def without_new_equations(self, statements: list[Statement]) -> list[Statement]:
        groups = ([s, *s.clauses] for s in statements if isinstance(s, Equation))
        new = {statement.span for group in groups if self.cost(group) for statement in group}
        return [statement for statement in statements if statement.span not in new]

    def only(self, spans: tuple[Span, ...]) -> str:
        kept = set(spans)
        return blanked(self.text, (s.span for s in self.skimmed.statements if s.span not in kept))


class OpenDocument:
    def __init__(
        self, uri: str, encoding: str, on_read: Callable[[Buffer, list[questions.Equation]], None]
    ) -> None:
        """`on_read` gets each buffer that is current, and the equations of the one before."""
        self.text = ""
        self.version = 0
        self._uri, self._encoding, self._on_read = uri, encoding, on_read
        self._unread = False
        self._buffer: Buffer | None = None
        self._known = frozenset[str]()  # the statements of that buffer
        self._draft: _Draft | None = None
        self._announced: list[questions.Equation] = []
        self._reading: asyncio.Future[None] | None = None
        self._may_go_on = threading.Event()
        self._may_go_on.set()

    def write(self, version: int, text: str) -> None:
        if not self._unread:
            asyncio.get_running_loop().call_later(_PAUSE_SECONDS, self.whole)
        self.version, self.text, self._unread, self._draft = version, text, True, None

    def close(self) -> None:
        self._unread, self._buffer, self._on_read = False, None, lambda *_: None

    def whole(self) -> Buffer | None:
        """Return the latest version, or None while a thread is reading."""
        if self._unread and not self._reading:
            self._unread, novelty = False, self._latest().novelty
            if novelty.cost(novelty.statements) > _AT_ONCE:
                aside = self._read_aside(self.version, self.text, novelty)
                self._reading = asyncio.ensure_future(aside)
            else:
                self._take(self._posed(self.version, read(self.text)), novelty)
        return None if self._reading else self._buffer

    async def ready(self) -> Buffer | None:
        while (buffer := self.whole()) is None and self._reading:
            await asyncio.shield(self._reading)
        return buffer

    def excerpt(self, first: int, last: int, is_known_enough: bool = False) -> Buffer | None:
        """Return a buffer that has these lines read, or None if that would take too long.

        With `is_known_enough`, it lacks the equations that would have to be parsed.
        """
        if (whole := self.whole()) or not self._reading:
            return whole
        draft = self._draft_for_request()
        lines = draft.skimmed.lines
        span = Span(lines.offset(first, 0), lines.offset(last, len(draft.text)))
        statements = needed(draft.skimmed, span)
        if is_known_enough:
            statements = draft.without_new_equations(statements)
        if draft.may_hold_script or draft.cost(statements) > _FOR_A_REQUEST:
            return None
        if (spans := tuple(statement.span for statement in statements)) not in draft.excerpts:
            draft.excerpts[spans] = self._posed(self.version, read(draft.only(spans)), False)
        return draft.excerpts[spans]

    def outline(self) -> Buffer | None:
        """Return a buffer with the place and name of every statement, or None if that must wait."""
        if (whole := self.whole()) or not self._reading:
            return whole
        if (draft := self._draft_for_request()).may_hold_script:
            return None
        return Buffer(self._uri, self.version, draft.skimmed, [], self._encoding, False)

    def _draft_for_request(self) -> _Draft:
        """The thread rests until the request is answered, whose speed it would halve."""
        self._may_go_on.clear()
        asyncio.get_running_loop().call_later(0, self._may_go_on.set)
        return self._latest()

    def _latest(self) -> _Draft:
        self._draft = self._draft or _Draft(self.text, self._known)
        return self._draft

    def _posed(self, version: int, document: Document, is_whole: bool = True) -> Buffer:
        posed = questions.equations(document, self._buffer.equations if self._buffer else ())
        for equation in posed:
            hash(tuple(equation.questions))  # slow the first time, and we may be in the thread
        return Buffer(self._uri, version, document, posed, self._encoding, is_whole)

    async def _read_aside(self, version: int, text: str, novelty: Novelty) -> None:
        try:
            buffer = await in_thread(lambda: self._posed(version, read(text, self._may_go_on.wait)))
        finally:
            self._reading = None
        self._take(buffer, novelty)
        self.whole()

    def _take(self, buffer: Buffer, novelty: Novelty) -> None:
        self._buffer, self._known, self._draft = buffer, novelty.statements, None
        if not self._unread:
            earlier, self._announced = self._announced, buffer.equations
            self._on_read(buffer, earlier)
