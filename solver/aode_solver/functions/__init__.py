"""The differential field: functions as generators, their derivatives, and the zero test."""

from aode_solver.functions.calculus import derivative, oriented
from aode_solver.functions.closed_forms import (
    call,
    closed_form,
    constant_factor,
    exact,
    exp,
    is_negative,
    leading_constant,
    log,
    power,
    reduced,
    sqrt,
)
from aode_solver.functions.field import DifferentialField, is_zero, normal
from aode_solver.functions.generators import NoClosedForm, has_integral, literal, meaning, moving
from aode_solver.functions.substitution import SPLIT, WHOLE, substitute

__all__ = [
    "SPLIT",
    "WHOLE",
    "DifferentialField",
    "NoClosedForm",
    "call",
    "closed_form",
    "constant_factor",
    "derivative",
    "exact",
    "exp",
    "has_integral",
    "is_negative",
    "is_zero",
    "leading_constant",
    "literal",
    "log",
    "meaning",
    "moving",
    "normal",
    "oriented",
    "power",
    "reduced",
    "sqrt",
    "substitute",
]
