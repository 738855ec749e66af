"""Texts that a release read without an error keep their meaning.

Each file holds texts with the meaning that the released reader gave them. In `released.jsonl`, of
commit a3d6256, some were written to meet the later additions, and the others are a sample of
generated input. `released-3343e5c.jsonl` has what that commit added: systems, scripts, arbitrary
and special functions, assumptions, and conditions at several points.
"""

import json
from pathlib import Path

import pytest

from aode_grammar import read, to_text


def meaning(text):
    return [
        [
            *(e.kind, e.name, str(e.unknown), e.relation and to_text(e.relation)),
            [[c.order, to_text(c.point), to_text(c.value)] for c in e.conditions],
            [[to_text(relation) for relation in clause.relations] for clause in e.clauses],
        ]
        for e in read(text).equations
    ]


def further_meaning(text):
    """Return the meaning with the parts that the first release did not have."""
    return [
        [
            *first,
            [to_text(relation) for relation in e.others],
            [c.name for c in e.conditions],
            [[to_text(i.positive), i.strict] for i in e.assumptions],
            [list(e.parameters), list(e.functions)],
        ]
        for first, e in zip(meaning(text), read(text).equations, strict=True)
    ]


@pytest.mark.parametrize(
    ("name", "meaning"), [("released.jsonl", meaning), ("released-3343e5c.jsonl", further_meaning)]
)
def test_released_texts_keep_their_meaning(name, meaning):
    lines = Path(__file__).with_name(name).read_bytes().splitlines()
    released = dict(map(json.loads, lines))
    assert {text: meaning(text) for text in released} == released
