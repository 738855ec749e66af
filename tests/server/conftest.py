import pytest

from tests.server.support import Editor


@pytest.fixture(scope="session")
def shared_editor():
    editor = Editor()
    yield editor
    editor.stop()


@pytest.fixture
def editor(shared_editor):
    """One server for all tests, with no file open and the default settings."""
    yield shared_editor
    shared_editor.reset()


@pytest.fixture
def start_editor():
    """Starts servers of a test's own."""
    started = []

    def start(capabilities=None, **options):
        started.append(Editor(capabilities, **options))
        return started[-1]

    yield start
    for editor in started:
        editor.stop()
