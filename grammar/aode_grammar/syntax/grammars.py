"""Loading the `.lark` files, and feeding their parsers with terminals that we have found."""

import os
import pkgutil
from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple

from lark import Lark, UnexpectedToken

from aode_grammar.text.positions import Span


class Lexeme(NamedTuple):
    """A terminal. It costs a fifth of lark's own token, of which the parser needs only `type`."""

    type: str
    text: str
    start: int
    end: int

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)


class Unexpected(Exception):
    """The grammar does not allow `found` after `previous`. None stands for an end of the input."""

    def __init__(self, found: Lexeme | None, previous: Lexeme | None) -> None:
        self.found, self.previous = found, previous


@cache
def grammar(package: str, name: str, **options: Any) -> Lark:
    """Return the LALR parser of a grammar, which is loaded when it is first needed."""
    text = (pkgutil.get_data(package, f"{name}.lark") or b"").decode()
    return Lark(text, parser="lalr", cache=_cache_file(name) or False, **options)


def _cache_file(name: str) -> str | None:
    """Return where lark may keep a parser's tables, whose building is a third of the start.

    It builds them anew if the file is damaged, or is for another grammar or version.
    """
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "~/.cache"
    folder = os.path.join(os.path.expanduser(home), "aode")
    if not os.path.isabs(folder):
        return None
    try:
        os.makedirs(folder, mode=0o700, exist_ok=True)
    except OSError:
        return None
    return os.path.join(folder, f"{name}.tables")


def parsed(parser: Lark, lexemes: Iterable[Lexeme]) -> Any:
    """Return what the grammar makes of the lexemes, or raise Unexpected."""
    feed: Any = parser.parse_interactive("").parser_state.feed_token
    found = previous = None
    try:
        for found in lexemes:
            feed(found)
            previous = found
        found = None
        return feed(Lexeme("$END", "", 0, 0), True)
    except UnexpectedToken:
        raise Unexpected(found, previous) from None
