"""The results of the two stages, and random polynomials to plant solutions with."""

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import total, variables
from aode_solver.ode.rational.all_solutions import rational_stage
from aode_solver.problem import Find
from aode_solver.report import Family, Finding
from aode_terms.notation import text
from tests.solver.support import decided

x, y, z = variables("x", "y", "y'")


def results(source, stage=rational_stage, find=Find.RATIONAL):
    if not isinstance(source, str):
        source = text(expanded(source.numerator))
    return list(stage(decided(source, find=find)))


def solved(source):
    """The solutions, and the finding about rational ones."""
    found = results(source)
    (finding,) = (f for f in found if isinstance(f, Finding) and f.question == "rational")
    return [s for s in found if isinstance(s, Family)], finding


def written(solution):
    if solution.explicit is None:
        return f"{text(solution.implicit)} = 0"
    return text(solution.explicit)


def polynomial(random, degree):
    lower = total(random.randint(-3, 3) * x**i for i in range(degree))
    return lower + random.choice([-2, -1, 1, 2, 3]) * x**degree
