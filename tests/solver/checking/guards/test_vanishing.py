"""Terms that vanish only somewhere, or that cannot be told from zero."""

import pytest

from aode_solver.algebra.numeric import balls
from aode_solver.checking.locus import Locus
from aode_solver.checking.probes import probes
from aode_solver.checking.proofs import _peeled
from aode_solver.checking.regions import holds_at
from aode_solver.checking.samples import Residual
from aode_solver.checking.sides import confining, corners_in, on_side
from aode_solver.checking.vanishing import Identity, State
from aode_solver.functions import literal
from tests.solver.checking.guards.support import check, point
from tests.solver.support import term

# It is not 0, but no ball shows that.
TINY = "(cos(exp(-10^4)) - 1)"
X, Y = term("x"), term("y")


@pytest.fixture(autouse=True)
def _precision():
    with balls.precision():
        yield


@pytest.mark.parametrize(
    ("f", "x"),
    [
        ("x^(2/3) + x^(1/3) - 2", 1),
        ("(x - 1)*sqrt(x) + x^2 - 1", 1),
        ("sqrt(x) - I", -1),
        ("exp(x) - 1", 0),
        ("asin(x)^2 - pi^2/4", 1),
    ],
)
def test_an_equation_is_not_solved_for_a_function_that_it_does_not_determine(f, x):
    assert _peeled(literal(term("sqrt(x) - 1")), point(x=1))
    assert _peeled(literal(term(f)), point(x=x)) is None


def test_a_proof_for_another_region_says_nothing_of_the_witness():
    assert Identity(0)._where([literal(X)], point(x=1)).conditions == (X,)
    assert Identity(0)._where([literal(X)], point(x=-1)) is None


def test_a_wide_ball_is_not_taken_for_zero():
    with balls.precision(20):
        rough = point().moved({"x": balls.ball(1) / 3})
    assert Residual(term("3*x - 1")).state_at(rough) is State.UNDECIDED


@pytest.mark.parametrize(("typed", "y"), [("x", "sqrt(x)"), ("sqrt(y)^2", "x")])
def test_a_point_with_a_complex_coordinate_or_root_is_not_real(typed, y):
    residual = Residual(term(typed), Locus({"y": term(y)}))
    assert [residual.is_real_at(point(x=x)) for x in (1, -1)] == [True, False]


@pytest.mark.parametrize(("f", "x"), [("x - 1", 1), ("abs(x) - x", -1)])
def test_samples_confirm_nothing_at_a_point_near_which_the_term_is_not_zero(f, x):
    assert Residual(term(f))._sampled([point(x=x)]).state is State.FAILS


@pytest.mark.parametrize("f", ["rootof(s^2 - 4, s) - 2", f"log(x^2) - 2*log(x) + {TINY}"])
def test_samples_do_not_refute_what_may_hold_at_real_points(f):
    assert Residual(term(f))._sampled([]).state is State.UNDECIDED


def test_one_sample_makes_no_region():
    residual, held = Residual(term("abs(x) - x")), [point(x=x) for x in (1, 2, 3)]
    assert residual._separating(held, [point(x=-1)]) == [X]
    assert residual._separating(held[:1], [point(x=-1)]) is None


def test_an_arbitrary_function_asks_for_no_samples():
    assert probes(Locus({}), [term("f(x)")]) == []


@pytest.mark.parametrize(
    ("f", "inside", "outside"),
    [
        ("heaviside(x)/heaviside(x) - 1", {"x": 1}, {"x": -1}),
        (f"heaviside(x)*{TINY}", {"x": -1}, {"x": 1}),
        (" + ".join(f"heaviside(x - {k}0)" for k in range(1, 7)), {"x": 1}, {"x": 15}),
        ("heaviside(-x)*(sqrt(a^2) - a)/(1 + heaviside(x))", {"x": 1, "a": 1}, {"x": -1, "a": -1}),
    ],
)
def test_a_region_leaves_out_each_side_on_which_the_term_may_not_vanish(f, inside, outside):
    found = Identity(term(f)).outcome()
    assert found.state is State.HOLDS
    assert [holds_at(found.conditions, point(**p)) for p in (inside, outside)] == [True, False]


def test_many_steps_in_the_variable_do_not_bound_a_solution():
    steps = " + ".join(f"heaviside(x^3 - {k}000)" for k in range(1, 7))
    assert check(f"y' = {steps}", "y = 0").holds is False


@pytest.mark.parametrize(
    "slope",
    [
        "(cos(exp(-x^4)) - 1) heaviside(x^3 - 8000)",
        f"{TINY} heaviside(x^3 - 2)",
        f"{TINY} (1 + heaviside(x^3 - 2))",
    ],
)
def test_a_side_that_is_undecided_leaves_the_whole_so(slope):
    assert check(f"y' = {slope}", "y = 0").holds is None


def test_a_step_is_seen_inside_a_function_but_not_set_under_an_integral_sign():
    step, integral = term("heaviside(x)"), term("integral(heaviside(x), x)")
    assert corners_in(term("exp(heaviside(x))")) == [step]
    assert on_side(integral, {X: 1}) == integral


def test_no_region_is_given_if_the_arguments_cannot_exclude_a_bad_side():
    home, bad = {X: 1, Y: 1}, {X: 1, Y: -1}
    assert confining(home, [home], [bad], [Y]) == [Y]
    assert confining(home, [home], [bad], [X]) is None


def test_an_impulse_is_not_refuted_without_a_point_at_which_the_term_fails():
    locus = Locus({"y": 0, "y'": 0})
    assert Identity(term("y' - x*dirac(x)"), locus).outcome().state is State.UNDECIDED


def test_an_identity_is_not_said_to_hold_only_in_part_where_samples_are_unclear():
    identity = term("sin(exp(-x^4))^2 + cos(exp(-x^4))^2 - 1")
    locus = Locus({}, term("y - abs(x - 30)"), ("y",))
    assert Residual(identity, locus)._sampled([]).state is State.UNDECIDED


def test_a_step_with_an_undecided_side_is_not_left_to_the_samples():
    claim = Identity(term(f"{TINY}*(1 + heaviside(x))"))
    assert claim._by_sides(()).state is State.UNDECIDED


@pytest.mark.parametrize("f", ["(x^a)^b - x^(a*b)", "(x^a)^(1/a) - x", "(x^2)^a - x^(2*a)"])
def test_powers_that_only_look_independent_are_not_refuted(f):
    assert Identity(term(f)).outcome().state is State.HOLDS
