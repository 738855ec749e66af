"""What `solve` returns is true in SymPy's own arithmetic, which alone is used to check it here."""

import pickle
from random import Random

import pytest
import sympy
from sympy import Abs, DiracDelta, Function, Rational, lambdify, real_root, sin, sqrt, symbols

from aode_solver import solve

x, a, c = symbols("x a c")
f, g = Function("y"), Function("z")
y, z, THIRD = f(x), g(x), Rational(1, 3)
dy = y.diff(x)
POINTS = [Rational(n, 7) for n in (-66, -23, -9, -2, 3, 10, 26, 71)]


def solved(equation, ics=None, **options):
    result = solve(equation, ics=ics, timeout=None, **options)
    assert pickle.loads(pickle.dumps(result)) == result
    return result


def value(e, at):
    return complex(e.subs(at).evalf(30))


def along(e, solution):
    """Return the expression with an explicit solution put in."""
    values = {equation.lhs: equation.rhs for equation in solution.equations}
    slopes = {d: values[d.expr].diff(*d.variables) for d in e.atoms(sympy.Derivative)}
    return e.xreplace({**values, **slopes})


def is_claimed(solution, at):
    """Return whether its conditions hold at a point, and its square roots are real."""
    powers = solution.equations[0].rhs.atoms(sympy.Pow)
    radicands = [p.base for p in powers if p.exp.is_Rational and p.exp.q % 2 == 0]
    values = (value(along(e, solution), at) for e in (*solution.nonnegative, *radicands))
    return all(abs(v.imag) < 1e-20 and v.real >= 0 for v in values)


def check(equations, ics, seed=0):
    """Substitute every explicit solution. Return the result and the number of checked points."""
    result, draw, count = solved(equations, ics), Random(seed), 0
    for solution in (s for s in result.solutions if s.implicit is None and not s.parameter):
        listed = equations if isinstance(equations, list) else [equations]
        residuals = [along(e, solution) for e in listed]
        for point in POINTS:
            at = {s: Rational(draw.randint(-40, 40) * 2 + 1, 22) for s in (a, *solution.constants)}
            if is_claimed(solution, at := {**at, x: point}):
                count += 1
                assert all(abs(value(r, at)) < 1e-12 for r in residuals), (solution, at)
            for key, given in ics.items() if solution.meets_conditions else ():
                inner, start = (key.expr, key.point) if key.has(dy) else (key.func(x), key.args)
                miss = along(inner, solution).subs(x, *start) - given
                assert abs(value(miss, at)) < 1e-12, (solution, at)
    return result, count


def planted(draw):
    """Return an equation whose solutions have odd roots, and a start at which it is smooth."""
    n, k = draw.choice((3, 5)), draw.choice((-2, -1, 1, 3))
    line = draw.choice((-1, 1, 2)) * x + draw.choice((-3, 3, 5))
    root = draw.choice((real_root, sympy.root))
    slope = draw.choice(
        (
            k * line / y ** (n - 1),
            k * y + line / y**2,
            k * y ** (n + 1),
            k * y / (n * line),
            k * root(line, n) * y,
            k * root(line, n) ** 2 / y**2,
            k * root(y, n),
            k * root(y, 3) ** 2 * line,
        )
    )
    return dy - slope, {f(draw.choice((-1, 0, 1))): draw.choice((-2, -1, 1, 2, a))}


@pytest.mark.parametrize("seed", range(24))
def test_random_answers_are_true_in_sympy(seed):
    assert check(*planted(Random(seed)), seed)[1]


@pytest.mark.parametrize(
    ("equation", "ics"),
    [
        (dy - x / y**2, {f(0): -1}),
        (dy - x / y**2, {f(0): a}),
        (dy - 1 / (3 * y**2), {f(0): 0}),
        (dy - (-8) ** THIRD * y, {f(0): 1}),
        (dy - y, {f(0): (-8) ** THIRD}),
        (dy - x**THIRD * y, {f(-1): 1}),
        (dy - (x**2) ** THIRD, {f(1): 0}),
        (dy - real_root(y, 3), {f(0): -1}),
        (dy - real_root(a, 3) * y, {f(0): 1}),
        (dy - real_root(sqrt(x) - 2, 3), {f(1): 0}),
        (dy + 2 * (2 * x - 3) ** (2 * THIRD) / y**2, {f(1): 1}),
        (dy - sympy.Piecewise((x**THIRD, x > 0), (1, True)), {f(-1): 0}),
        (dy.diff(x) - real_root(x, 3), {f(0): 1, dy.subs(x, 0): 0}),
        (9 * x**2 * dy.diff(x) + 9 * x * dy - y, {f(-1): 1, dy.subs(x, -1): 0}),
        ([dy - 1 / (3 * y**2), z.diff(x) - y], {f(0): -2, g(0): 0}),
        (dy - DiracDelta(x), {f(0): 0}),
        (dy.diff(x) + y - DiracDelta(x - 1), {f(1): 0, dy.subs(x, 1): 0}),
    ],
    ids=str,
)
def test_fitted_answers_are_true_in_sympy(equation, ics):
    result, count = check(equation, ics)
    assert result.initial
    assert count


