"""Ordinary equations of order two and more (Grasegger, sections 2.3 and 3.4)."""

from aode_solver.ode.higher.pipeline import reports

__all__ = ["reports"]
