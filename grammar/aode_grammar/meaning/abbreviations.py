"""What `let` defines.

An abbreviation keeps the declarations that it was written under, but takes its unknown from the
statement that uses it: in `let p = x y' - y` nothing says yet what the variable will be.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from aode_grammar.meaning.context import Context
from aode_grammar.meaning.evaluation import Evaluator
from aode_grammar.meaning.inference import Evidence
from aode_grammar.meaning.products import interpret_all
from aode_grammar.meaning.values import Value
from aode_grammar.statements import NameKind
from aode_grammar.syntax.nodes import Node
from aode_grammar.text.diagnostics import ReadError
from aode_grammar.text.spelling import Spelling
from aode_grammar.vocabulary import RENAMED_FUNCTIONS
from aode_terms.unknown import Unknown

# What a declared name stands for: an abbreviation, a parameter or an arbitrary function.
Binding: TypeAlias = "Abbreviation | NameKind"
Bindings: TypeAlias = "Mapping[str, Binding]"


@dataclass(eq=False)
class Abbreviation:
    spelling: Spelling
    body: Node | None = None  # None if the `let` is broken
    bindings: Bindings = field(default_factory=dict)
    evidence: Evidence = field(default_factory=Evidence)
    error_code: str = "syntax"
    # By unknown and by whether it is in an equation: the value, or an error's code and message.
    outcomes: dict[tuple[Unknown, bool], Value | tuple[str, str]] = field(default_factory=dict)

    def outcome(self, unknown: Unknown, in_equation: bool) -> Value | tuple[str, str]:
        """Those that it rests on go first, so that a long line of them needs no recursion."""
        key, pending = (unknown, in_equation), [self]
        while pending:
            current = pending[-1]
            needed = [
                a
                for a in current.bindings.values()
                if isinstance(a, Abbreviation) and key not in a.outcomes
            ]
            if needed:
                pending += needed
            elif key not in pending.pop().outcomes:
                current.outcomes[key] = current._evaluate(unknown, in_equation)
        return self.outcomes[key]

    def _evaluate(self, unknown: Unknown, in_equation: bool) -> Value | tuple[str, str]:
        if self.body is None:
            return self.error_code, "Its definition has an error."
        context = context_for(self.spelling, unknown, self.bindings, self.evidence)
        context.is_equation = in_equation
        try:
            return evaluator(context, self.bindings).value(*interpret_all([self.body], context))
        except ReadError as error:
            return error.diagnostic.code, error.diagnostic.message.rpartition(_WITHIN)[2]


_WITHIN = " cannot be used here. "


def context_for(
    spelling: Spelling, unknown: Unknown, bindings: Bindings, evidence: Evidence
) -> Context:
    declared: dict[str, NameKind] = {
        name: "abbreviation" if isinstance(meaning, Abbreviation) else meaning
        for name, meaning in bindings.items()
    }
    renamed = (new for old, new in RENAMED_FUNCTIONS.items() if declared.get(old) == "arbitrary")
    declared |= dict.fromkeys(list(renamed), "arbitrary")
    return Context(
        spelling,
        unknown,
        declared,
        frozenset(name for name in evidence.alone if "_" not in name),
        frozenset(evidence.exponentials - declared.keys()),
        writes_arguments=any(name in evidence.arguments for name in unknown.names),
    )


def evaluator(context: Context, bindings: Bindings) -> Evaluator:
    def expand(use: Node) -> Value:
        abbreviation = bindings[use.text]
        assert isinstance(abbreviation, Abbreviation)
        outcome = abbreviation.outcome(context.unknown, context.is_equation)
        if isinstance(outcome, Value):
            return outcome
        raise ReadError(outcome[0], f"`{use.text}`{_WITHIN}{outcome[1]}", use.span)

    return Evaluator(context, expand)
