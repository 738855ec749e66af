"""Exact fields, polynomials, series and linear algebra: the only package that uses FLINT."""
