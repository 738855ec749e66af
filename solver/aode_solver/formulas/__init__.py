"""Working on a closed form: solving for a variable, substituting, and simplifying."""
