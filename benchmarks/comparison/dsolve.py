"""SymPy as a peer: reads an equation a line, and prints what `dsolve` answers."""

import json
import sys

import sympy


def answer(expression: str, unknown: str, variable: str, simplify: bool) -> list[list[str]]:
    function = sympy.Function(unknown)(sympy.Symbol(variable))
    try:
        found = sympy.dsolve(sympy.sympify(expression), function, simplify=simplify)
    except Exception:  # it gives up with errors of many kinds
        return []
    return [[str(s.lhs), str(s.rhs)] for s in sympy.flatten([found]) if isinstance(s, sympy.Eq)]


if __name__ == "__main__":
    for line in sys.stdin:
        print("@@", json.dumps(answer(**json.loads(line))), flush=True)
