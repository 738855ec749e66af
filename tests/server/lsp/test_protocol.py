"""The protocol's own rules, with a client that sends whatever it is told to."""

import json
import re
import subprocess
import sys

import psutil
import pytest
from lsprotocol import types

from benchmarks.stdio_client import CAPABILITIES, Client, requests
from tests.server.support import AODE, PATIENCE, slow_equation, wait_until

URI = "untitled:protocol.aode"
AT = {"textDocument": {"uri": URI}, "position": {"line": 0, "character": 0}}
ERRORS = types.ErrorCodes


@pytest.fixture
def start():
    clients = []

    def start(capabilities=CAPABILITIES):
        clients.append(Client({"find": "strong", "timeout": PATIENCE}, capabilities))
        return clients[-1]

    yield start
    for client in clients:
        client.stop()


def ask(client, name, line=0, character=0, **changes):
    method = f"textDocument/{name}"
    return client.request(method, requests(URI, line, character)[method] | changes)


def test_every_request_gets_its_reply():
    asked = [
        ("initialize", {"capabilities": {}}, None),
        ("textDocument/hover", {"textDocument": {"uri": URI}}, ERRORS.InvalidParams),
        ("textDocument/hover", AT | {"position": "here"}, ERRORS.InvalidParams),
        ("textDocument/hover", None, ERRORS.InvalidParams),
        ("aode/panel", {"position": {}}, ERRORS.InvalidParams),
        ("aode/plot", AT, ERRORS.InvalidParams),
        ("workspace/executeCommand", {"command": "aode.tryLonger"}, ERRORS.InvalidParams),
        ("aode/nothing", {}, ERRORS.MethodNotFound),
        (7, {}, ERRORS.InvalidRequest),
        ("initialize", {"capabilities": {}}, ERRORS.InvalidRequest),
        ("textDocument/completion", AT | {"context": {"triggerKind": 99}}, None),
        ("shutdown", {}, None),
        ("textDocument/hover", AT, ERRORS.InvalidRequest),
        ("shutdown", None, ERRORS.InvalidRequest),
    ]
    bodies = [
        json.dumps({"jsonrpc": "2.0", "id": number, "method": method, "params": params})
        for number, (method, params, _) in enumerate(asked)
    ]
    bodies[1:1] = ["{", '{"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": 1}']
    bodies.append('{"jsonrpc": "2.0", "method": "exit"}')
    data = "".join(f"content-length: {len(body)}\r\n\r\n{body}" for body in bodies).encode()
    done = subprocess.run([*AODE, "lsp"], input=data, capture_output=True, timeout=PATIENCE)
    replies = map(json.loads, re.split(rb"Content-[^{]*", done.stdout)[1:])
    codes = {reply["id"]: reply.get("error", {}).get("code") for reply in replies}
    assert codes == {None: ERRORS.ParseError} | {n: code for n, (*_, code) in enumerate(asked)}
    assert done.returncode == 0


def test_a_worker_starts_before_initialize():
    with subprocess.Popen([*AODE, "lsp"], stdin=subprocess.PIPE) as server:
        assert wait_until(psutil.Process(server.pid).children)


def test_the_first_verdict_needs_none_of_the_protocols_types():
    code = "import sys, aode_server.lsp.main; print({'lsprotocol', 'pygls'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_values_from_a_newer_protocol_cost_no_capability(start):
    hover = {"contentFormat": ["hologram", "markdown"]}
    symbols = {"symbolKind": {"valueSet": [1, 99]}, "hierarchicalDocumentSymbolSupport": True}
    client = start({"textDocument": {"hover": hover, "documentSymbol": symbols}})
    client.write(URI, "y' = 2x")
    client.settle(URI)
    assert ask(client, "hover")["contents"]["kind"] == "markdown"
    assert "selectionRange" in ask(client, "documentSymbol")[0]
    place = {"start": AT["position"], "end": AT["position"]}
    marked = {"range": place, "message": "", "severity": 9, "tags": [9]}
    ask(client, "codeAction", context={"diagnostics": [marked], "triggerKind": 9})
    assert not client.complaints


