"""Choosing arbitrary constants anew so that an answer gets shorter."""

from aode_solver.presentation.constants.absorption import absorbed
from aode_solver.presentation.constants.renaming import rescaled, tidied

__all__ = ["absorbed", "rescaled", "tidied"]
