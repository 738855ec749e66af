"""Hovers: an equation's answers, how a clause was checked, or what a name is."""

import asyncio
import json
from collections.abc import Iterator
from functools import partial
from urllib.parse import quote

from lsprotocol import types

from aode_grammar import Clause, Span
from aode_server.analysis import Analysis
from aode_server.lsp.buffer import Buffer
from aode_server.lsp.handshake import SHOW_PANEL, TRY_LONGER
from aode_server.lsp.server import AodeServer
from aode_server.rendering import hovers
from aode_server.rendering.markdown import Formulas, Page, to_typeset
from aode_server.rendering.summary import Section

# How many of the equations on the screen have their hovers typeset in advance.
_AHEAD = 50


def register(server: AodeServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_HOVER)
    async def hover(params: types.HoverParams) -> types.Hover | None:
        if not (buffer := await server.excerpt(params.text_document.uri, params.position.line)):
            return None
        analysis = server.analysis_at(buffer, params.position)
        sections, span = _content(buffer, analysis, buffer.offset(params.position))
        if not sections:
            return None
        markdown = types.MarkupKind.Markdown
        markup = markdown in (server.supports("text_document.hover.content_format") or ())
        page = Page(markup, _pictures(server, sections) if markup else {})
        parts = [page.render(sections)]
        if analysis and markup and server.display.panel:
            parts.append(" · ".join(_links(buffer, analysis, page.was_cut)))
        elif page.was_cut:
            parts.append("Cut short. The insert actions and `aode solve` give the whole.")
        kind = markdown if markup else types.MarkupKind.PlainText
        return types.Hover(types.MarkupContent(kind, "\n\n".join(parts)), buffer.range(span))


def typeset_ahead(server: AodeServer, analyses: list[Analysis]) -> None:
    """Order the pictures of these hovers, one at each turn of the event loop."""
    answered = [(a, a.answer) for a in analyses[:_AHEAD] if a.answer and a.answer.finished]

    def order() -> None:
        analysis, answer = answered.pop()
        formulas = answer.rendered("latex", partial(_latex, analysis))
        server.typesetter.order(formulas, server.display.dark)
        if answered:
            asyncio.get_running_loop().call_soon(order)

    if server.display.typeset and answered:
        asyncio.get_running_loop().call_soon(order)


def _latex(analysis: Analysis) -> list[str]:
    return list(to_typeset(hovers.equation_hover(analysis)).values())


def _content(buffer: Buffer, analysis: Analysis | None, offset: int) -> tuple[list[Section], Span]:
    document = buffer.document
    token, statement = document.token_at(offset), document.statement_at(offset)
    if statement is None:
        return [], Span(offset, offset)
    name = hovers.token_hover(document, token) if token else []
    whole: list[Section] = []
    if analysis and isinstance(statement, Clause):
        whole = hovers.clause_hover(analysis, statement)
    elif analysis:
        whole = hovers.equation_hover(analysis)
    # Most of an equation is its unknown and variable, and there the answer matters more.
    if not token or not name or (whole and token.kind in ("unknown", "variable")):
        return whole, statement.span
    return whole + name if token.kind == "keyword" else name + whole, token.span


def _pictures(server: AodeServer, sections: list[Section]) -> dict[Formulas, str]:
    if not server.display.typeset:
        return {}
    formulas = to_typeset(sections)
    pictures = server.typesetter.pictures(list(formulas.values()), server.display.dark)
    return {formula: pictures[latex] for formula, latex in formulas.items() if latex in pictures}


def _links(buffer: Buffer, analysis: Analysis, was_cut: bool) -> Iterator[str]:
    place = buffer.json_position(analysis.equation.source.span.start)
    # VS Code decodes a command's arguments twice, which would undo the escapes in the URI.
    arguments = quote(json.dumps([buffer.uri, place]).replace("%", "\\u0025"), safe="")
    title = "Show all of it in the panel" if was_cut else "Steps and plot"
    yield f"[{title}](command:{SHOW_PANEL}?{arguments})"
    if analysis.status == "timeout":
        yield f"[Try for longer](command:{TRY_LONGER}?{arguments})"
