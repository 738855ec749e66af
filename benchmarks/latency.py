"""Measures the language server over stdio: start, edit to verdict, and replies to requests.

    python benchmarks/latency.py kamke.jsonl planted.jsonl

The first corpus becomes one file. Each edit multiplies one of its equations by a new number, which
no cache can answer, and the clock stops when the client holds that equation's strong verdict: a
diagnostic that rules a solution out, or a hint that shows one. The edits are made twice, the
second time while three slow equations of the second corpus are being solved in the same file.
Requests are timed all the while, and also right after pastes of the first corpus's equations.
"""

import argparse
import itertools
import json
import math
import random
import re
import statistics
import sys
import threading
import time
from collections import defaultdict
from pathlib import Path

from stdio_client import Client, Json, requests

URI = "untitled:latency.aode"
VERDICTS = {"genus", "splits", "no-strong-solution"}
TARGETS = {"start": 600, "quiet": 150, "busy": 300, "request": 50}  # milliseconds
_PASTES = 11  # each kind of request comes first once


class Session:
    def __init__(self, rows: list[Json], slow: list[Json], find: str, python: str) -> None:
        self.client = Client({"find": find, "typeset": True, "panel": True}, python=python)
        self.rows, self.slow = rows, slow
        self.factors: dict[str, int] = {}
        self.fresh = itertools.count(2)
        self.shown = rows
        self.replies: dict[str, list[float]] = defaultdict(list)
        self.cursor = 0

    def write(self) -> dict[str, int]:
        """Send the text, and return the line of each equation."""
        names = sorted({name for row in self.rows + self.slow for name in row["parameters"]})
        lines = ["unknown y(x)", f"parameter {', '.join(names)}" if names else ""]
        for row in self.shown:
            left, right = row["equation"].split("=")
            factor = self.factors.get(row["id"], 1)
            lines.append(f"{row['id']}: {factor}*({left.strip()}) = {factor}*({right.strip()})")
        self.client.write(URI, "\n".join(lines) + "\n")
        return {row["id"]: index + 2 for index, row in enumerate(self.shown)}

    def edit(self, row: Json) -> float:
        """The milliseconds from an edit of this equation to its verdict."""
        self.factors[row["id"]] = next(self.fresh)
        started = time.perf_counter()
        self.cursor = line = self.write()[row["id"]]
        client, seen = self.client, None
        while True:
            client.wait(
                lambda seen=seen: (client.current(client.progress, URI) or seen) is not seen
            )
            seen = client.progress[URI]
            if self.has_verdict(line):
                return 1000 * (time.perf_counter() - started)

    def has_verdict(self, line: int) -> bool:
        published = self.client.current(self.client.diagnostics, URI) or {"diagnostics": []}
        here = [d for d in published["diagnostics"] if d["range"]["start"]["line"] == line]
        if any(found["code"] in VERDICTS for found in here):
            return True
        method = "textDocument/inlayHint"
        hints = self.client.request(method, requests(URI, line, 0)[method])
        labels = [hint["label"] for hint in hints if hint["position"]["line"] == line]
        return any("⇒" in label or "solving" not in label for label in labels)

    def wait_for_solutions(self) -> None:
        """Wait until each equation shows a solution, or is finished."""
        method = "textDocument/inlayHint"
        whole = {"start": {"line": 0, "character": 0}, "end": {"line": 10**6, "character": 0}}
        while True:
            hints = self.client.request(method, {"textDocument": {"uri": URI}, "range": whole})
            if all("⇒" in hint["label"] or "solving" not in hint["label"] for hint in hints):
                return
            time.sleep(0.5)

    def keep_slow_ones_running(self) -> None:
        """Renew each slow equation that has finished."""
        state = self.client.current(self.client.progress, URI) or {"unfinished": []}
        running = {place["start"]["line"] for place in state["unfinished"]}
        self.shown = self.rows + self.slow
        for index, row in enumerate(self.slow, len(self.rows) + 2):
            if index not in running:
                self.factors[row["id"]] = next(self.fresh)
                self.write()
                self.client.wait(lambda: self.client.current(self.client.progress, URI))

    def ask_until(self, stop: threading.Event) -> None:
        for method in itertools.cycle(requests(URI, 0, 0)):
            if stop.wait(0.03):
                return
            self.replies[method].append(self.reply_time(method))

    def reply_time(self, method: str) -> float:
        started = time.perf_counter()
        self.client.request(method, requests(URI, self.cursor, 16)[method])
        return 1000 * (time.perf_counter() - started)

    def paste(self, first: int) -> list[float]:
        """Renew a third of the file, and ask one thing after another until it has been read."""
        self.shown, times = self.rows, []
        for row in self.rows[first % 3 :: 3]:
            self.factors[row["id"]] = next(self.fresh)
        self.write()
        methods = itertools.islice(itertools.cycle(requests(URI, 0, 0)), first, None)
        while not self.client.current(self.client.diagnostics, URI):
            times.append(self.reply_time(next(methods)))
        return times


