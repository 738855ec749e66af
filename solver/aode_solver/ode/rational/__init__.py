"""Rational, polynomial and singular solutions, and special values of the parameters."""

from aode_solver.ode.rational.riccati import RiccatiSolutions, riccati_solutions
from aode_solver.ode.rational.special import special_stage
from aode_solver.ode.rational.stage import rational_stage

__all__ = ["RiccatiSolutions", "rational_stage", "riccati_solutions", "special_stage"]
