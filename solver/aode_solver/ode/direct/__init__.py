"""The direct path: everyday equations, solved within the exponential polynomials.

It comes before all else, and leaves whatever lies outside that algebra to the general methods.
"""