def load(path: Path, only: str = "") -> list[Json]:
    rows = map(json.loads, path.read_text(encoding="utf-8").splitlines())
    return [row for row in rows if re.search(only, f"{row['id']} {row.get('topic', '')}")]


def percentile(times: list[float], percent: int) -> float:
    return sorted(times)[math.ceil(percent * len(times) / 100) - 1]


def show(title: str, times: list[float]) -> None:
    figures = " ".join(f"{percentile(times, percent):8.1f}" for percent in (50, 95, 99, 100))
    print(f"{title:46} {len(times):5} {figures}", flush=True)


def start_times() -> tuple[float, float]:
    """The milliseconds to the reply to `initialize`, and to the verdict on a first equation."""
    started, client = time.perf_counter(), Client()
    client.write(URI, "y'^2 = y^3 + y + 1")
    client.wait(lambda: client.diagnostics.get(URI, {}).get("diagnostics"))
    seconds = time.perf_counter() - started
    client.stop()
    return 1000 * client.start_seconds, 1000 * seconds


def edit_times(session: Session, count: int, busy: bool) -> list[float]:
    times = []
    for row in random.Random(0).sample(session.rows, min(count, len(session.rows))):
        if busy:
            session.keep_slow_ones_running()
        times.append(session.edit(row))
        time.sleep(0.25)  # a fast typist's pause
    return times


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", type=Path, help="first-order equations in y(x), as JSON lines")
    parser.add_argument("slow", type=Path, help="a corpus with slow equations")
    parser.add_argument("--only", default="degree6", help="picks the slow rows by id and topic")
    parser.add_argument("--edits", type=int, default=100, help="in each of the two rounds")
    parser.add_argument("--find", default="all", help="the level that the server solves at")
    arguments = parser.parse_args()

    print(f"{'milliseconds':46} {'n':>5} {'median':>8} {'95%':>8} {'99%':>8} {'max':>8}")
    starts, verdicts = map(list, zip(*(start_times() for _ in range(5)), strict=True))
    show("start to the reply to initialize", starts)
    show("start to the first verdict", verdicts)
    session = Session(
        load(arguments.corpus), load(arguments.slow, arguments.only)[:3], arguments.find
    )
    started = time.perf_counter()
    session.write()
    session.client.wait(lambda: session.client.current(session.client.diagnostics, URI))
    show("opening to the first diagnostics", [1000 * (time.perf_counter() - started)])
    stop = threading.Event()
    asking = threading.Thread(target=session.ask_until, args=(stop,), daemon=True)
    asking.start()
    session.wait_for_solutions()
    show("opening to the last solution or final verdict", [1000 * (time.perf_counter() - started)])
    session.client.settle(URI)
    show("opening to the last answer", [1000 * (time.perf_counter() - started)])
    show("edit to verdict", quiet := edit_times(session, arguments.edits, busy=False))
    busy = edit_times(session, arguments.edits, busy=True)
    show(f"edit to verdict, {len(session.slow)} slow ones running", busy)
    stop.set()
    asking.join()
    pasted = [reply for first in range(_PASTES) for reply in session.paste(first)]
    session.client.stop()
    for method, times in session.replies.items():
        show(method, times)
    show("any request", replies := [t for times in session.replies.values() for t in times])
    show("any request, just after a paste", pasted)

    figures = dict(zip(TARGETS, map(statistics.median, (starts, quiet, busy)), strict=False))
    figures["request"] = max(percentile(times, 99) for times in (replies, pasted))
    missed = [f"{k} {v:.0f} > {TARGETS[k]} ms" for k, v in figures.items() if v > TARGETS[k]]
    problems = missed + session.client.complaints
    print("missed: " + "; ".join(problems) if problems else "every target is met")
    return int(bool(problems))


if __name__ == "__main__":
    sys.exit(main())
