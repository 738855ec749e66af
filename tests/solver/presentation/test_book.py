import pytest

from aode_solver.presentation.book import presented
from aode_solver.report import Family, Role, Step
from aode_terms.notation import text
from aode_terms.terms import Relation, Symbol
from aode_terms.unknown import Unknown
from tests.solver.support import term

UNKNOWN = Unknown("y", ("x",))


def shown(formula, constants=()):
    family = Family(Role.INITIAL, "", term(formula), constants=constants, fitted=not constants)
    return text(presented(family, UNKNOWN).explicit)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("2/exp(2*x)", "2*exp(-2*x)"),
        ("(2*exp(x) + x + 1)/exp(x)", "2 + (x + 1)*exp(-x)"),
        ("log(1 + x/(3*exp(x)))", "log(1 + x*exp(-x)/3)"),
        ("(cos(x) + exp(-x)*(sin(x) - cos(x)))/2", "cos(x)/2 + exp(-x)*(sin(x) - cos(x))/2"),
        ("x^3*exp(x) + 2*x^2*exp(x)", "x^2*(x + 2)*exp(x)"),
        ("(x - 1 + 2/exp(x - 1))*heaviside(x - 1)", "(x - 1 + 2*exp(1 - x))*heaviside(x - 1)"),
        ("((x + 5)^3 - 7)/(x + 5)^2", "x + 5 - 7/(x + 5)^2"),
        ("cos(w*x)/(w^4 - 7*w^2 + 16)", "cos(w*x)/((4 - w^2)^2 + w^2)"),
    ],
)
def test_a_formula_is_written_as_in_a_book(formula, expected):
    assert shown(formula) == expected


@pytest.mark.parametrize(
    "formula", ["V*(1 - exp(-x))/R", "x/(1 - x)", "1/(exp(x) + 1)", "(exp(x) - 1 - x)/x^2"]
)
def test_a_book_form_stays(formula):
    assert shown(formula) == formula


def test_each_constant_keeps_its_own_term():
    formula = "c1*exp(x) + c2*x*exp(x) + x^3*exp(x) + x^2*exp(x)"
    assert shown(formula, ("c1", "c2")) == "c1*exp(x) + c2*x*exp(x) + x^2*(x + 1)*exp(x)"


def test_the_last_step_states_the_form_that_is_shown():
    formula = term("2/exp(x)")
    family = Family(
        Role.INITIAL, "", formula, steps=(Step("So:", (Relation(Symbol("y"), formula),)),)
    )
    found = presented(family, UNKNOWN)
    assert found.steps[-1].formulas[0].right == found.explicit != formula
