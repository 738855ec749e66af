"""Exponential polynomials: the small algebra in which most linear exercises lie."""
