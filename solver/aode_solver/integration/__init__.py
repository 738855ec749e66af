"""Closed forms and their antiderivatives. `functions` says how they are represented."""

from aode_solver.integration.calculus import (
    NoClosedForm,
    derivative,
    has_integral,
    oriented,
    substitute,
)
from aode_solver.integration.functions import (
    call,
    closed_form,
    constant_factor,
    depends,
    exact,
    exp,
    is_negative,
    leading_constant,
    log,
    moving,
    power,
    reduced,
    sqrt,
)
from aode_solver.integration.level_curves import level_curves
from aode_solver.integration.quadrature import antiderivative
from aode_solver.integration.writing import joined_logarithms, written

__all__ = [
    "NoClosedForm",
    "antiderivative",
    "call",
    "closed_form",
    "constant_factor",
    "depends",
    "derivative",
    "exact",
    "exp",
    "has_integral",
    "is_negative",
    "joined_logarithms",
    "leading_constant",
    "level_curves",
    "log",
    "moving",
    "oriented",
    "power",
    "reduced",
    "sqrt",
    "substitute",
    "written",
]