def test_an_older_client_gets_commands_and_hints_that_last(start):
    client = start({"workspace": {"applyEdit": True}})
    client.write(URI, "y' = 2x\n  solution y = x^2")
    labels = [hint["label"].strip() for hint in ask(client, "inlayHint")]
    assert [label[0] for label in labels] == ["⇒", "✓"]

    client.settle(URI)
    commands = ask(client, "codeAction")
    assert all(set(command) == {"title", "command", "arguments"} for command in commands)
    assert commands[0]["command"] in client.capabilities["executeCommandProvider"]["commands"]
    client.request("workspace/executeCommand", commands[0])
    [edit] = client.edits[0]["changes"][URI]
    assert "solution y = " in edit["newText"]
    assert not client.complaints


def test_a_held_request_for_hints_ends_with_the_next_edit(start):
    client = start({})
    client.write(URI, slow_equation())
    method = "textDocument/inlayHint"
    held = client.send_request(method, requests(URI, 0, 0)[method])
    ask(client, "hover")
    assert not client.has_replied(held)
    client.write(URI, "")
    assert client.result(held) == []


def test_requests_during_a_long_parse_get_the_statements_that_are_ready(start):
    client = start()
    client.write(URI, text := "first: y' = 2x\n")
    client.settle(URI)
    ask(client, "hover")
    pasted = [f"p{k}: y' = " + " + ".join(f"{k}x^{n}" for n in range(200)) for k in range(1, 30)]
    client.write(URI, "\n".join([*pasted, "  solution y = 0", text]))
    last = len(pasted) + 1
    methods = [f"textDocument/{n}" for n in ("hover", "documentSymbol", "semanticTokens/full")]
    numbers = [client.send_request(m, requests(URI, last, 8)[m]) for m in methods]
    hover, symbols, tokens = map(client.result, numbers)
    assert not client.current(client.diagnostics, URI)
    assert "x^2" in hover["contents"]["value"]
    assert [s["name"] for s in symbols] == [*(f"p{k}" for k in range(1, 30)), "first"]
    assert ["children" in symbol for symbol in symbols[-3:]] == [False, True, False]
    assert tokens["data"][0] == last
    client.wait(lambda: "workspace/semanticTokens/refresh" in client.asked)
    assert ask(client, "semanticTokens/full")["data"][0] == 0


LONG = [f"p{k}: y' = a + " + " + ".join(f"{k}x^{n}" for n in range(200)) for k in range(1, 30)]


def test_a_statement_that_was_just_pasted_is_answered_as_it_will_be_later(start):
    client = start()
    ask(client, "hover")
    lines = [
        "parameter a",
        *LONG,
        "let q = 2a",
        "near: y' = 1",
        "new: y' = q x y",
        "  solution y = 0",
    ]
    client.write(URI, "\n".join(lines))
    at = len(lines) - 2
    asked = [
        (method, requests(URI, at, column)[method])
        for name, column in [
            ("definition", 10),
            ("documentHighlight", 14),
            ("documentSymbol", 0),
            ("foldingRange", 0),
        ]
        for method in [f"textDocument/{name}"]
    ]
    early = [client.request(*request) for request in asked]
    assert "let q = 2a" in ask(client, "hover", at, 10)["contents"]["value"]
    assert not client.current(client.diagnostics, URI)
    client.wait(lambda: client.current(client.diagnostics, URI))
    assert all(early)
    assert early == [client.request(*request) for request in asked]


def test_a_request_about_the_whole_file_is_never_answered_in_part(start):
    client = start()
    ask(client, "hover")
    client.write(URI, "\n".join(["parameter a", *LONG]))
    at = AT | {"position": {"line": 0, "character": 10}}
    numbers = [
        client.send_request("textDocument/documentHighlight", at),
        client.send_request(
            "textDocument/references", at | {"context": {"includeDeclaration": True}}
        ),
    ]
    assert [len(client.result(number)) for number in numbers] == [len(LONG) + 1] * 2


def test_a_rename_that_an_edit_overtakes_is_refused(start):
    client = start()
    ask(client, "hover")
    client.write(URI, text := "\n".join(["parameter a", *LONG]))
    at = AT | {"position": {"line": 0, "character": 10}}
    number = client.send_request("textDocument/rename", at | {"newName": "b"})
    ask(client, "foldingRange")
    client.write(URI, f"parameter c\n{text}")
    assert client.result(number) is None
    assert client.complaints == ["The text has changed."]
