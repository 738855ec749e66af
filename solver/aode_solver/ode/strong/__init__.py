"""The strong decision: whether a first-order equation has a strong rational general solution."""
