"""Ordinary equations as flows z' = F(t, z), which are followed in floating point."""
