"""Renaming, refused with the reason where it would change a meaning."""

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from aode_grammar.document.renaming import rename as renamed
from aode_server.lsp.navigation import definition_at
from aode_server.lsp.server import AodeServer
from aode_server.workers.process import in_thread


def register(server: AodeServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
    async def prepare(params: types.PrepareRenameParams) -> types.Range | None:
        if not (buffer := await server.excerpt(params.text_document.uri, params.position.line)):
            return None
        token = buffer.document.token_at(buffer.offset(params.position))
        return buffer.range(token.span) if token and token.definition else None

    @server.feature(types.TEXT_DOCUMENT_RENAME)
    async def rename(params: types.RenameParams) -> types.WorkspaceEdit | None:
        buffer = await server.ready(params.text_document.uri)
        if not buffer or not (name := definition_at(buffer, params.position)):
            return None
        try:
            edits = await in_thread(lambda: renamed(buffer.document, name, params.new_name))
        except ValueError as error:
            raise JsonRpcException(str(error), types.LSPErrorCodes.RequestFailed.value) from None
        server.insist_on(buffer.uri, buffer.version)
        return server.workspace_edit(buffer, edits)
