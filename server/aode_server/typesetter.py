"""Pictures of formulas for hovers, made in a worker of their own and ahead of need."""

from collections.abc import Iterable

from aode_server.panel import tasks
from aode_server.workers.pool import Pool
from aode_solver.workers.process import Job

_KEPT = 500
_QUEUED = 250

_Key = tuple[str, bool]


class Typesetter:
    def __init__(self) -> None:
        self.pool = Pool(1, tasks.load_typesetter, grace=1)
        # Empty for a formula that could not be typeset. The least recently used comes first.
        self._pictures: dict[_Key, str] = {}
        self._jobs: dict[_Key, Job] = {}

    def start(self) -> None:
        """Load the fonts before the first formula comes."""
        self.order(["y"], dark=True)

    def order(self, formulas: Iterable[str], dark: bool) -> None:
        """Have these LaTeX formulas typeset next."""
        keys = [key for latex in formulas if (key := (latex, dark)) not in self._pictures]
        for key in keys:
            self._jobs[key] = self._jobs.pop(key) if key in self._jobs else self._submit(key)
        self.pool.advance([self._jobs[key] for key in keys])
        while len(self._jobs) > _QUEUED:
            self.pool.cancel(self._jobs.pop(next(iter(self._jobs))))

    def pictures(self, formulas: list[str], dark: bool) -> dict[str, str]:
        """Return Markdown images, or none while any is not ready: a mixture looks broken."""
        self.order(formulas, dark)
        keys = [(latex, dark) for latex in formulas]
        if any(key in self._jobs for key in keys):
            return {}
        found = {key: self._pictures.pop(key) for key in keys if key in self._pictures}
        self._pictures |= found
        return {latex: picture for (latex, _), picture in found.items()}

    def _submit(self, key: _Key) -> Job:
        def keep(picture: str) -> None:
            self._pictures[key] = picture

        def end(_: object) -> None:
            del self._jobs[key]
            self._pictures.setdefault(key, "")
            if len(self._pictures) > _KEPT:
                del self._pictures[next(iter(self._pictures))]

        job = Job(tasks.typeset, key, 10, 1024, keep, end)
        self.pool.submit(job)
        return job
