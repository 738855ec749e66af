import pytest

from aode_server.phrases.formulas import listed, piece_relations, relations
from aode_server.phrases.intervals import where, within
from aode_solver.problem import Find
from aode_solver.report import CONTINUATION, UNIQUENESS, Verdict
from tests.solver.support import problem, report


def lines(source):
    """Each fitted answer as people see it, piece by piece."""
    unknown, found = problem(source).unknown, []
    for s in (s for s in report(source, Find.ALL).solutions if s.fitted):
        x = unknown.variables[0]
        pieces = [(piece_relations(p, unknown), within(p.interval, x)) for p in s.pieces]
        shown = pieces or [(relations(s, unknown), where(s, unknown))]
        found.append("; ".join(f"{listed(f)} {words}".strip() for f, words in shown))
    return found


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (
            "y' = sqrt(1 - y^2), y(0) = 0",
            "y = -1 for x < -pi/2; y = sin(x) for -pi/2 < x < pi/2; y = 1 for x > pi/2",
        ),
        ("y' = |x| y, y(0) = 1", "y = exp(-x^2/2) for x < 0; y = exp(x^2/2) for x > 0"),
        (
            "y' = abs(t - 1) + abs(t + 1), y(0) = 0",
            "y = -t^2 - 1 for t < -1; y = 2*t for -1 < t < 1; y = t^2 + 1 for t > 1",
        ),
        (
            "y'' = abs(x), y(-1) = 0, y(1) = 0",
            "y = -x^3/6 - 1/6 for x < 0; y = x^3/6 - 1/6 for x > 0",
        ),
        (
            "y'' + abs(y) = 0, y(0) = 0, y'(0) = 2",
            "y = 2*sinh(x) for x < 0; y = 2*sin(x) for 0 < x < pi; y = -2*sinh(x - pi) for x > pi",
        ),
        (
            "y'' = -heaviside(y - 50), y(0) = 0, y'(0) = 1",
            "y = x for x < 50; y = 51*x - x^2/2 - 1250 for 50 < x < 52; y = 102 - x for x > 52",
        ),
        ("y' = dirac(t - 1) + y^2, y(0) = 0", "y = 0 for t < 1; y = 1/(2 - t) for 1 < t < 2"),
        (
            "y' = -(2 + 3x^2) sqrt(y), y(0) = 1",
            "y = (x^3 + 2*x - 2)^2/4 for x < 0.770917; y = 0 for x > 0.770917",
        ),
        (
            "assume k > 0, H > 0\nh' = -2k sqrt(h), h(0) = H^2",
            "h = (k*x - H)^2 for x < H/k; h = 0 for x > H/k",
        ),
        (
            "x' = abs(y), y' = -1, x(0) = 0, y(0) = 1",
            "x = t - t^2/2, y = 1 - t for t < 1; x = t^2/2 - t + 1, y = 1 - t for t > 1",
        ),
        ("x' = x^2, y' = x y, x(0) = 1, y(0) = 2", "x = 1/(1 - t), y = 2/(1 - t) for t < 1"),
        ("y' = y heaviside(y - 50), y(0) = 60", "y = 60*exp(x) for x > log(5/6)"),
        ("y' = y^2, y(0) = a", "y = a/(1 - a*x) near x = 0"),
    ],
)
def test_the_solution_is_followed_through_its_switches(source, expected):
    assert lines(source) == [expected]


def test_a_switch_that_recurs_gets_a_few_pieces_and_a_finding():
    found = report("y' = sqrt(1 - sin(x)^2), y(0) = 0", Find.ALL)
    (solution,) = (s for s in found.solutions if s.fitted)
    assert within(solution.interval, "x") == "for -13*pi/2 < x < 13*pi/2"
    assert len(solution.pieces) == 13
    assert CONTINUATION in [finding.question for finding in found.findings]


def test_a_table_takes_over_where_no_formula_is_found():
    found = report("y' = -y^3 + 100 (heaviside(t - 1) - heaviside(t - 1.01)), y(0) = 0", Find.ALL)
    assert [within(s.interval, "t") for s in found.solutions if s.fitted] == ["for t < 1"]
    assert found.numerical[0].rows[0][:2] == pytest.approx((2, 0.5787993395))


@pytest.mark.parametrize(
    ("source", "verdicts"),
    [
        ("y' = y^2, y(0) = 1", []),
        ("y'' + abs(y) = 0, y(0) = 0, y'(0) = 1", []),
        ("y'' + y = 0, y(0) = 0, y(1) = 1", []),
        ("y' = sqrt(y), y(0) = 0", [Verdict.FOUND]),
        ("y' = 2 heaviside(y) - 1, y(0) = 0", [Verdict.FOUND]),
        ("y'' = 2y y', y(0) = 0, y(1) = 0", [Verdict.UNDECIDED]),
        ("x y' = 2y, y(1) = 1", [Verdict.UNDECIDED]),
    ],
)
def test_other_solutions_are_mentioned_unless_there_are_none(source, verdicts):
    findings = report(source, Find.ALL).findings
    assert [f.verdict for f in findings if f.question == UNIQUENESS] == verdicts
