"""The state that the features share: the open documents, their answers and the preferences."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from cattrs import Converter
from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.protocol import JsonRPCNotification, JsonRPCResponseMessage, default_converter

from aode_grammar import TextEdit
from aode_server import VERSION
from aode_server.analysis import Analysis
from aode_server.lsp.buffer import Buffer
from aode_server.lsp.reading import OpenDocument
from aode_server.questions import Equation, Question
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
        self.documents: dict[str, OpenDocument] = {}
        # Set by the feature that publishes results.
        self.on_answer: Callable[[Question], None] = lambda _: None
        self.on_edit: Callable[[str, list[Question]], None] = lambda *_: None

    def supports(self, capability: str) -> Any:
        """A client capability by its dotted path; None if any part is missing."""
        part: Any = self.client_capabilities
        for name in capability.split("."):
            part = getattr(part, name, None)
        return part

    def document(self, uri: str) -> OpenDocument:
        if uri not in self.documents:
            self.documents[uri] = OpenDocument(uri, self.encoding, self.ask)
        return self.documents[uri]

    def buffer(self, uri: str) -> Buffer | None:
        """The latest version of a document, for requests that had better get nothing than wait."""
        return self.documents[uri].buffer() if uri in self.documents else None

    async def ready(self, uri: str) -> Buffer | None:
        """The latest version of a document, however long it takes to read."""
        return await self.documents[uri].ready() if uri in self.documents else None

    def ask(self, buffer: Buffer, earlier: list[Equation]) -> None:
        """Hand a new version's questions to the scheduler."""
        edited = _edited(earlier, buffer.equations)
        questions = [question for equation in buffer.equations for question in equation.questions]
        self.scheduler.want(buffer.uri, questions, edited)
        self.on_edit(buffer.uri, edited)

    def close(self, uri: str) -> None:
        if document := self.documents.pop(uri, None):
            document.close()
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
