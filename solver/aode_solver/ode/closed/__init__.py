"""Closed forms beyond the algebraic. `stage` lists the methods, `chart` what they work on."""

from aode_solver.ode.closed.stage import closed_stage

__all__ = ["closed_stage"]
