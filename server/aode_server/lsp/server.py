"""The state that the features share: the open documents, their answers and the preferences."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from cattrs import Converter
from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.protocol import JsonRPCNotification, JsonRPCResponseMessage, default_converter

from aode_grammar import TextEdit, read
from aode_server import VERSION
from aode_server.analysis import Analysis
from aode_server.lsp.buffer import Buffer
from aode_server.questions import Equation, Question, equations
from aode_server.scheduler import Scheduler
from aode_server.typesetter import Typesetter

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Display:
    """What the client said that it can show."""

    typeset: bool = False
    dark: bool = True
    panel: bool = False


class AodeServer(LanguageServer):
    def __init__(self, encoding: str) -> None:
        sync = types.TextDocumentSyncKind.Full
        super().__init__("aode", VERSION, sync, converter_factory=_converter)
        self.encoding = encoding  # of positions
        self.display = Display()
        self.scheduler = Scheduler(lambda question: self.on_answer(question))
        self.typesetter = Typesetter()
        self.buffers: dict[str, Buffer] = {}
        # Set by the feature that publishes results.
        self.on_answer: Callable[[Question], None] = lambda _: None
        self.on_edit: Callable[[str, list[Question]], None] = lambda *_: None
        self._unread: dict[str, tuple[int, str]] = {}

    def supports(self, capability: str) -> Any:
        """A client capability by its dotted path; None if any part is missing."""
        part: Any = self.client_capabilities
        for name in capability.split("."):
            part = getattr(part, name, None)
        return part

    def text(self, uri: str) -> str:
        if uri in self._unread:
            return self._unread[uri][1]
        return self.buffers[uri].document.text if uri in self.buffers else ""

    def write(self, uri: str, version: int, text: str) -> None:
        """Take a new text. It is read a moment later, so that a burst of edits is read once."""
        if uri not in self._unread:
            asyncio.get_running_loop().call_later(0.003, self.buffer, uri)
        self._unread[uri] = version, text

    def buffer(self, uri: str) -> Buffer | None:
        """The latest version of an open document."""
        if uri in self._unread:
            version, text = self._unread.pop(uri)
            earlier = self.buffers[uri].equations if uri in self.buffers else []
            document = read(text)
            posed = equations(document, earlier)
            self.buffers[uri] = Buffer(uri, version, document, posed, self.encoding)
            self.ask(uri, _edited(earlier, posed))
        return self.buffers.get(uri)

    def ask(self, uri: str, edited: list[Question]) -> None:
        posed = self.buffers[uri].equations
        self.scheduler.want(uri, [q for equation in posed for q in equation.questions], edited)
        self.on_edit(uri, edited)

    def close(self, uri: str) -> None:
        self._unread.pop(uri, None)
        self.buffers.pop(uri, None)
        self.scheduler.want(uri, (), [])
        self.on_edit(uri, [])

    def analysis(self, equation: Equation) -> Analysis:
        return Analysis(equation, self.scheduler.answers)

    def analysis_at(self, uri: str, position: types.Position) -> Analysis | None:
        """Of the equation or family at a position, its clauses included."""
        buffer = self.buffer(uri)
        if not buffer or not (equation := buffer.equation_at(buffer.offset(position))):
            return None
        self.scheduler.prefer(equation.questions)
        return self.analysis(equation)

    async def call(
        self, function: Callable[..., _Result], *arguments: object, seconds: float = 5
    ) -> _Result:
        """Run a module-level function in a worker, ahead of the queue. Raises WorkerError."""
        memory = self.scheduler.settings.memory
        pool = self.scheduler.full
        return await pool.call(function, *arguments, seconds=seconds, megabytes=memory)

    def workspace_edit(self, buffer: Buffer, edits: Iterable[TextEdit]) -> types.WorkspaceEdit:
        """With the document's version, so that the client refuses it once the text has moved on."""
        changes = [buffer.edit(edit) for edit in edits]
        if not self.supports("workspace.workspace_edit.document_changes"):
            return types.WorkspaceEdit(changes={buffer.uri: changes})
        target = types.OptionalVersionedTextDocumentIdentifier(buffer.uri, buffer.version)
        return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(target, changes)])


def _edited(earlier: list[Equation], posed: list[Equation]) -> list[Question]:
    """The new questions of the first equation that has any: a paste makes only one urgent."""
    old = {question for equation in earlier for question in equation.questions}
    new = ([q for q in equation.questions if q not in old] for equation in posed)
    return next(filter(None, new), [])[:3]


def _converter() -> Converter:
    """Leaves plain lists and dictionaries to the JSON encoder, which is far faster."""
    converter: Converter = default_converter()  # type: ignore[no-untyped-call]
    converter.register_unstructure_hook(
        JsonRPCResponseMessage, lambda m: {"jsonrpc": m.jsonrpc, "id": m.id, "result": m.result}
    )
    for kind in JsonRPCNotification, types.PublishDiagnosticsNotification:
        converter.register_unstructure_hook(
            kind, lambda m: {"jsonrpc": m.jsonrpc, "method": m.method, "params": m.params}
        )
    return converter
