"""`aode format`."""

import os
import shutil
import sys
import tempfile
from argparse import Namespace
from pathlib import Path

from aode_grammar import format_text, read
from aode_server.analysis import Diagnostic
from aode_server.cli import sources
from aode_server.cli.console import complain
from aode_server.rendering.plain import located


def run(arguments: Namespace) -> int:
    return max([_format(name, arguments.check) for name in arguments.files])


def _format(name: str, check: bool) -> int:
    try:
        source = sources.load(name)
    except sources.SourceError as error:
        return error.report()
    document = read(source.file.text)
    errors = [found for found in document.diagnostics if found.severity == "error"]
    for found in errors:
        complain(located(Diagnostic.of(found), document.lines, source.path))
    formatted = format_text(source.file.text)
    changed = formatted != source.file.text
    if check:
        if changed:
            print(f"would reformat {source.path}")
        return int(changed or bool(errors))
    try:
        if name == "-":
            sys.stdout.buffer.write(source.file.encode(formatted))
        elif changed:
            _replace(Path(name).resolve(), source.file.encode(formatted))
    except BrokenPipeError:
        raise
    except (OSError, UnicodeEncodeError) as error:
        complain(f"aode: cannot write {source.path}: {getattr(error, 'strerror', error)}")
        return 2
    return int(bool(errors))


def _replace(path: Path, data: bytes) -> None:
    """Whatever happens, the file holds either all of its old content or all of the new."""
    path.open("r+b").close()  # renaming alone would get round a file's write protection
    descriptor, temporary = tempfile.mkstemp(prefix=".aode-", suffix=".tmp", dir=path.parent)
    try:
        with open(descriptor, "wb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(descriptor)
        shutil.copymode(path, temporary)
        os.replace(temporary, path)
    finally:
        Path(temporary).unlink(missing_ok=True)
