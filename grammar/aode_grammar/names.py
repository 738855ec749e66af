"""Words to names: runs of letters are cut, and what cannot be a product is refused."""

from difflib import get_close_matches

from aode_grammar.context import Context, declaration
from aode_grammar.diagnostics import ReadError, replacement
from aode_grammar.nodes import Node, bare_names, whole_number
from aode_grammar.positions import Span
from aode_grammar.vocabulary import (
    KEYWORDS,
    TEXTBOOK_FUNCTIONS,
    called_function,
    canonical_name,
    is_refused_function,
)
from aode_grammar.words import Piece, split_variables, split_word

_FUNCTION_LETTERS = ("f", "F", "g", "G", "h", "H", "phi", "psi", "Phi", "Psi", "Gamma")


def cut_words(chain: tuple[Node, ...], context: Context) -> list[Node]:
    """The chain with each word replaced by names, functions, partials and numbers."""
    cut: list[Node] = []
    for at, node in enumerate(chain):
        if node.kind != "name" or (len(node.text) == 1 and node.text != "√"):
            cut.append(node)
        else:
            cut += _cut_word(node, chain[at + 1] if at + 1 < len(chain) else None, context)
    return cut


def _cut_word(node: Node, following: Node | None, context: Context) -> list[Node]:
    word = node.text
    if word == "%e" or context.canonical(word) in context:
        if not _hides_unknown(word, following, context):
            return [node]
    elif (function := called_function(word)) and following and following.kind == "group":
        return [node._replace(kind="function", text=word if word == "√" else function)]
    elif is_refused_function(word) and following and following.kind == "group":
        raise refuse_function(node, following, context)
    if _hides_unknown(word, following, context):
        return [Node("name", at, at + 1, word[at - node.start]) for at in range(*node.span)]
    pieces = split_word(word, context, context.unknown)
    _check_run(node, pieces, following, context)
    return [_piece_node(node, piece, context) for piece in pieces]


def _hides_unknown(word: str, following: Node | None, context: Context) -> bool:
    """`mu''` is a mass times `u''`, though `mu` is a Greek name."""
    differentiated = following is not None and following.kind == "suffix"
    return differentiated and word in ("mu", "nu", "xi") and word[1] == context.unknown.name


def _piece_node(word: Node, piece: Piece, context: Context) -> Node:
    start, end = word.start + piece.start, word.start + piece.end
    if piece.kind == "function":
        name = piece.name if piece.name == "√" else TEXTBOOK_FUNCTIONS.get(piece.name, piece.name)
        return Node("function", start, end, name)
    if piece.kind == "partial" and context.differentiates and not context.unknown.variables[1:]:
        return _subscripted_parameter(
            Node("name", start, end, word.text[piece.start : piece.end]), context
        )
    if piece.kind in ("partial", "number"):
        return Node(piece.kind, start, end, word.text[piece.start : piece.end])
    base, _, subscript = piece.name.partition("_")
    if base == context.unknown.name and piece.kind == "new" and _is_variable_list(subscript):
        message = (
            f"`{piece.name}` is no derivative of the unknown `{context.unknown}`. "
            "Declare its variables, or declare this name as a parameter."
        )
        raise ReadError("syntax", message, Span(start, end), declaration(f"parameter {piece.name}"))
    return Node("name", start, end, word.text[piece.start : piece.end])


def _subscripted_parameter(name: Node, context: Context) -> Node:
    """Beside `dv/dt`, `v_t` is a terminal velocity sooner than a derivative."""
    text = canonical_name(name.text)
    order = len(split_variables(name.text.rpartition("_")[2], context.unknown.variables))
    fixes = (
        declaration(f"parameter {text}"),
        replacement(name.span, context.unknown.derivative(order)),
    )
    context.warn(f"`{text}` is read as a parameter, not as a derivative.", name.span, *fixes)
    return name


def _is_variable_list(subscript: str) -> bool:
    return bool(subscript) and set(subscript) <= {"x", "y", "z", "t"}


def _check_run(node: Node, pieces: list[Piece], following: Node | None, context: Context) -> None:
    word = canonical_name(node.text)
    # A Greek letter is no part of a word, and leaves no doubt.
    new = list(
        {p.name: None for p in pieces if p.kind == "new" and node.text[p.start].isascii()},
    )
    if pieces and len(new) <= 1:
        return
    if following and following.kind == "group" and _is_argument_list(following):
        raise refuse_function(node, following, context)
    as_name = declaration(f"parameter {word}")
    if not pieces:
        raise ReadError("syntax", f"`{word}` is not declared.", node.span, as_name)
    product = " ".join(node.text[piece.start : piece.end] for piece in pieces)
    if "\\" in context.spelling.source and len(pieces) <= 3:
        message = f"`{word}` is read as the product `{product}`, as in LaTeX, not as one name."
        context.warn(message, node.span, declaration(f"parameter {', '.join(new)}"), as_name)
        return
    message = f"`{word}` is not declared. It could be the product `{product}`, or one name."
    fixes = [replacement(node.span, product, f"Write the product `{product}`"), as_name]
    for keyword in get_close_matches(word.lower(), KEYWORDS, 1, 0.75) if node.start == 0 else ():
        message = f"`{word}` is not declared. Is it the keyword `{keyword}`?"
        fixes.insert(0, replacement(node.span, keyword))
    raise ReadError("syntax", message, node.span, *fixes)


def _is_argument_list(group: Node) -> bool:
    return len(group.children) != 1 or bool(bare_names(group))


def refuse_function(name: Node, arguments: Node, context: Context) -> ReadError:
    span = Span(name.start, arguments.end)
    message = (
        f"{context.spelling.quote(span)} is not algebraic: "
        f"{context.quote(name)} is neither the unknown nor a function of the language."
    )
    if len(arguments.children) != 1 or len(name.text) > 2 or arguments.text != "(":
        return ReadError("not-algebraic", message, span)
    return ReadError("not-algebraic", message, span, context.with_times(name, arguments))


def check_application(name: Node, group: Node, context: Context) -> None:
    """Brackets after a name that is not the unknown: `a(x + 1)` is a product, `f(x)` is not."""
    text = context.canonical(name.text)
    if len(group.children) > 1 and text not in context:
        raise refuse_function(name, group, context)
    if len(group.children) != 1 or group.text in ("{", "|"):
        return
    if context.is_mathematica and group.text == "[":
        raise refuse_function(name, group, context)
    if context.kind(text) not in ("parameter", "abbreviation"):
        return
    argument, is_tight = group.children[0], name.end == group.start
    own = (context.unknown.name, *context.unknown.variables, "x", "y", "z", "t")
    is_value = any(context.canonical(n.text) in own for n in bare_names(group))
    is_value = is_value or (is_tight and whole_number(argument) is not None)
    is_term = len(argument.children) == 1
    is_suspect = is_tight and (text in _FUNCTION_LETTERS or (is_term and context.writes_arguments))
    is_function = is_tight and text in _FUNCTION_LETTERS and (is_term or text in ("f", "F"))
    if text not in context.declared and (is_value or is_function):
        raise refuse_function(name, group, context)
    if is_value or (is_suspect and text not in context.declared):
        span = Span(name.start, group.end)
        message = f"{context.spelling.quote(span)} is read as a product, not as a function's value."
        context.warn(message, span, context.with_times(name, group))
