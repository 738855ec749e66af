"""What `aode solve` prints for everyday problems. `make snapshots` records it anew."""

import os
from pathlib import Path

import pytest

from tests.server.support import aode

SOURCES = sorted(Path(__file__).parent.glob("*.aode"))


@pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)
def test_the_output_is_as_recorded(source):
    done = aode("solve", "-", *["--steps"] * (source.stem == "steps"), stdin=source.read_bytes())
    assert done.returncode == 0
    expected = source.with_suffix(".txt")
    if os.environ.get("UPDATE_SNAPSHOTS"):
        expected.write_bytes(done.stdout)
    assert done.stdout.decode() == expected.read_text(encoding="utf-8")