def test_roots_are_plain_where_that_is_true():
    result = solved(dy - 1 / (3 * y**2), {f(0): -2})
    assert result.general[0].explicit == (x + c) ** THIRD
    assert result.initial[0].explicit == -((8 - x) ** THIRD)
    assert lambdify(x, result.initial[0].explicit)(7.0) == pytest.approx(-1)
    assert solved(dy - 1 / (3 * y**2), {f(0): 2}).initial[0].explicit == (x + 8) ** THIRD
    steps = [formula for step in result.initial[0].steps for formula in step.formulas]
    assert not any(formula.has((x - 8) ** THIRD) for formula in steps)


def test_a_solution_stays_real_where_its_radicand_changes_sign():
    (solution,) = solved(dy**3 - x, {f(-1): 1}).initial
    assert [4 * solution.explicit.subs(x, at) for at in (-8, 0, 8)] == [49, 1, 49]
    assert [solution.explicit.diff(x).subs(x, at) for at in (-8, 0, 8)] == [-2, 0, 2]
    assert lambdify(x, solution.explicit, "math")(-8) == pytest.approx(12.25)
    again = solved(dy - solution.explicit, {f(0): 0}).initial[0]
    assert again.explicit.diff(x).subs(x, -8) == Rational(49, 4)


def test_a_principal_root_of_the_unknown_excludes_negative_values():
    result = solved(dy - y ** (2 * THIRD), {f(0): -1}, order=3)
    assert result.general[0].nonnegative == (x + c,)
    assert (result.initial, result.series) == ((), ())
    assert [found.verdict for found in result.findings if found.question == "initial"] == [
        "undecided"
    ]
    assert len(solved(dy - y**THIRD).general) == 1
    assert len(solved(dy - real_root(y, 3)).general) == 2


@pytest.mark.parametrize("root", [real_root, sympy.root])
def test_a_series_has_the_callers_root(root):
    (series,) = solved(dy - root(y, 3) - x**2, {f(0): a}, order=3).series
    for start in (-8, 8):
        slope = series.polynomial.diff(x).subs({x: 0, a: start})
        assert complex(slope) == pytest.approx(complex(root(start, 3)))


def test_a_root_under_an_integral_gives_a_condition_on_its_end():
    (solution,) = solved(dy - sympy.Integral(c**THIRD, (c, 0, x))).general
    assert solution.nonnegative == (x,)
    assert solution.explicit.doit().diff(x).subs(x, 8) == 12


def test_an_implicit_answer_goes_through_its_start():
    (solution,) = solved(dy - 1 / (2 + real_root(y, 3)), {f(0): -1}).initial
    assert solution.implicit.subs(y, -1).subs(x, 0) == 0
    assert solution.implicit.diff(x).subs(dy, 1).subs(y, -1) == 0


def test_an_absolute_value_in_an_answer_can_be_differentiated():
    (solution,) = solved(dy - Abs(sin(x)) * sqrt(1 + x**4)).general
    slope = solution.explicit.diff(x)
    assert value(slope.diff(x), {x: -1}) == pytest.approx(
        value((-sin(x) * sqrt(1 + x**4)).diff(x), {x: -1})
    )


@pytest.mark.parametrize(
    ("equation", "start", "interval"),
    [
        (dy - y**2, {f(0): 1}, (-sympy.oo, 1)),
        (dy - sqrt(1 - y**2), {f(0): 0}, (-sympy.oo, sympy.oo)),
        (dy - y**THIRD, {f(0): 1}, (-sympy.oo, sympy.oo)),
        # The principal root is not real to the left of 0.
        (dy - x**THIRD, {f(1): 0}, (0, sympy.oo)),
        (dy - y**2, {f(0): a}, (None, None)),
    ],
)
def test_a_fitted_solution_has_its_interval(equation, start, interval):
    result = solved(equation, start)
    assert (result.initial[0].interval, result.general[0].interval) == (interval, None)


def test_pieces_are_a_piecewise():
    (found,) = solved(dy - sqrt(1 - y**2), {f(0): 0}).initial
    assert lambdify(x, found.explicit)(7) == 1 and found.explicit.subs(x, 1) == sin(1)
    assert repr(solved(dy - y**2, {f(0): 1}).initial[0]).count(" for x < 1 ") == 1
