"""The one score by which the forms of an answer are compared. The lowest is the best."""

from aode_terms.notation import text
from aode_terms.terms import Call, Term, subterms

# So that exp(x) does not stand beside exp(-x) for the sake of a few characters.
_SURCHARGE = 8


def cost(*terms: Term) -> int:
    """Return the number of characters in the terms, with a surcharge for each function."""
    calls = sum(type(part) is Call for term in terms for part in subterms(term))
    return sum(len(text(term)) for term in terms) + _SURCHARGE * calls


def cheapest(*forms: Term) -> Term:
    """Return the best of several forms of one formula, or the first of equally good ones."""
    return min(forms, key=cost) if forms[1:] else forms[0]
