"""Plant a family G(x, y, c), derive its equation, and recover the family."""

import random
from dataclasses import replace
from itertools import product as combinations

import pytest

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.extensions import square_root
from aode_solver.algebra.factoring import factor
from aode_solver.algebra.field import product, total, variables
from aode_solver.algebra.linear import relations
from aode_solver.algebra.polynomials import resultant
from aode_solver.functions.towers import read
from aode_solver.ode.course.settling import algebraic_stage
from aode_solver.ode.strong.verdict import branches_of
from aode_solver.report import Role, Verified
from aode_terms.notation import text
from tests.solver.support import decided

x, y, z, c, a, b = variables("x", "y", "y'", "c", "a", "b")


def dense(draw, degrees, extra=()):
    """Every coefficient is a small nonzero integer, and some have one of `extra` added."""
    monomials = combinations(*(range(n + 1) for n in degrees.values()))
    return total(
        (draw.choice([-3, -2, -1, 1, 2, 3]) + draw.choice([0] * 6 + [*extra]))
        * product(v**e for v, e in zip(degrees, m, strict=True))
        for m in monomials
    )


def solved(g):
    """The branch of the family's equation, and its general solution."""
    f = factor(resultant(g, g.diff(x) + z * g.diff(y), c), z)[-1][0]
    task = decided(text(expanded(f)))
    task.report = replace(task.report, solutions=())
    (branch,) = branches_of(task)
    solution = next(algebraic_stage(task))
    assert (solution.role, solution.verified) == (Role.GENERAL, Verified.EXACTLY)
    assert solution.constants == ("c",)
    return branch, solution


def relation(solution):
    return read(solution.relation or solution.implicit)


def recovered(g):
    return relation(solved(g)[1])


def assert_same_family(g, found):
    """A Möbius map of c changes neither the degrees nor the span of the coefficients."""
    assert [found.degree(v) for v in (x, y, c)] == [g.degree(v) for v in (x, y, c)]
    planted = [p for p in g.coefficients(c) if p]
    assert all(relations([*planted, p], x, y) for p in found.coefficients(c) if p)
    assert [m for _, m in factor(found, x, y, c)] == [1]


def height(f):
    return max(abs(k.as_fraction()) for k in f.terms(x, y, c).values())


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("in_c", [1, 2])
def test_dense_families_come_back_with_small_coefficients(seed, in_c):
    draw = random.Random(seed)
    g = dense(draw, {x: draw.randint(1, 2), y: draw.randint(2, 5 - in_c), c: in_c})
    found = recovered(g)
    assert_same_family(g, found)
    assert height(found) < 200


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("in_c", [1, 2])
def test_families_with_parameters(seed, in_c):
    g = dense(random.Random(seed), {x: 1, y: 2, c: in_c}, [a, b])
    assert_same_family(g, recovered(g))


@pytest.mark.parametrize("root", [square_root(x.field(2)), square_root(a)], ids=repr)
def test_families_with_algebraic_coefficients(root):
    g = dense(random.Random(1), {x: 1, y: 2, c: 1}) + root * (x * y + c)
    assert_same_family(g, recovered(g))


def test_a_cubic_in_the_constant_and_a_curve_of_the_largest_degree():
    for degrees in ({x: 1, y: 2, c: 3}, {x: 2, y: 12, c: 1}):
        g = dense(random.Random(0), degrees)
        assert_same_family(g, recovered(g))


@pytest.mark.parametrize(("index", "degree", "genus"), [(2, 3, 1), (2, 5, 2), (3, 4, 3)])
def test_rational_families_whose_constants_lie_on_a_curve(index, degree, genus):
    draw = random.Random(degree)
    line = dense(draw, {x: 1}) * y + dense(draw, {x: 2}) + c * x
    branch, solution = solved(line**index - c**degree - 2 * c - 5)
    assert branch.genus == genus
    assert relation(solution).degree(y) == index
    assert solution.explicit is not None


@pytest.mark.parametrize("seed", range(3))
def test_families_whose_curve_splits_over_a_function_of_x(seed):
    draw = random.Random(seed)
    g = dense(draw, {x: 1, y: 1, c: 1}) ** 2 - (x + 5) * (y + c) ** 2
    branch, solution = solved(g)
    assert branch.absolute_factors == 2
    assert_same_family(g, relation(solution))


@pytest.mark.parametrize("moving", [x, y], ids=repr)
@pytest.mark.parametrize("seed", range(3))
def test_translates_of_one_curve(moving, seed):
    g = dense(random.Random(seed), {x: 2, y: 3}, [a]).subs({moving: moving + c})
    assert_same_family(g, recovered(g))
