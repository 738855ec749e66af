"""Plane curves over K = k(x): components, genus, singular points, parametrization."""
