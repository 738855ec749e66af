"""Code actions: the reader's fixes, the solver's insertions, and trying for longer."""

from collections.abc import Iterator
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from aode_grammar import Span, rewrite_script
from aode_server.actions import Action, actions
from aode_server.analysis import Analysis
from aode_server.lsp.buffer import Buffer
from aode_server.lsp.handshake import APPLY_EDIT, TRY_LONGER
from aode_server.lsp.hover import typeset_ahead
from aode_server.lsp.server import AodeServer
from aode_server.lsp.transport import dig
from aode_server.scheduler import LONGER

_Offer = types.CodeAction | types.Command
_KIND = types.CodeActionKind.QuickFix
# A selection of many equations gets the actions of the first few.
_EQUATIONS = 5
_FIXES = 30


def register(server: AodeServer) -> None:
    literals = server.supports("text_document.code_action.code_action_literal_support") is not None

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION)
    async def offer(params: types.CodeActionParams) -> list[_Offer]:
        only = params.context.only
        if only and _KIND not in only and "" not in only:
            return []
        if not (buffer := await _enough(server, params)):
            return []
        selection, analyses = _selected(server, buffer, params.range)
        typeset_ahead(server, analyses)
        offers: list[_Offer] = [
            _protocol(server, buffer, a, params) for a in _fixes(buffer, selection)
        ]
        for analysis in analyses:
            server.scheduler.prefer(analysis.equation.questions)
            own = actions(buffer.document, analysis, selection)
            found: list[_Offer] = [_protocol(server, buffer, a, params) for a in own]
            found += _try_longer(buffer, analysis, bare=not (only and literals))
            for action in found if len(analyses) > 1 else ():
                action.title += f" ({analysis.equation.label})"
            offers += found
        offers.sort(key=lambda action: not getattr(action, "is_preferred", False))
        return offers if literals else list(_commands(server, offers))

    @server.pygls.command(TRY_LONGER)
    async def try_longer(uri: str, position: types.Position) -> None:
        buffer = await server.excerpt(uri, position.line)
        if buffer and (analysis := server.analysis_at(buffer, position)):
            server.scheduler.try_longer(analysis.equation.questions)

    @server.pygls.command(APPLY_EDIT)
    async def apply_edit(title: str, edit: dict[str, Any]) -> None:
        response = await server.request(types.WORKSPACE_APPLY_EDIT, {"label": title, "edit": edit})
        if not dig(response, "result", "applied"):
            code = types.LSPErrorCodes.RequestFailed.value
            raise JsonRpcException("The editor did not apply the edit.", code)


def _selected(
    server: AodeServer, buffer: Buffer, place: types.Range
) -> tuple[Span, list[Analysis]]:
    selection = buffer.span(place)
    if selection.start < selection.end == buffer.line_span(selection.end).start:
        selection = Span(selection.start, selection.end - 1)  # whole lines were selected
    return selection, [server.analysis(e) for e in buffer.equations_in(selection)[:_EQUATIONS]]


async def _enough(server: AodeServer, params: types.CodeActionParams) -> Buffer | None:
    uri, place = params.text_document.uri, params.range
    buffer = await server.excerpt(uri, place.start.line, place.end.line)
    if buffer and not buffer.is_whole and _looks_further(server, buffer, params):
        return await server.ready(uri)
    return buffer


def _looks_further(server: AodeServer, buffer: Buffer, params: types.CodeActionParams) -> bool:
    """Return whether an action may depend on other equations, as mending and splitting do."""
    serious = types.DiagnosticSeverity.Error, types.DiagnosticSeverity.Warning
    return any(found.severity in serious for found in params.context.diagnostics) or any(
        analysis.derived is not None
        or any(found.severity in ("error", "warning") for found in analysis.diagnostics)
        for analysis in _selected(server, buffer, params.range)[1]
    )


def _commands(server: AodeServer, offers: list[_Offer]) -> Iterator[types.Command]:
    """Yield the offers for a client that knows only commands, and makes an edit when asked to."""
    for offer in offers:
        if isinstance(offer, types.Command):
            yield offer
        elif server.supports("workspace.apply_edit"):
            yield types.Command(offer.title, APPLY_EDIT, arguments=[offer.title, offer.edit])


def _fixes(buffer: Buffer, selection: Span) -> list[Action]:
    start, end = buffer.line_span(selection.start).start, buffer.line_span(selection.end).end
    fixes = {
        fix: Action(fix.title, fix.edits, (diagnostic.code, diagnostic.span))
        for diagnostic in buffer.document.diagnostics
        if diagnostic.span.start <= end and start <= diagnostic.span.end
        for fix in diagnostic.fixes
    }
    for script in buffer.document.scripts:
        is_selected = script.start <= end and start <= script.end
        if is_selected and (rewrite := rewrite_script(buffer.document, script)):
            fixes = {rewrite: Action(rewrite.title, rewrite.edits)} | fixes
    return list(fixes.values())[:_FIXES]


def _protocol(
    server: AodeServer, buffer: Buffer, action: Action, params: types.CodeActionParams
) -> types.CodeAction:
    shown = params.context.diagnostics
    mended = [found for found in shown if (found.code, buffer.span(found.range)) == action.mends]
    return types.CodeAction(
        action.title,
        kind=_KIND,
        diagnostics=mended or None,
        is_preferred=action.preferred or None,
        edit=server.workspace_edit(buffer, action.edits),
    )


def _try_longer(buffer: Buffer, analysis: Analysis, bare: bool) -> Iterator[_Offer]:
    """A bare command suits every client, unless it asked for one kind of action only."""
    answers = filter(None, map(analysis.answers.get, analysis.equation.questions))
    if limits := [answer.limit for answer in answers if answer.status == "timeout"]:
        title = f"Try for longer ({max(limits) * LONGER:g} s)"
        arguments = [buffer.uri, buffer.json_position(analysis.equation.source.span.start)]
        command = types.Command(title, TRY_LONGER, arguments=arguments)
        yield command if bare else types.CodeAction(title, kind=_KIND, command=command)
