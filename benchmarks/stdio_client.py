"""A bare client for `aode lsp`. It notes when each message arrives and adds no delay of its own."""

import itertools
import json
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

Json = dict[str, Any]

CAPABILITIES = {
    "textDocument": {
        "hover": {"contentFormat": ["markdown"]},
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
    },
    "workspace": {
        "workspaceEdit": {"documentChanges": True},
        "inlayHint": {"refreshSupport": True},
        "semanticTokens": {"refreshSupport": True},
    },
}


class Client:
    def __init__(
        self,
        options: Json | None = None,
        capabilities: Json = CAPABILITIES,
        python: str = sys.executable,
    ) -> None:
        """The server is the one that is installed for this interpreter."""
        self.diagnostics: dict[str, Json] = {}
        self.progress: dict[str, Json] = {}
        self.complaints: list[str] = []
        self.asked: set[str] = set()  # the methods of the server's requests
        self.edits: list[Json] = []
        self._replies: dict[int, Json] = {}
        self._versions: dict[str, int] = {}
        self._ids = itertools.count(1)
        self._news = threading.Condition()
        self._writing = threading.Lock()
        started = time.perf_counter()
        command = [python, "-P", "-m", "aode_server", "lsp"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        threading.Thread(target=self._listen, daemon=True).start()
        start = {"processId": None, "capabilities": capabilities, "initializationOptions": options}
        self.capabilities = self.request("initialize", start)["capabilities"]
        self.start_seconds = time.perf_counter() - started
        self.notify("initialized", {})

    def notify(self, method: str, params: Json | None) -> None:
        self._send(method=method, params=params)

    def _send(self, **message: object) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        assert self.process.stdin
        with self._writing:
            self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
            self.process.stdin.flush()

    def request(self, method: str, params: Json | None) -> Any:
        return self.result(self.send_request(method, params))

    def send_request(self, method: str, params: Json | None) -> int:
        number = next(self._ids)
        self._send(id=number, method=method, params=params)
        return number

    def has_replied(self, number: int) -> bool:
        return number in self._replies

    def result(self, number: int) -> Any:
        self.wait(lambda: self.has_replied(number))
        reply = self._replies.pop(number)
        if "error" in reply:
            self.complaints.append(reply["error"]["message"])
        return reply.get("result")

    def write(self, uri: str, text: str) -> None:
        """Open a document, or replace its text."""
        version = self._versions[uri] = self._versions.get(uri, 0) + 1
        target = {"uri": uri, "version": version}
        if version == 1:
            item = {**target, "languageId": "aode", "text": text}
            self.notify("textDocument/didOpen", {"textDocument": item})
        else:
            change = {"textDocument": target, "contentChanges": [{"text": text}]}
            self.notify("textDocument/didChange", change)

    def current(self, states: dict[str, Json], uri: str) -> Json | None:
        """The diagnostics or the progress of the latest version, once they have come."""
        state = states.get(uri)
        return state if state and state.get("version") == self._versions[uri] else None

    def settle(self, uri: str) -> None:
        self.wait(lambda: (self.current(self.progress, uri) or {}).get("unfinished") == [], 3600)

    def wait(self, condition: Callable[[], object], seconds: float = 120) -> None:
        with self._news:
            if not self._news.wait_for(condition, seconds):
                raise TimeoutError("the server did not answer")

    def stop(self) -> None:
        self.request("shutdown", None)
        self.notify("exit", None)
        self.process.wait(30)

    def _listen(self) -> None:
        stream = self.process.stdout
        assert stream
        while header := stream.readline():
            while stream.readline().strip():
                pass
            message = json.loads(stream.read(int(header.partition(b":")[2])))
            with self._news:
                self._note(message)
                self._news.notify_all()

    def _note(self, message: Json) -> None:
        match message.get("method"):
            case None:
                self._replies[message["id"]] = message
            case "textDocument/publishDiagnostics":
                self.diagnostics[message["params"]["uri"]] = message["params"]
            case "aode/progress":
                self.progress[message["params"]["uri"]] = message["params"]
            case "window/showMessage":
                self.complaints.append(message["params"]["message"])
            case "workspace/applyEdit":
                self.edits.append(message["params"]["edit"])
                self._send(id=message["id"], result={"applied": True})
            case method if "id" in message:
                self.asked.add(method)
                self._send(id=message["id"], result=None)


def requests(uri: str, line: int, character: int) -> dict[str, Json]:
    """What an editor asks with the cursor at a position and forty lines on the screen."""
    document = {"textDocument": {"uri": uri}}
    position = {"line": line, "character": character}
    at = {**document, "position": position}
    top, bottom = ({"line": n, "character": 0} for n in (max(0, line - 20), line + 20))
    screen = {**document, "range": {"start": top, "end": bottom}}
    cursor = {**document, "range": {"start": position, "end": position}}
    asked = {
        "hover": at,
        "inlayHint": screen,
        "codeAction": {**cursor, "context": {"diagnostics": []}},
        "completion": at,
        "inlineCompletion": {**at, "context": {"triggerKind": 2}},
        "definition": at,
        "documentHighlight": at,
        "semanticTokens/range": screen,
        "semanticTokens/full": document,
        "documentSymbol": document,
        "foldingRange": document,
    }
    return {f"textDocument/{name}": params for name, params in asked.items()}
