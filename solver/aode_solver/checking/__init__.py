"""Checking by substitution: the solver's answers, and the claims that a user writes."""

from aode_solver.checking.solutions import verified

__all__ = ["verified"]
