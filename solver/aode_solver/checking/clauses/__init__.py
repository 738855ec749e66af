"""The checks of the `solution` and `parametrization` clauses that a user writes."""
