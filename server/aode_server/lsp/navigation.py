"""Going to a name's definition, and finding and highlighting its occurrences."""

from collections.abc import Callable

from lsprotocol import types

from aode_grammar import Definition
from aode_server.lsp.buffer import Buffer
from aode_server.lsp.server import AodeServer
from aode_server.lsp.transport import Json

_Request = types.DefinitionParams | types.ReferenceParams | types.DocumentHighlightParams


def register(server: AodeServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    async def definition(params: types.DefinitionParams) -> types.Location | None:
        buffer = await _enough(server, params, lambda _, name: name.declared)
        if not buffer or not (name := definition_at(buffer, params.position)):
            return None
        return types.Location(buffer.uri, buffer.range(name.span))

    @server.feature(types.TEXT_DOCUMENT_REFERENCES)
    async def references(params: types.ReferenceParams) -> list[Json]:
        buffer = await _enough(server, params, lambda *_: False)
        if not buffer or not (name := definition_at(buffer, params.position)):
            return []
        return [
            {"uri": buffer.uri, "range": buffer.json_range(token.span)}
            for token in buffer.document.references(name)
            if params.context.include_declaration or not name.declared or token.span != name.span
        ]

    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
    async def highlights(params: types.DocumentHighlightParams) -> list[Json]:
        def is_near(buffer: Buffer, name: Definition) -> bool:
            """The unknown is all over the file, and marking it everywhere would say nothing."""
            equation = buffer.equation_at(buffer.offset(params.position))
            return equation is not None and name.kind in ("unknown", "variable")

        buffer = await _enough(server, params, is_near)
        if not buffer or not (name := definition_at(buffer, params.position)):
            return []
        if is_near(buffer, name) and (
            equation := buffer.equation_at(buffer.offset(params.position))
        ):
            nearby = buffer.document.tokens(equation.source.block)
            tokens = [token for token in nearby if token.definition == name]
        else:
            tokens = buffer.document.references(name)
        return [{"range": buffer.json_range(token.span)} for token in tokens]


async def _enough(
    server: AodeServer, params: _Request, is_near: Callable[[Buffer, Definition], bool]
) -> Buffer | None:
    """Return an excerpt if all that is asked of the name is in it, and else the whole file."""
    buffer = await server.excerpt(params.text_document.uri, params.position.line)
    if not buffer or not (name := definition_at(buffer, params.position)):
        return buffer
    if name.kind in ("constant", "equation") or is_near(buffer, name):
        return buffer
    return await server.ready(params.text_document.uri)


def definition_at(buffer: Buffer, position: types.Position) -> Definition | None:
    token = buffer.document.token_at(buffer.offset(position))
    return token.definition if token else None
