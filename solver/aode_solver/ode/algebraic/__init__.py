"""Algebraic solutions of first-order equations: families G(x, y, c) = 0 and invariant curves."""

from aode_solver.ode.algebraic.stage import algebraic_stage

__all__ = ["algebraic_stage"]
