"""The interval on which a fitted formula is the solution.

Between two edges of the formula and of the equation along it, both are analytic, so the gate's
local proof holds throughout. At an edge, the solution either ends, or may stop being unique, or
goes on with the same formula or another. `walk` goes from edge to edge, `relations` treats implicit
answers, and `witness` compares the outcome with a numerical integration.
"""
