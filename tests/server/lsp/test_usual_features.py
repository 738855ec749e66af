import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

TEXT = """\
# 😀 one
# two
parameter a, b
first: y' = ‸axy + b
  solution y = 0
second: y' = (a +
  x)
"""


@pytest.fixture
def file(editor):
    editor.configure(find="strong")
    return editor.open(TEXT)


def test_semantic_tokens(editor, file):
    legend = editor.capabilities.semantic_tokens_provider.legend.token_types
    data = file.ask("semanticTokens/full", types.SemanticTokensParams).data
    found, line, column = [], 0, 0
    for down, right, length, kind, _ in zip(*[iter(data)] * 5, strict=True):
        line, column = line + down, right + (0 if down else column)
        place = types.Range(types.Position(line, column), types.Position(line, column + length))
        found.append((file.excerpt(place), legend[kind]))
    assert found[:3] == [("# 😀 one", "comment"), ("# two", "comment"), ("parameter", "keyword")]
    assert found[5] == ("first", "type")
    assert found[7:10] == [("a", "parameter"), ("x", "variable"), ("y", "function")]
    kind = types.SemanticTokensRangeParams
    assert file.ask("semanticTokens/range", kind, range=file.everything).data == data


def test_outline(file):
    declaration, first, second = file.ask("documentSymbol", types.DocumentSymbolParams)
    assert (declaration.name, first.name, second.name) == ("parameter a, b", "first", "second")
    assert (first.detail, first.children[0].name) == ("y' = axy + b", "solution y = 0")
    assert file.excerpt(first.selection_range) == "first"


def test_folding(file):
    folds = file.ask("foldingRange", types.FoldingRangeParams)
    assert sorted((fold.start_line, fold.end_line) for fold in folds) == [(0, 1), (3, 4), (5, 6)]


def test_definition_references_and_highlights(file):
    target = file.ask("definition", types.DefinitionParams, position=file.cursor)
    assert target.range.start == types.Position(2, 10)
    for declaration, lines in (True, [2, 3, 5]), (False, [3, 5]):
        context = types.ReferenceContext(declaration)
        found = file.ask("references", types.ReferenceParams, position=file.cursor, context=context)
        assert [place.range.start.line for place in found] == lines
    marks = file.ask("documentHighlight", types.DocumentHighlightParams, position=file.cursor)
    assert [file.excerpt(mark.range) for mark in marks] == ["a"] * 3
    assert file.ask("definition", types.DefinitionParams, position=types.Position(0, 1)) is None


def test_rename_keeps_the_meaning(file):
    before = file.labels()
    place = file.ask("prepareRename", types.PrepareRenameParams, position=file.cursor)
    assert file.excerpt(place) == "a"
    file.apply(file.ask("rename", types.RenameParams, position=file.cursor, new_name="alpha"))
    assert file.text.count("alpha") == 3
    assert [label.replace("alpha", "a") for label in file.labels()] == before


def test_rename_refuses_a_name_that_is_taken(file):
    with pytest.raises(JsonRpcException, match="b"):
        file.ask("rename", types.RenameParams, position=file.cursor, new_name="b")


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_formatting(editor, end):
    def edits():
        options = types.FormattingOptions(2, True)
        return file.ask("formatting", types.DocumentFormattingParams, options=options)

    file = editor.open(f"# 😀{end}dy/dx=x²  # note{end}")
    assert file.change(file.edited(edits())).text == f"# 😀{end}y' = x^2  # note{end}"
    assert not edits()


def test_semantic_tokens_follow_a_statement_that_moves(editor):
    def tokens(file):
        return file.ask("semanticTokens/full", types.SemanticTokensParams).data

    statement = "y' = x +  # 😀 inside\n  y  # after\n"
    file = editor.open(statement)
    alone = tokens(file)
    file.change(f"y' = 1\n\n  {statement}")
    moved = tokens(file)
    assert moved[-len(alone) :] == (2, 2, *alone[2:])


def test_semantic_tokens_of_a_long_file(editor):
    editor.configure(find="strong")
    short, long = (editor.open("y' = x  # 😀\r\n" * count) for count in (2, 1500))
    two, many = (
        f.ask("semanticTokens/full", types.SemanticTokensParams).data for f in (short, long)
    )
    first, second = two[: len(two) // 2], two[len(two) // 2 :]
    assert many == first + second * 1499


def test_the_unknown_is_highlighted_in_its_own_equation_only(file):
    position = types.Position(3, 7)
    marks = file.ask("documentHighlight", types.DocumentHighlightParams, position=position)
    assert [mark.range.start.line for mark in marks] == [3, 3, 4]
