"""Partial differential equations (Grasegger, chapters 3 and 4)."""

from aode_solver.pde.pipeline import reports

__all__ = ["reports"]
