import random

import pytest

from aode_solver.algebra.field import product, variables
from aode_solver.ode.algebraic.darboux import VectorField
from aode_solver.ode.algebraic.singularities import obstacle
from tests.solver.support import element

x, y = variables("x", "y")


@pytest.mark.parametrize(
    ("slope", "saddle_node"),
    [("y", True), ("1/x", True), ("(2*y + x^2)/x", True), ("a*y/x", False), ("I*y/x", False)],
)
def test_exponentials_logarithms_and_irrational_powers(slope, saddle_node):
    assert obstacle(VectorField.of_slope(element(slope), x, y)).saddle_node is saddle_node


@pytest.mark.parametrize("seed", range(25))
def test_a_field_with_a_rational_first_integral_has_none(seed):
    draw = random.Random(seed)

    def curve():
        higher = draw.randint(-2, 2) * x ** draw.randint(0, 2) * y ** draw.randint(0, 1)
        return draw.choice([x, y, x + y, y - x**2, y**2]) + 3 * higher

    integral = product(curve() ** draw.choice([-3, -2, -1, 1, 2, 5]) for _ in range(3)) * y
    assert obstacle(VectorField.of_slope(-integral.diff(x) / integral.diff(y), x, y)) is None
