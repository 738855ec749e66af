import random

import pytest

from aode_solver.algebra.field import product, variables
from aode_solver.algebra.triangular_sets import SystemTooLarge, solve_system

x, y, z, a = variables("x", "y", "z", "a")


def values(system, unknowns, nonzero=()):
    points = list(solve_system(system, unknowns, nonzero))
    assert not any(f.subs(point) for f in system for point in points)
    return {tuple(point.get(v, v) for v in unknowns) for point in points}


@pytest.mark.parametrize("seed", range(5))
def test_planted_points_are_found(seed):
    rng = random.Random(seed)
    planted = {(rng.randint(-5, 5), k) for k in rng.sample(range(-9, 9), 3)}
    first = product(y - k for _, k in planted)
    second = product(x - h + (y - k) * (1 + x * x + y * y) for h, k in planted)
    assert planted <= values([first + second, first - second], [x, y])


def test_an_unknown_can_stay_free():
    assert values([x * z - y], [x, y, z], [z]) == {(x, x * z, z)}


def test_a_leading_coefficient_may_vanish():
    assert (x, 0, 0) in values([x * y + z, y * y + z * z * z * x], [x, y, z])


def test_roots_are_adjoined_over_parameters():
    ((root, other),) = values([x * x - a, x * y - 1], [x, y])
    assert (root * root, root * other) == (a, 1)


def test_contradictions_and_excluded_values():
    assert not values([x * y - 1, x], [x, y])
    assert values([x * (x - 1)], [x], [x]) == {(1,)}


def test_a_factor_known_to_be_nonzero_does_not_stall_the_reduction():
    system = [x * (x * x - 2 * y * y), z**3 + 3 * z * x * x - z, x * (3 * z * z + 2 * y * y - 1)]
    assert {4 * c * c for _, _, c in values(system, [x, y, z], [x, y, z])} == {1}


def test_running_out_of_steps_is_no_proof_of_absence():
    with pytest.raises(SystemTooLarge):
        list(solve_system([x * x + y * y - z, x * y - z * z, x + y**3 - 2], [x, y, z], steps=2))
