"""Ordinary differential equations, one method a file."""
