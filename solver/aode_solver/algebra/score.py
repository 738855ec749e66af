"""The one score by which forms are compared, wherever one is chosen. The lowest is the best."""

import re
from typing import TypeVar

from aode_solver.algebra.field import Element
from aode_terms.notation import text
from aode_terms.terms import Term

Form = TypeVar("Form", bound=Term | Element)

# In characters: so that exp(x) does not stand beside exp(-x) to save a few, nor I in a real form.
_FUNCTION, _IMAGINARY = 6, 8
_CALL, _UNIT = re.compile(r"\w\("), re.compile(r"\bI\b")


def length(*forms: Term | Element) -> int:
    """Return the number of characters. An element counts as multiplied out."""
    return sum(len(_shown(form)) for form in forms)


def cost(*forms: Term | Element) -> int:
    """Return their length, with surcharges for each minus sign, function, root and I."""
    shown = "".join(map(_shown, forms))
    functions = len(_CALL.findall(shown)) if "(" in shown else 0
    units = len(_UNIT.findall(shown)) if "I" in shown else 0
    return len(shown) + shown.count("-") + _FUNCTION * functions + _IMAGINARY * units


def cheapest(*forms: Form) -> Form:
    """Return the best of several forms of one formula, or the first of equally good ones."""
    return min(forms, key=cost) if forms[1:] else forms[0]


def _shown(form: Term | Element) -> str:
    return repr(form) if isinstance(form, Element) else text(form)
