"""Proposals from text, and the verdicts on them."""

from aode_grammar import read
from aode_solver.algebra.numeric import balls
from aode_solver.algebra.numeric.balls import Point
from aode_solver.checking.clauses.solutions import check_solution
from aode_solver.checking.clauses.system_solutions import check_system_solution
from aode_solver.checking.gate import admit
from aode_solver.equation import assumed_in, polynomial_equation
from aode_solver.report import Family, Parametric, Role
from aode_solver.system import system_of
from aode_terms.notation import text
from aode_terms.terms import free_names
from tests.solver.support import problem, term

PARTIAL = "unknown u(x, t)\n"


def equation(source):
    asked = problem(source)
    return system_of(asked) if asked.others else polynomial_equation(asked)


def family(answer, role=Role.PARTICULAR, **fields):
    """The answer is `f`, `f = 0`, `x(t); y(t)` or `x: f, y: g`. Its constants start with c."""
    if ":" in answer:
        pairs = (part.split(": ") for part in answer.split(", "))
        form = {"values": tuple((name, term(value)) for name, value in pairs)}
    elif ";" in answer:
        form = {"parametric": Parametric("t", *map(term, answer.split(";")))}
    else:
        form = {"implicit" if "=" in answer else "explicit": term(answer.removesuffix("= 0"))}
    names = set().union(*map(free_names, Family(role, "test", **form).formulas))
    constants = tuple(sorted(name for name in names if name.startswith("c")))
    return Family(role, "test", **({"constants": constants} | form | fields))


def admitted(source, answer, role=Role.PARTICULAR, **fields):
    with assumed_in(problem(source)):
        return admit(equation(source), family(answer, role, **fields))


def region(solution):
    return [text(condition) for condition in solution.nonnegative]


def check(source, claim):
    source = f"{source}\n  solution {claim}"
    asked, relations = problem(source), read(source).equations[-1].clauses[-1].relations
    return (check_system_solution if asked.others else check_solution)(asked, relations)


def point(**values):
    return Point(0, {name: balls.ball(value) for name, value in values.items()})
