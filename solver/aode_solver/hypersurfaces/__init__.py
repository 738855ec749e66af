"""Parametrizations of hypersurfaces (Grasegger, appendix B)."""

from aode_solver.hypersurfaces.parametrize import parametrize
from aode_solver.hypersurfaces.surface import Parametrization, Surface

__all__ = ["Parametrization", "Surface", "parametrize"]
