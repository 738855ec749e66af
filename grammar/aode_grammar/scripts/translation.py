"""A script's problem as statements of the language, each character with its place in the script.

Every name is declared, so that it is one name whatever its letters, as it was in its own system.
"""

import re
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field
from itertools import count, pairwise

from aode_grammar.meaning.words import is_short_name
from aode_grammar.scripts.phrases import Phrase, application, arguments, is_builtin, runs, words
from aode_grammar.scripts.problems import Problem
from aode_grammar.scripts.roots import with_principal_roots
from aode_grammar.scripts.systems import MATHEMATICA
from aode_grammar.syntax.nodes import Node
from aode_grammar.text.diagnostics import Diagnostic, ReadError
from aode_grammar.text.positions import Span
from aode_grammar.vocabulary import (
    BUILTINS,
    FUNCTIONS,
    GREEK,
    KEYWORD_SPELLINGS,
    RESERVED_FUNCTIONS,
    WORD,
    called_function,
    canonical_name,
    is_refused_function,
)
from aode_terms.terms import Term

_CONSTANTS = {"pi": "pi", "Pi": "pi", "%pi": "pi", "%e": "%e", "%i": "I", "Degree": "(pi/180)"}
_INFINITIES = ("oo", "inf", "Inf", "infinity", "Infinity", "minf")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_SIGNS = {"==": "=", ":": "=", ".*": "*", "./": "/", ".^": "^", "*^": "e"}
_TAKEN = frozenset(
    (*BUILTINS, *RESERVED_FUNCTIONS, *KEYWORD_SPELLINGS, "diff", "Pi", "and", "with")
)


@dataclass
class Line:
    text: str = ""
    origins: list[Span] = field(default_factory=list)

    def write(self, text: str, origin: Span) -> None:
        self.text += text
        self.origins += [origin] * len(text)

    def origin(self, span: Span) -> Span:
        """Return where a part of the line was typed; if in several places, the first."""
        places = self.origins[span.start : span.end] or self.origins[-1:]
        is_in_order = all(a.start <= b.end and b.start - a.end < 9 for a, b in pairwise(places))
        return (
            Span(min(p.start for p in places), max(p.end for p in places))
            if is_in_order
            else places[0]
        )


def translate(
    problem: Problem, declared: Container[str], term_of: Callable[[str], Term | None]
) -> tuple[list[Line], list[Diagnostic]]:
    """Return the declarations and then the equation. The file has `declared` some names already.

    `term_of` reads a formula of the language, and gives None for one with an error.
    """
    writer = _Writer(problem)
    relations = [*problem.equations, *problem.conditions]
    functions, parameters = writer.classify(relations)
    own = {*parameters, *(variable.text for variable in problem.variables)}
    varying = {*own, *functions, *(unknown.text for unknown in problem.unknowns)}

    def constant(phrase: Phrase) -> Term | None:
        is_constant = varying.isdisjoint(words([phrase]))
        return term_of(writer.line("", [phrase]).text) if is_constant else None

    if not problem.system.has_real_roots:
        relations = [with_principal_roots(relation, constant) for relation in relations]
    variables = ", ".join(writer.name(variable) for variable in problem.variables)
    lists = {
        "unknown": [f"{writer.name(unknown)}({variables})" for unknown in problem.unknowns],
        "parameter": [
            writer.name(node)
            for word, node in parameters.items()
            if word in problem.symbols or word not in declared
        ],
        "function": list(map(writer.name, functions.values())),
    }
    lines = []
    for keyword, names in lists.items():
        if names:
            lines.append(Line())
            lines[-1].write(f"{keyword} {', '.join(names)}", problem.span)
    for assumption in problem.assumptions:
        names = [w for w in words([assumption]) if not is_builtin(w) and w not in _CONSTANTS]
        if names and own.issuperset(names):
            lines.append(writer.line("assume ", [assumption]))
    return [*lines, writer.line("", relations)], writer.hints


def _spelled(word: str) -> str:
    """Return `omega0` for `\\[Omega]0`, and `hbar` for `\\[HBar]`."""

    def letter(match: re.Match[str]) -> str:
        name = match[1].removeprefix("Curly").removeprefix("Script")
        return name.removeprefix("Capital") if name.startswith("Capital") else name.lower()

    named = re.sub(r"\\\[(\w+)\]", letter, word).replace("ℏ", "hbar").replace("lamda", "lambda")
    return re.sub("_+", "_", canonical_name(named)).strip("_%")


