"""What the editor's panel shows: derivations, plots and typeset formulas."""
