"""The values of such constants as airyai(0) or a `rootof`, for those who show decimals."""

from collections.abc import Iterable

from aode_solver.algebra.numeric import balls
from aode_terms.functions import FUNCTIONS, is_elementary
from aode_terms.terms import Call, Term, free_names, has_integral, subterms


def special_numbers(formulas: Iterable[Term]) -> dict[Term, float]:
    """Return the value of each real constant that is a root or a value of a special function."""
    calls = (t for formula in formulas for t in subterms(formula) if type(t) is Call)
    special = (t for t in calls if t.function in FUNCTIONS and not is_elementary(t.function))
    constants = dict.fromkeys(t for t in special if not (free_names(t) or has_integral(t)))
    if not constants:
        return {}
    with balls.precision():
        values = {t: balls.Point()(t) for t in constants}
    return {t: float(v.real) for t, v in values.items() if v.is_finite() and balls.is_real(v)}