class _Writer:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.system = problem, problem.system
        self.taken = {_spelled(word) for word in words([*problem.equations, *problem.conditions])}
        self.written: dict[str, str] = {}  # how each word of the script is written
        self.hints: list[Diagnostic] = []

    def name(self, word: Node) -> str:
        """Return the name that a symbol or a function has in the language."""
        if word.text not in self.written:
            name = _spelled(word.text)
            is_function = word.text in self.problem.functions and name in FUNCTIONS
            is_clash = name != word.text and name in self.written.values()
            if name in _TAKEN or is_function or is_clash or not re.fullmatch(WORD, name):
                stem = re.sub("[^A-Za-z]", "", name) or "a"
                choices = (f"{stem}{index}" for index in count())
                name = (
                    "i"
                    if name == "I" and "i" not in self.taken
                    else next(c for c in choices if c not in self.taken)
                )
                message = f"`{word.text}` has another meaning in answers, so it is called `{name}`."
                self.hints.append(Diagnostic("renamed", message, word.span))
            self.taken.add(name)
            self.written[word.text] = name
        return self.written[word.text]

    def classify(self, relations: Iterable[Phrase]) -> tuple[dict[str, Node], dict[str, Node]]:
        """Return the arbitrary functions and the parameters."""
        problem = self.problem
        own = {node.text for node in (*problem.unknowns, *problem.variables)}
        functions: dict[str, Node] = {}
        parameters: dict[str, Node] = {}
        for run in runs(relations):
            unprimed = [node for node in run if node.text != "'"]
            for word, following in pairwise([*unprimed, Node("end", 0, 0)]):
                if word.kind != "word" or word.text in own:
                    continue
                is_call = following.kind == "group" and following.text == self.system.call
                if word.text in problem.functions or (
                    is_call and self._is_arbitrary(word, following, own)
                ):
                    functions.setdefault(word.text, word)
                elif word.text in problem.symbols or not (
                    is_call or self._is_known(word, following)
                ):
                    parameters.setdefault(word.text, word)
        return functions, {w: node for w, node in parameters.items() if w not in functions}

    def _is_known(self, word: Node, following: Node) -> bool:
        """Return whether a word that is not declared is a constant or an operator."""
        text = word.text
        if _spelled(text) in _INFINITIES:
            raise ReadError("syntax", "A value at infinity is not supported.", word.span)
        if text.startswith("%") and text not in _CONSTANTS:
            raise ReadError(
                "syntax", f"`{text}` refers to a result that is not in the script.", word.span
            )
        if text in self.system.euler or (text == "e" and following.text in ("^", "**", ".^")):
            self.written[text] = "%e"
        elif text in self.system.imaginary:
            self.written[text] = "I"
        elif constant := _CONSTANTS.get(text) or _CONSTANTS.get(_spelled(text)):
            self.written[text] = constant
        return text in self.written or (text == "D" and following.text in ("@@", "["))

    def _is_arbitrary(self, word: Node, group: Node, own: set[str]) -> bool:
        """Return whether a call is of an arbitrary function. Refuse one that is not known."""
        text, name = word.text, _spelled(word.text)
        if text in self.problem.symbols:
            return False
        if function := called_function(text, group.text, len(group.children)):
            self.written.setdefault(text, "GAMMA" if function == "gamma" else text)
            return False
        if (
            is_builtin(text)
            or text == "Subscript"
            or (group.text == "[" and not words([(group,)]) and group.children and len(name) == 1)
        ):
            return False
        applied = application((word, group))
        is_plain = (
            applied
            and own.issuperset(applied[1])
            and self.system.is_lazy
            and (name[:1].islower() or len(name) < 3)
        )
        if (is_short_name(name) or name in GREEK or is_plain) and not is_refused_function(name):
            return True
        message = f"`{text}` is neither the unknown nor a function of the language."
        raise ReadError("not-algebraic", message, Span(word.start, max(word.end, group.end)))

    def line(self, head: str, phrases: list[Phrase]) -> Line:
        line = Line()
        line.write(head, self.problem.span)
        self._list(line, phrases)
        return line

    def _list(self, line: Line, phrases: list[Phrase]) -> None:
        for place, phrase in enumerate(phrases):
            line.write(", " * bool(place), phrase[0].span)
            for before, node in pairwise([Node("sign", 0, 0), *phrase]):
                line.write("*" * self._is_product(before, node), node.span)
                self._node(line, node)

    def _is_product(self, before: Node, node: Node) -> bool:
        if node.kind == "sign" or (before.kind == "sign" and before.text != "'"):
            return False
        if node.kind != "group" or before.kind == "number":
            return True
        is_factor = (
            before.text in self.problem.symbols
            and before.kind == "word"
            and before.text not in {u.text for u in self.problem.unknowns}
        )
        return node.text == "(" and (is_factor or self.system is MATHEMATICA)

    def _node(self, line: Line, node: Node) -> None:
        if node.kind == "group":
            line.write(node.text, Span(node.start, node.start + 1))
            self._list(line, arguments(node))
            line.write(_CLOSERS[node.text], Span(node.end - 1, node.end))
        elif node.kind == "string":
            raise ReadError("syntax", "Expected a formula here, not a string.", node.span)
        else:
            table = self.written if node.kind == "word" else _SIGNS
            line.write(table.get(node.text, node.text), node.span)
