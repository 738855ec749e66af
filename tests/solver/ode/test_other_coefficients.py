import pytest

from aode_solver.problem import Find
from aode_solver.report import Obstruction, Role, Verdict
from aode_terms.notation import text
from tests.solver.support import report


def components(source, **options):
    return report(f"function f\n{source}", **options).components


@pytest.mark.parametrize(
    ("source", "factors", "genus"),
    [
        ("y' = y^2 + sin(x)", 1, 0),
        ("y'^2 = f(x)*(y - a)*(y - b)", 1, 0),
        ("y'^2 = exp(x)*y^3 + 1", 1, 1),
        ("y'^2 = y^3 + exp(2*x)*y^2 - exp(x)^2*y^2 + sin(x)*y^2", 1, 0),
        ("y'^2 = y^2*log(x)", 2, None),
    ],
)
def test_the_curve_is_described_over_any_field(source, factors, genus):
    (curve,) = components(source)
    assert (curve.absolute_factors, curve.genus) == (factors, genus)
    assert (curve.parametrization is not None) == (genus == 0)
    assert (curve.strong_rational, curve.obstruction) == (Verdict.NONE, Obstruction.COEFFICIENTS)


def test_the_associated_equation_uses_the_derivatives_of_the_coefficients():
    (curve,) = components("y = y'^2 + sin(x)", details=True)
    assert text(curve.associated.right) == "(t - cos(x))/(2*t)"


@pytest.mark.parametrize(
    "source",
    ["y'^2 = y^3 + erf(x)*y + Ei(x)", "y' = heaviside(x)", "y'^2 = y^3 + exp(x)*pi + exp(1)"],
)
def test_without_a_proof_nothing_is_ruled_out(source):
    (curve,) = components(source)
    assert curve.strong_rational is Verdict.UNDECIDED and not curve.genus


def test_an_equation_with_a_function_of_the_unknown_has_no_curve():
    assert components("y' = sin(y)") == ()


def test_the_associated_equation_is_solved():
    # The equation of y = c^2 + c^3*f(x), which no single radical solves for y'.
    found = report("function f\n(y*f'(x) - y'*f(x))^3 = y'^2*f'(x)", Find.ALL)
    general = found.solutions[0]
    assert general.role is Role.GENERAL and general.explicit is not None
