import random

import pytest

from aode_solver.algebra.expressing import express
from aode_solver.algebra.field import product, total, variables
from aode_solver.algebra.numeric import balls
from aode_solver.checking.clauses.parametrizations import fibre_size
from aode_solver.hypersurfaces import Surface, parametrize
from aode_terms.notation import text
from aode_terms.terms import replace_symbols
from tests.solver.support import element, report

p, q, u, s, t = variables("p", "q", "u", "s", "t")


def parametrized(f):
    found = parametrize(Surface(f, (p, q, u), (s, t)))
    terms = {v.name: express(value) for v, value in found.values.items()}
    # The printed formulas lie on the surface, not only the field elements behind them.
    with balls.precision():
        assert balls.is_zero(balls.Point()(replace_symbols(express(f), terms)))
    if found.proper:
        assert fibre_size(terms, ["s", "t"]) == 1
    return found, terms


@pytest.mark.parametrize(
    ("polynomial", "method"),
    [
        ("u*p + q", "occurs linearly"),
        ("p^3 - q^2", "monomial change"),
        ("6*q^5 - 7*u^2*p^2", "monomial change"),
        ("p^2 + q^2 - 1", "quadric"),
        ("p^2 + q^2 + u^2 + 1", "quadric"),
        ("a*p^2 + b*q^2 + u^2 - 3", "quadric"),
        ("(p - 1)^3 + (q - 2)^3 + (u - 1)^2 + (p - 1)*(q - 2)", "high multiplicity"),
        ("(p + q)^3 + p*(p + q + u)^2 + (p + q + u)^3 + 1", "high multiplicity"),
        ("(u^3 + 1)*p^2 + u^3*q^2 - (2*u^3 + 1)", "pencil"),
    ],
)
def test_rational_parametrizations_are_proper(polynomial, method):
    found, _ = parametrized(element(polynomial))
    assert method in found.method
    assert found.proper


@pytest.mark.parametrize(
    ("polynomial", "method"),
    [
        ("p^5 + q^5 + u^5 - 1", "a variable"),
        ("p^6 + p^3*q^7 + u^7 + q^2 + 1", "a variable"),
        ("p^3 + p*q^6 + u^7 + q^2 + 1", "a variable"),
        ("p^4 + p^2 + p*q^5 + u^7 + q^2 + 1", "a variable"),
        ("p^5 + q^5 + u^5 + u*p*q + p*q", "lines"),
    ],
)
def test_radical_parametrizations_are_written_in_radicals(polynomial, method):
    found, terms = parametrized(element(polynomial))
    assert "radicals" in found.method
    assert method in found.method
    assert not found.proper
    assert not any("rootof" in text(term) for term in terms.values())


@pytest.mark.parametrize("seed", range(6))
def test_a_planted_multiple_point_is_found(seed):
    rng = random.Random(seed)
    moved = [v - rng.randint(1, 4) for v in (p, q, u)]

    def form(degree):
        lines = ([rng.randint(-3, 3) or 1 for _ in moved] for _ in range(degree))
        planes = product(total(k * v for k, v in zip(line, moved, strict=True)) for line in lines)
        return planes + moved[seed % 3] ** degree

    found, _ = parametrized(form(4) + form(3))
    assert found.proper


def test_a_general_surface_of_high_degree_has_none():
    f = element("p^7 + q^7 + u^7 + p*q*u + p^2 + q^2 + u^2 + 1")
    assert parametrize(Surface(f, (p, q, u), (s, t))) is None


@pytest.mark.parametrize(
    ("clause", "used"),
    [
        ("y = s, y' = t/s, y'' = -t^2/s^3", True),
        ("y = s, y' = t, y'' = t", False),
        ("y = s, y' = s, y'' = -s", False),
    ],
)
def test_a_clause_is_used_if_it_covers_the_surface(clause, used):
    (surface,) = report(f"y y'' + y'^2 = 0\nparametrization {clause}").hypersurfaces
    assert ("clause" in surface.method) == used
    assert surface.parametrization
