import pytest

from aode_grammar import Span, read, skim
from aode_server.lsp.novelty import Novelty, blanked, needed

LINES = [
    "unknown y(x)",
    "parameter a",
    "let p = 1",
    "y' = a",
    "solution y = a x",
    "y' = p",
    "y' = 7",
]
TEXT = "\n".join(LINES)


@pytest.mark.parametrize(
    ("old", "new", "parsed"),
    [
        ("y' = 7", "y' = 8", ["y' = 8"]),
        ("y = a x", "y = a x + 1", ["solution y = a x + 1"]),
        ("parameter a", "parameter a, q", ["parameter a, q"]),
        ("parameter a", "function a", ["function a", "y' = a", "solution y = a x"]),
        ("p = 1", "p = 2", ["parameter a", "let p = 2", "y' = p"]),
        ("y(x)", "y(t)", ["unknown y(t)", *LINES[1:]]),
    ],
)
def test_what_an_edit_leaves_to_be_parsed(old, new, parsed):
    novelty = Novelty(TEXT.replace(old, new), frozenset(LINES))
    assert {s for s in novelty.statements if novelty.cost([s])} == set(parsed)


def test_a_line_needs_the_declarations_and_the_equation_above():
    start = TEXT.index("y' = 7")
    statements = needed(skim(TEXT), Span(start, len(TEXT)))
    assert [LINES[s.line] for s in statements] == [*LINES[:3], "y' = p", "y' = 7"]


def test_every_statement_of_the_tour_means_the_same_in_its_excerpt(pytestconfig):
    text = (pytestconfig.rootpath / "examples" / "tour.aode").read_text("utf-8")
    whole, skimmed = read(text), skim(text)
    for statement, sketch in zip(whole.statements, skimmed.statements, strict=True):
        assert (sketch.kind, sketch.span) == (statement.kind, statement.span)
        kept = needed(skimmed, skimmed.lines.span(statement.line))
        excerpt = blanked(text, (s.span for s in skimmed.statements if s not in kept))
        assert read(excerpt).statement_at(statement.span.start) == statement


def test_blanking_keeps_the_other_positions():
    text = "y' = (1 +\r\n  x)  # one\ny' = 2"
    assert blanked(text, [Span(0, 15)]) == " " * 9 + "\r\n      # one\ny' = 2"
