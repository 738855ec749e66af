"""Solving in another process, which is the only way to stop FLINT.

It is a plain interpreter that exchanges pickles over its pipes. `multiprocessing` would import
the caller's script again, which fails without a `__main__` guard. Idle processes are kept, so
only the first call waits for one to start.
"""

import atexit
import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import IO

import psutil

from aode_solver.problem import EquationError, Options, Problem
from aode_solver.report import Report

_START_SECONDS = 120
_POLL_SECONDS = 0.2
_MOST_BYTES = 2 * 2**30
_LOST = object()


class _Stopped(Exception):
    """Its argument begins a sentence that says why."""


class _Worker:
    def __init__(self) -> None:
        command = [sys.executable, "-P", str(Path(__file__).with_name("child.py"))]
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
        self.messages: queue.SimpleQueue[object] = queue.SimpleQueue()
        threading.Thread(target=self._listen, args=(self.process.stdout,), daemon=True).start()
        self.watched: psutil.Process | None = None

    def start(self) -> None:
        self.send([str(entry) for entry in sys.path])
        # Its own id, since on Windows the process that we started may be a launcher.
        if not isinstance(pid := self.receive(time.monotonic() + _START_SECONDS, ""), int):
            raise _Stopped(pid)
        self.watched = psutil.Process(pid)

    def _listen(self, stream: IO[bytes]) -> None:
        with stream, contextlib.suppress(Exception):
            while True:
                self.messages.put(pickle.load(stream))
        self.messages.put(_LOST)

    def send(self, message: object) -> None:
        assert self.process.stdin is not None
        with contextlib.suppress(OSError):  # a dead process shows as a lost one in `receive`
            self.process.stdin.write(pickle.dumps(message))
            self.process.stdin.flush()

    def receive(self, deadline: float, too_late: str) -> object:
        while (left := deadline - time.monotonic()) > 0 or not self.messages.empty():
            with contextlib.suppress(queue.Empty):
                message = self.messages.get(timeout=max(0, min(left, _POLL_SECONDS)))
                if message is _LOST:
                    raise _Stopped("The solver's process ended unexpectedly")
                return message
            with contextlib.suppress(psutil.Error):
                if self.watched and self.watched.memory_info().rss > _MOST_BYTES:
                    raise _Stopped(f"The memory limit of {_MOST_BYTES >> 30} GB was reached")
        raise _Stopped(too_late)

    def end(self) -> None:
        assert self.process.stdin is not None
        self.process.kill()
        self.process.wait()
        with contextlib.suppress(OSError):
            self.process.stdin.close()


_idle: list[_Worker] = []


@atexit.register
def _end_idle() -> None:
    while _idle:
        _idle.pop().end()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


def _ready_worker() -> _Worker:
    with contextlib.suppress(IndexError):  # another thread may take the last one
        while (worker := _idle.pop()).process.poll() is not None:
            worker.end()
        return worker
    worker = _Worker()
    try:
        worker.start()
    except BaseException as error:
        worker.end()
        if isinstance(error, _Stopped):
            advice = "With timeout=None no other process is needed."
            raise RuntimeError(f"The solver's process did not start. {advice} {error}") from None
        raise
    return worker


def last_report(problem: Problem, options: Options) -> tuple[Report | None, str | None]:
    """What is known within `options.seconds`, and a sentence if that is not all."""
    worker, report, reusable = _ready_worker(), None, False
    deadline = time.monotonic() + options.seconds
    too_late = f"The time limit of {options.seconds:g} s was reached"
    try:
        worker.send((problem, options))
        while isinstance(message := worker.receive(deadline, too_late), Report):
            report = message
        reusable = True
        if isinstance(message, tuple):
            raise EquationError(*message)
        if message is not None:
            raise _Stopped(f"The solver failed with {message}")
    except _Stopped as reason:
        stage = f" while working on {report.pending}" if report and report.pending else ""
        return report, f"{reason}{stage}."
    finally:
        # Also on KeyboardInterrupt, which must not leave it computing.
        (_idle.append if reusable else _Worker.end)(worker)
    return report, None
