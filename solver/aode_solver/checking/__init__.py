"""Checking by substitution: the solver's answers, and the claims that a user writes."""

from aode_solver.checking.claims import check_solution
from aode_solver.checking.parametrizations import check_parametrization
from aode_solver.checking.solutions import verified

__all__ = ["check_parametrization", "check_solution", "verified"]
