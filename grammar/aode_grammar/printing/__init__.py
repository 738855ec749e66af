"""Expressions as text: in our notation, in LaTeX, and for other systems."""
