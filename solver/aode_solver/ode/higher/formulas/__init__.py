"""Solving, eliminating and rewriting in closed forms, for ordinary and partial equations."""
