"""Odd roots of negative numbers, which are real in the language and principal in most systems."""

from collections.abc import Callable

from aode_grammar.expressions import is_odd_root_of_negative
from aode_grammar.scripts.phrases import Phrase, arguments, group_of
from aode_grammar.syntax.nodes import Node, join
from aode_grammar.vocabulary import called_function
from aode_terms.notation import text
from aode_terms.terms import IMAGINARY_UNIT, PI, Power, Term, call, multiply

# Gives the term of a phrase that is a constant, and None for any other.
Constant = Callable[[Phrase], Term | None]

_POWERS = ("^", "**", ".^")
# `surd`, `CubeRoot`, `nthroot` and `real_root` are real in their own systems too.
_PRINCIPAL_ROOTS = ("cbrt", "root")


def with_principal_roots(phrase: Phrase, constant: Constant) -> Phrase:
    """Return the phrase with each odd root of a negative constant as its principal value."""
    parts = [_with_inner_roots(node, constant) for node in phrase]
    for at in reversed(range(len(parts))):
        if at < len(parts) and (found := _power_at(parts, at)):
            power = tuple(parts[found])
            if value := _principal(constant(power)):
                parts[found] = [Node("number", *join("", *power).span, f"({text(value)})")]
    return tuple(parts)


def _with_inner_roots(node: Node, constant: Constant) -> Node:
    if node.kind != "group":
        return node
    inner = [with_principal_roots(item, constant) for item in arguments(node)]
    return group_of(node.text, inner, node)


def _power_at(parts: list[Node], at: int) -> slice | None:
    """Return the extent of the power whose sign or name is at this place."""
    name = parts[at].text
    if _is_call(parts, at):
        is_power = name in _PRINCIPAL_ROOTS or called_function(name) == "power"
        return slice(at, at + 2) if is_power else None
    if name not in _POWERS or not at or parts[at - 1].kind != "group":
        return None
    start = at - 1 - (at > 1 and _is_call(parts, at - 2))
    return slice(start, _end_of_exponent(parts, at + 1))


def _is_call(parts: list[Node], at: int) -> bool:
    head, *rest = parts[at : at + 2]
    is_applied = head.kind == "word" and bool(rest) and rest[0].kind == "group"
    return is_applied and called_function(head.text) is not None


def _end_of_exponent(parts: list[Node], at: int) -> int:
    while at < len(parts):
        if parts[at].text in ("+", "-"):
            at += 1
            continue
        at += 1 + _is_call(parts, at)
        if at == len(parts) or parts[at].text not in _POWERS:
            break
        at += 1
    return at


def _principal(power: Term | None) -> Term | None:
    """Return the principal value of the power, if that is not what the language reads."""
    if not (isinstance(power, Power) and is_odd_root_of_negative(power)):
        return None
    turn = call("exp", multiply(power.exponent, IMAGINARY_UNIT, PI))
    return multiply(turn, Power(multiply(-1, power.base), power.exponent))
