import pytest

from aode_solver.problem import Find
from aode_solver.report import Verdict
from aode_terms.notation import relation_text, text
from tests.solver.support import report

FROM_0, FROM_1 = (f"for every whole number k >= {first}" for first in (0, 1))
FIXED, FREE = "y(0) = 0, y(1) = 0", "y'(0) = 0, y'(1) = 0"


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (f"y'' + 2y' + a y = 0, {FIXED}", {"a = k^2*pi^2 + 1": FROM_1}),
        (f"y'' + 2y' + a y = 0, {FREE}", {"a = k^2*pi^2 + 1": FROM_1, "a = 0": ""}),
        ("y'' + 2y' + a y = 0, y(0) = 0, y'(1) = 0", {"a = 1": ""}),
        ("y'' + 2y' + a y = 0, y'(0) = 0, y(1) = 0", {}),
        (f"y'' + a y = 0, {FREE}", {"a = k^2*pi^2": FROM_0}),
        (f"y'' = a y, {FIXED}", {"a = -k^2*pi^2": FROM_1}),
        (f"y'' = a^2 y, {FIXED}", {}),
        (f"assume a > 0\ny'' + a y = 0, {FREE}", {"a = k^2*pi^2": FROM_1}),
        (f"assume a < 0\ny'' + a y = 0, {FREE}", {}),
        (f"assume a > 0\ny'' + a^2 y = 0, {FIXED}", {"a = k*pi": FROM_1}),
        (
            f"assume a > 20\ny'' + a y = 0, {FIXED}",
            {"a = k^2*pi^2": f"{FROM_1} that the assumptions allow"},
        ),
        (
            "x^2 y'' + 3x y' + a y = 0, y(1) = 0, y(4) = 0",
            {"a = (k^2*pi^2 + log(4)^2)/log(4)^2": FROM_1},
        ),
        (f"y'''' = a y, {FIXED}, y''(0) = 0, y''(1) = 0", {"a = k^4*pi^4": FROM_1}),
    ],
)
def test_just_the_eigenvalues_are_stated(source, expected):
    cases = report(source, Find.ALL).special_cases
    assert {
        relation_text(c.conditions[0]): "".join(c.solutions[0].notes) for c in cases
    } == expected


def test_the_zero_solution_assumes_every_factor_of_the_determinant_nonzero():
    found = report(f"y'' = a y, {FIXED}", Find.ALL)
    assert set(map(text, found.nonzero)) == {"exp(sqrt(a)) - 1", "exp(sqrt(a)) + 1"}


def test_without_a_general_solution_eigenvalues_are_undecided():
    found = report(f"y'' + (a + cos(x)) y = 0, {FIXED}", Find.ALL)
    assert [f.verdict for f in found.findings if f.question == "eigenvalues"] == [Verdict.UNDECIDED]


@pytest.mark.parametrize(
    ("source", "value", "mode"),
    [
        ("y'' - a y = 0, y(-1) = 0, y(1) = 0", "-k^2*pi^2/4", "sin(k*pi*(x + 1)/2)"),
        ("y'' = a y, y(-pi) = 0, y(pi) = 0", "-k^2/4", "sin(k*(x + pi)/2)"),
        ("y'' = a y, y'(-1) = 0, y'(1) = 0", "-k^2*pi^2/4", "cos(k*pi*(x + 1)/2)"),
        (
            "y'' + (a - 1000) y = 0, y(1000) = 0, y(1001) = 0",
            "k^2*pi^2 + 1000",
            "sin(k*pi*(x - 1000))",
        ),
    ],
)
def test_eigenfunctions_are_real_waves_from_the_first_point(source, value, mode):
    (case,) = report(source, Find.ALL).special_cases
    assert relation_text(case.conditions[0]) == f"a = {value}"
    assert text(case.solutions[0].explicit) == f"c1*{mode}"


def test_a_sequence_that_is_not_confirmed_names_each_of_its_factors(monkeypatch):
    monkeypatch.setattr("aode_solver.initial.eigenvalues.admit_special", lambda *_: None)
    findings = report("y'' = a y, y(-1) = 0, y(1) = 0", Find.ALL).findings
    assert any(f.text.startswith("If exp(4*sqrt(a)) - 1 = 0") for f in findings)
