"""Is there a general solution in an answer? Every system's is substituted by the same checker."""

import json
import re
from collections.abc import Iterator
from enum import StrEnum

import sympy

from aode_grammar import parse_expression
from aode_solver.api.special import Expr
from aode_solver.api.symbolic import from_sympy
from aode_solver.checking.clauses.solutions import check_solution
from aode_solver.report import Role
from aode_terms.terms import Relation, Symbol, has_integral
from comparison.corpus import Row
from comparison.systems import PREFIX

Claim = tuple[Relation, ...]

_CONSTANT = re.compile(r"\bC\d\b|%c|%k\d")
_MAXIMA_WORDS = {
    "%e": "E",
    "%i": "I",
    "%pi": "pi",
    "'integrate": "Integral",
    "'diff": "Derivative",
    "abs": "Abs",
    "lambert_w": "LambertW",
    "expintegral_ei": "Ei",
    "airy_ai": "airyai",
    "airy_bi": "airybi",
    "airy_dai": "airyaiprime",
    "airy_dbi": "airybiprime",
    **{f"bessel_{kind}": f"bessel{kind}" for kind in "jyik"},
}


class Judgement(StrEnum):
    VERIFIED = "verified"
    # It has a constant, and substitution refutes it or shows that the constant is idle.
    REFUTED = "refuted"
    # It has a constant, and functions or unsolved equations that the checker cannot evaluate.
    UNCHECKED = "unchecked"
    NONE = "none"


def judge(row: Row, notation: str, answer: str) -> Judgement:
    """One verified general solution is enough, even if the equation has further components."""
    if not answer:
        return Judgement.NONE
    claims = {"aode": _own, "sympy": _from_dsolve, "maxima": _from_maxima}[notation](row, answer)
    problem, found = row.problem("" if notation == "aode" else PREFIX), set()
    for claim in claims:
        check = check_solution(problem, claim) if claim else None
        if check and check.role is Role.GENERAL:
            return Judgement.VERIFIED
        # The checker gives each integral an arbitrary value, which is no ground to refute one.
        decided = check and check.holds is not None and not any(map(_has_integral, claim))
        found.add(Judgement.REFUTED if decided else Judgement.UNCHECKED)
    return next((j for j in (Judgement.UNCHECKED, Judgement.REFUTED) if j in found), Judgement.NONE)


def _has_integral(relation: Relation) -> bool:
    return has_integral(relation.left) or has_integral(relation.right)


def _own(row: Row, answer: str) -> Iterator[Claim]:
    y, (x,) = row.unknown.name, row.unknown.variables
    for solution in json.loads(answer):
        if curve := solution.get("parametric"):
            sides = [(Symbol(x), curve["x"]), (Symbol(y), curve["y"])]
        elif solution.get("explicit") is not None:
            sides = [(Symbol(y), solution["explicit"])]
        else:
            sides = [(0, solution["implicit"])]
        yield tuple(Relation(left, parse_expression(right)) for left, right in sides)


def _from_dsolve(row: Row, answer: str) -> Iterator[Claim]:
    """A truncated series is no solution."""
    function = f"{row.unknown.name}({row.unknown.variables[0]})"
    for left, right in json.loads(answer):
        if _CONSTANT.search(left + right) and not re.search(r"\bO\(", right):
            yield _claim([f"{left} = {right}".replace(function, row.unknown.name)])


def _from_maxima(row: Row, answer: str) -> Iterator[Claim]:
    """In its list of solutions, a list of two equations is a parametric one."""
    for item in _split(answer[2:-2]):
        equations = _split(item[1:-1]) if item.startswith("[") else [item]
        if any(equation.startswith("[") for equation in equations):
            yield from _from_maxima(row, f"[{item}]")
        elif _CONSTANT.search(item):
            yield _claim([re.sub(r"['%]?[A-Za-z]\w*", _maxima_word, e) for e in equations])


def _maxima_word(match: re.Match[str]) -> str:
    word = match[0]
    return _MAXIMA_WORDS.get(word, "t" if word == "%t" else word.replace("%", "m_").lstrip("'"))


def _split(group: str) -> list[str]:
    """At the commas outside brackets."""
    parts, depth = [""], 0
    for character in group:
        depth += (character in "([") - (character in ")]")
        if character == "," and not depth:
            parts.append("")
        else:
            parts[-1] += character
    return parts


def _claim(equations: list[str]) -> Claim:
    """Empty if the canonical notation cannot write it. The text is a peer's, never a user's."""
    try:
        sides = (map(sympy.sympify, equation.split(" = ")) for equation in equations)
        return tuple(Relation(*(from_sympy(_generic(e)) for e in pair)) for pair in sides)
    except (ValueError, TypeError, AttributeError, NotImplementedError):
        return ()


def _generic(e: Expr) -> Expr:
    """Without case distinctions and moduli, and with integrals up to y as antiderivatives."""
    e = e.replace(sympy.Piecewise, lambda *cases: _generic_case(cases))
    e = e.replace(sympy.Abs, lambda u: u).replace(sympy.exp_polar, sympy.exp)
    return e.replace(lambda part: isinstance(part, sympy.Integral), _antiderivative)


def _generic_case(cases: tuple[Expr, ...]) -> Expr:
    return next(value for value, condition in cases if not isinstance(condition, sympy.Eq))


def _antiderivative(integral: Expr) -> Expr:
    match integral.limits:
        case ((bound, at),) if at.is_Symbol:
            return sympy.Integral(integral.function.subs(bound, at), at)
    return integral
