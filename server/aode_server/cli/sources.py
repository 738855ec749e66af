"""Reading the files named on the command line."""

from collections.abc import Sequence
from dataclasses import dataclass

from aode_grammar import MAX_FILE_SIZE, DecodeError, SourceFile, decode
from aode_server.cli.console import complain

# No encoding takes more than four bytes for a character.
_MOST_BYTES = 4 * MAX_FILE_SIZE + 4


class SourceError(Exception):
    """A file that cannot be read: exit status 2, or 1 when its content is at fault."""

    def __init__(self, path: str, message: str, code: str | None = None) -> None:
        super().__init__(message)
        self.path = path
        self.code = code

    def report(self) -> int:
        if self.code:
            complain(f"{self.path}:1:1: error: {self} [{self.code}]")
            return 1
        complain(f"aode: cannot read {self.path}: {self}")
        return 2


@dataclass(frozen=True)
class Source:
    path: str  # as shown in messages
    file: SourceFile


def from_lines(lines: Sequence[str]) -> Source:
    return Source("<equation>", SourceFile("\n".join(lines)))


def load(name: str) -> Source:
    path = "<stdin>" if name == "-" else name
    try:
        with open(0 if name == "-" else name, "rb", closefd=name != "-") as stream:
            data = stream.read(_MOST_BYTES + 1)
    except OSError as error:
        hint = " (give an equation with -e)" if {"=", "'"} & set(name) else ""
        raise SourceError(path, f"{error.strerror}{hint}") from None
    if len(data) > _MOST_BYTES:
        raise SourceError(path, f"the file has over {MAX_FILE_SIZE:,} characters", "limit")
    try:
        return Source(path, decode(data))
    except DecodeError as error:
        raise SourceError(path, str(error), "syntax") from None
