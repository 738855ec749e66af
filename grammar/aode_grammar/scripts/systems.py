"""The systems whose scripts are read, and where in a text a script stands."""

import re
from dataclasses import dataclass
from functools import lru_cache

from aode_grammar.text.positions import Span


@dataclass(frozen=True)
class System:
    name: str
    # What only this system writes. The more of them a text shows, the surer it is.
    marks: tuple[str, ...]
    comment: str
    assignments: tuple[str, ...]
    ends: tuple[str, ...]  # what ends a command, besides the end of a line
    quotes: str  # the marks around a string
    call: str = "("  # the bracket of a call
    is_python: bool = False
    # Does a name take the value that it has when it is used, not when it was written?
    is_lazy: bool = False
    euler: tuple[str, ...] = ()
    imaginary: tuple[str, ...] = ("I",)
    variable: str = "x"  # where none is named
    has_real_roots: bool = False  # Is (-8)^(1/3) the number -2?


_PYTHON_COMMENT = r'#.*|"""[\s\S]{0,9999}?"""' + r"|\'\'\'(?<!\w\'\'\')[\s\S]{0,9999}?\'\'\'"
_NESTED_COMMENT = r"\(\*[\s\S]{0,9999}?\*\)"

# fmt: off
SYMPY = System(
    "SymPy",
    ("sympy", r"\b(?:dynamic)?symbols\(", r"\b(?:Symbol|Function|Eq|Derivative)\(", r"\.diff\(",
     r"ics ?= ?\{", r"^>>> ", r"\*\*", r"^\s*(?:import|from) \w"),
    _PYTHON_COMMENT, ("=",), (";",), "'\"", is_python=True, euler=("E",),
)
SAGE = System(
    "Sage",
    (r"\bvar\(", r"\bfunction\(['\"]", r"^sage:", r"\bdesolve\w*\(", r"ics ?= ?\[", r"\bivar\b",
     r"desolve\w*\(.*\)[ \t]*\r?$"),
    _PYTHON_COMMENT, ("=",), (";",), "'\"", is_python=True, euler=("e",), imaginary=("I", "i"),
)
MAPLE = System(
    "Maple",
    (r"\brestart\b", r"^with\(", r"\w\s*:=(?!.*==)", r"\bD(?:\(\w+\)\(|@@)", r"dsolve\(\s*\{",
     r"\w ?\$ ?[0-9]", r"^> ", r"\bassuming\b"),
    rf"#.*|{_NESTED_COMMENT}", (":=",), (";", ":"), "'\"", is_lazy=True,
)
MATHEMATICA = System(
    "Mathematica",
    (r"DSolve(?:Value)?\[", r"\w'+\[", r"\b(?:Clear|ClearAll|D|Derivative)\[", r"\\\[[A-Z]",
     r"^In\[[0-9]+\]:=", r"\w_\]", r"/\. "),
    rf"{_NESTED_COMMENT}|^[ \t]*#.*|# [A-Za-z]{{2}}.*", ("=", ":="), (";",), '"', "[", is_lazy=True,
    euler=("E",),
)
MAXIMA = System(
    "Maxima",
    (r"\b(?:ode2|ic1|ic2|bc2)\s*\(", r"(?<![\w(])'diff\s*\(", r"\(%i[0-9]+\)",
     r"[\w)\]]\$[ \t]*\r?$",
     r"\b(?:atvalue|depends|kill|load)\(", r"%(?:e\^|pi\b)", r"^\w+ ?:(?!=).*[;$]",
     r"\bdesolve\(.*[;$]"),
    r"/\*[\s\S]{0,9999}?\*/|(?:^|(?<=[;$]))[ \t]*#.*", (":", ":="), (";", "$"), '"', is_lazy=True,
    imaginary=(), has_real_roots=True,
)
MATLAB = System(
    "MATLAB",
    (r"\bsyms\b", r"dsolve\(\s*['\"]", r"^>> ", r"^\s*(?:clc|clear)\b", r"diff\(.*==.*;",
     r"= ?'D[0-9]?\w", r"^\s*%[% ]"),
    r"%\{[\s\S]{0,9999}?%\}|[%#].*", ("=",), (";", ","), "'\"", imaginary=("i", "j"), variable="t",
)
# fmt: on
SYSTEMS = (MATHEMATICA, MATLAB, SYMPY, MAPLE, SAGE, MAXIMA)

PROMPT = r"(?:>{1,3}|\.\.\.|sage:|\.\.\.\.:|In ?\[[0-9 ]*\] ?:=?|\(%i[0-9]+\))"
_PARAGRAPH = re.compile(r"\S[^\r\n]*(?:(?:\r\n|\r|\n)[ \t]*\S[^\r\n]*)*")
_COMMAND = re.compile(
    rf"{PROMPT}|[#%]|[(/]\*|\(%o|\"\"\"|[\w$\\\[\](){{}}, ]{{1,200}}[:=]"
    r"|[\w.:\-]{1,200}(?: ?[(\[]| [a-z@]|;|\s*$)"
)


@lru_cache(maxsize=4096)
def _votes(text: str) -> dict[System, int]:
    found = {s: sum(bool(re.search(mark, text, re.MULTILINE)) for mark in s.marks) for s in SYSTEMS}
    return {system: count for system, count in found.items() if count}


def find_scripts(text: str) -> list[tuple[System, list[Span]]]:
    """Return each script's system and paragraphs. One ends where another system plainly begins."""
    scripts: list[tuple[dict[System, int], list[Span]]] = [({}, [])]
    for paragraph in _PARAGRAPH.finditer(text):
        votes, (total, spans) = _votes(paragraph[0][:5000]), scripts[-1]
        if not votes and not _COMMAND.match(paragraph[0]):
            continue
        if max(votes.values(), default=0) > 1 and total and not _is_akin(_winner(total), votes):
            scripts.append(({}, []))
            total, spans = scripts[-1]
        spans.append(Span(*paragraph.span()))
        for system, count in votes.items():
            total[system] = total.get(system, 0) + count
    return [(_winner(total), spans) for total, spans in scripts if spans]


def _is_akin(system: System, votes: dict[System, int]) -> bool:
    other = _winner(votes)
    return votes.get(system, 0) >= votes[other] - 1 > 0 or (system.is_python and other.is_python)


def _winner(votes: dict[System, int]) -> System:
    return max(SYSTEMS, key=lambda system: votes.get(system, 0)) if votes else SYMPY
