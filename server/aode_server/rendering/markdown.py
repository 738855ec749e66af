"""Sections as a hover: Markdown with typeset or plain formulas, or text with no markup."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice

from aode_server.rendering.formulas import ELLIPSIS, Formula, abridged, cut, latex, text
from aode_server.rendering.summary import Entry, Section
from aode_solver.terms import Relation, Sum, subterms

_FORMULA_LENGTH = 400
_WORDS_LENGTH = 700
_ENTRIES = 8  # in one section
_PICTURES = 10
# VS Code truncates a Markdown string at 100 kB.
_PICTURE_BYTES = 80_000

_MARKUP = re.compile(r"[\\`*_\[\]<>&~|$]|^[#+-]|(?<=^\d)\.")


def escaped(words: str) -> str:
    """Words that stay words, whatever the file that they came from holds."""
    return _MARKUP.sub(r"\\\g<0>", " ".join(words.split()))


def to_typeset(sections: list[Section]) -> dict[Formula, str]:
    """The LaTeX of the first formulas that are short enough to be shown whole."""
    shown = (f for section in sections for e in section.entries[:_ENTRIES] for f in e.formulas)
    short = (f for f in shown if _is_small(f) and len(text(f)) <= _FORMULA_LENGTH)
    return {formula: latex(formula) for formula in islice(short, _PICTURES)}


def _is_small(formula: Formula) -> bool:
    term = Sum((formula.left, formula.right)) if isinstance(formula, Relation) else formula
    return next(islice(subterms(term), 2 * _FORMULA_LENGTH, None), None) is None


@dataclass
class Page:
    """Collects a hover, and remembers whether anything had to be left out."""

    markup: bool
    # Markdown images of formulas.
    pictures: Mapping[Formula, str] = field(default_factory=dict)
    was_cut: bool = False
    _picture_bytes: int = 0

    def render(self, sections: list[Section]) -> str:
        return "\n\n".join(map(self._section, sections))

    def _section(self, section: Section) -> str:
        entries = list(section.entries[:_ENTRIES])
        if len(section.entries) > _ENTRIES:
            self.was_cut = True
            entries.append(Entry(f"… and {len(section.entries) - _ENTRIES} more."))
        lines = [self._entry(entry) for entry in entries]
        if not self.markup:
            return "\n  ".join([section.title, *lines]).strip()
        title = [f"**{escaped(section.title)}**"] if section.title else []
        return "  \n".join(title + lines)

    def _entry(self, entry: Entry) -> str:
        formulas = ", ".join(map(self._formula, entry.formulas))
        words, note = self._cut(entry.text, _WORDS_LENGTH), self._cut(entry.note, _WORDS_LENGTH)
        if not self.markup:
            return " ".join(filter(None, (words, formulas, note and f" ({note})")))
        line = " ".join(filter(None, (escaped(words), formulas)))
        return f"{line}  \n*{escaped(note)}*" if note else line

    def _formula(self, formula: Formula) -> str:
        picture = self.pictures.get(formula) if self.pictures and _is_small(formula) else None
        if picture and self._picture_bytes + len(picture) <= _PICTURE_BYTES:
            self._picture_bytes += len(picture)
            return picture
        shown = abridged(formula, _FORMULA_LENGTH)
        self.was_cut |= ELLIPSIS in shown
        return f"`{shown}`" if self.markup else shown

    def _cut(self, whole: str, length: int) -> str:
        self.was_cut |= len(whole) > length
        return cut(whole, length)
