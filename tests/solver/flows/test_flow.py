import math

import pytest

from aode_solver.algebra.numeric import balls
from aode_solver.flows.flow import Flow, Integrator
from aode_solver.flows.steppers import extrapolation, lsoda
from aode_solver.flows.trajectories import End
from aode_solver.flows.trapping import Strip
from aode_solver.problem import Find
from aode_solver.report import NormalForm
from aode_terms.floats import NoValue
from tests.solver.support import report, term

STEPPERS = pytest.mark.parametrize("stepper", [lsoda, extrapolation])


def follow(rate, height, stop, stepper):
    flow = Flow(NormalForm(("y",), (term(rate),)), "x")
    return flow.follow(0, [height], stop, Integrator(stepper))


@STEPPERS
@pytest.mark.parametrize(
    ("rate", "height", "stop", "expected"),
    [
        ("1000*(heaviside(x - 3) - heaviside(x - 3001/1000))", 0, 10, 1),
        ("1000*heaviside((x - 3)*(3001/1000 - x))", 0, 10, 1),
        ("1000*exp(-10^6*(x - 33/10)^2)", 0, 10, math.sqrt(math.pi)),
        ("heaviside(sin(x))", 0, 4 * math.pi, 2 * math.pi),
        ("1 + heaviside(y - 50)", 0, 60, 70),
        # The path dips across this switch, and would be back within one step.
        ("cos(x) + heaviside(y - 9999/10000)", 0, 10, 7.899325),
        ("3*dirac(2*x - 1) - y", 0, 1, 1.5 * math.exp(-0.5)),
        ("dirac(x + 1)", 0, -2, -1),
        # The condition holds just before an impulse.
        ("dirac(x)", 0, 1, 1),
        ("dirac(x)", 0, -1, 0),
        ("x^(1/3)", 1, -1, 1.75),
    ],
)
def test_switches_and_impulses_are_not_stepped_over(stepper, rate, height, stop, expected):
    path = follow(rate, height, stop, stepper)
    assert (path.end, path.states[-1][0]) == (End.REACHED, pytest.approx(expected, rel=1e-6))


@STEPPERS
@pytest.mark.parametrize(
    ("rate", "height", "end", "place"),
    [
        ("y^2", 1, End.BLOWS_UP, 1),
        ("exp(y)", 0, End.BLOWS_UP, 1),
        ("1/(x - 2)", 0, End.BLOWS_UP, 2),
        ("-1/y", 1, End.SINGULAR, 0.5),
        ("y/(x - 2)", 1, End.SINGULAR, 2),
        ("-sqrt(y)", 1, End.SINGULAR, 2),
        ("sqrt(1 - x)", 0, End.SINGULAR, 1),
        # It would slide along the switch, which is no fact about the solution.
        ("1 - 2*heaviside(y)", 1, End.STEPS, 1),
    ],
)
def test_an_end_has_its_own_cause(stepper, rate, height, end, place):
    path = follow(rate, height, 9, stepper)
    assert (path.end, path.times[-1]) == (end, pytest.approx(place, abs=1e-4))


def test_an_impulse_whose_size_jumps_with_it_is_refused():
    with pytest.raises(NoValue, match="impulse"):
        follow("y*dirac(x - 1)", 1, 2, lsoda)


@pytest.mark.parametrize(
    ("rate", "height", "lasts"),
    [
        ("y^2 - x", -2, True),
        ("y^2 - x", 2, False),
        ("y*(1 - y)/(1 + y^2)", 0.5, True),
        ("y*log(y)", 3, True),
        ("y*log(y)^2", 3, False),
        ("y*log(y)", 0.5, True),
        ("-sqrt(y)", 1, False),
        ("1/(x - 7)", 1, False),
        ("1/(y - x)", 9, False),
    ],
)
def test_only_a_solution_that_lasts_is_trapped(rate, height, lasts):
    with balls.precision():
        assert Strip(term(rate), "x", "y", 1, height, 1).exists() is lasts


def table(source):
    (found,) = report(source, Find.ALL).numerical
    return {round(row[0], 9): row[1] for row in found.rows}, " ".join(found.endings)


@pytest.mark.parametrize(
    ("on", "off", "expected"), [(2.5, 2.6, 0.949760), (3, 3.05, 0.394921), (2, 2.1, 0.915306)]
)
def test_a_table_feels_a_short_push(on, off, expected):
    push = f"10 (heaviside(t - {on}) - heaviside(t - {off}))"
    rows, _ = table(f"y'' + y'/10 + sin(y) = {push}, y(0) = 0, y'(0) = 0")
    assert rows[4] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("source", "ending"),
    [
        ("y' = y log(y) + x, y(0) = 3", "It grows too large for floating point near x = 5.71"),
        (
            "x' = -x + 1/(1 + y^2), y' = y^3 + x + t, x(0) = 1, y(0) = 1",
            "It blows up near t = 0.369481.",
        ),
        ("y' = -y^3 + x y^2/100 + 1, y(2000) = 30", "It blows up near x = 1999.99892"),
        ("y'' = y'^3 + x y, y(0) = 0, y'(0) = 1", "A derivative blows up near x = 0.49"),
    ],
)
def test_a_table_says_how_it_ends(source, ending):
    assert table(source)[1].startswith(ending)


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("y' = sin(x y), y(10^18) = 1", "the initial point is too far out"),
        ("y' = y^3 + x, y(0) = 1/sin(pi)", "the initial values are no real numbers"),
    ],
)
def test_a_missing_table_has_a_reason(source, reason):
    found = report(source, Find.ALL)
    assert not found.numerical and any(reason in f.text for f in found.findings)
