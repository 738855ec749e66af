"""The terminal: any encoding, Ctrl-C, and progress."""

from __future__ import annotations

import codecs
import io
import math
import os
import signal
import sys
import time
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET_SECONDS = 0.7
_QUIET_SECONDS_WITH_SOLUTION = 0.05
_ASCII = {"…": "...", "−": "-", "–": "-", "—": "-", "′": "'", "’": "'", "·": "*", "≠": "!="}


def prepare() -> None:
    codecs.register_error("aode-spell", _spell)
    for name in "stdin", "stdout", "stderr":
        if getattr(sys, name) is None:  # closed by the caller; its descriptor must not be reused
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_RDWR), "r+"))
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="aode-spell")
    signal.signal(signal.SIGINT, _interrupt)


def complain(message: str) -> None:
    print(message, file=sys.stderr)


def _spell(error: UnicodeError) -> tuple[str, int]:
    """Stand-ins for characters that the console's encoding lacks."""
    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start : error.end]
    return "".join(_ASCII.get(c) or ascii(c)[1:-1] for c in missing), error.end


def _interrupt(*_: object) -> None:
    """Stop at once. The workers go with this process, and results were flushed as they came."""
    try:
        if ProgressBar.visible:
            os.write(2, b"\x1b[?25h")  # the cursor, even if this interrupts the bar's own writing
            ProgressBar.visible.hide()
    finally:
        os._exit(130)


class ProgressBar:
    """Appears on a terminal's standard error, under the solution so far, if a run takes a while."""

    visible: ProgressBar | None = None

    def __init__(self, total: int) -> None:
        self._total = total
        self._due = time.monotonic() + _QUIET_SECONDS if sys.stderr.isatty() else math.inf
        self._bar: Progress | None = None
        self._has_solution = False

    def update(self, done: int, waiting_for: str, solution: Callable[[], str]) -> None:
        if self._due == math.inf:
            return
        shown, now = solution(), time.monotonic()
        if shown and not self._has_solution:
            self._due = min(self._due, now + _QUIET_SECONDS_WITH_SOLUTION)
        self._has_solution = bool(shown)
        if now < self._due:
            return
        self._due = now + 0.1
        self._bar = self._bar or self._create()
        self._bar.update(
            self._bar.task_ids[0], completed=done, description=waiting_for, solution=shown
        )
        ProgressBar.visible = self
        self._bar.start()
        self._bar.refresh()

    def hide(self) -> None:
        """Make way for output. The next update brings the bar back."""
        if self._bar and ProgressBar.visible:
            self._bar.stop()
            ProgressBar.visible = None

    def _create(self) -> Progress:
        from rich import progress
        from rich.console import Console, RenderableType
        from rich.table import Column
        from rich.text import Text

        class UnderSolution(progress.Progress):
            def get_renderables(self) -> Iterable[RenderableType]:
                yield from filter(None, (Text(task.fields["solution"]) for task in self.tasks))
                yield from super().get_renderables()

        count = progress.BarColumn(bar_width=12), progress.MofNCompleteColumn()
        bar = UnderSolution(
            *(count if self._total > 1 else ()),
            progress.TimeElapsedColumn(table_column=Column(min_width=7)),
            progress.TextColumn("{task.description}", markup=False, table_column=Column()),
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
        )
        bar.add_task("", total=self._total, solution="")
        return bar
