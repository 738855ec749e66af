"""Initial value problems: the known solutions, fitted to the conditions."""

from aode_solver.initial.stage import fitted, initial_stage

__all__ = ["fitted", "initial_stage"]
