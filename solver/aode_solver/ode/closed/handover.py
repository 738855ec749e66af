"""An equation in new coordinates, solved by the whole solver."""

from aode_solver.algebra.expressing import expanded
from aode_solver.algebra.field import Element
from aode_solver.functions import closed_form, meaning
from aode_solver.functions.generators import every_generator
from aode_solver.ode.closed.chart import Chart, ChartFamily, Note
from aode_solver.ode.closed.polishing import constant_of
from aode_solver.presentation.numbering import renamed_steps
from aode_solver.problem import Problem
from aode_solver.report import Role, Solution
from aode_solver.search import Task
from aode_terms.terms import Symbol, Term, replace_symbols, subtract
from aode_terms.unknown import Unknown


def is_algebraic(chart: Chart) -> bool:
    functions = (g for g in every_generator(chart.slope) if g.has(chart.u, chart.v))
    return all(g.symbol or meaning(g).index for g in functions)


def handed_over(task: Task, chart: Chart, f: Element | None = None) -> ChartFamily | None:
    """The equation is f = 0 if that is given, and else the chart's own."""
    u, v = chart.u, chart.v
    equation = expanded(f) if f else subtract(Symbol(v.name + "'"), expanded(chart.slope))
    reserved = task.equation.taken.union(w.name for w in chart.earlier)
    problem = Problem(Unknown(v.name, (u.name,)), equation, reserved=reserved)
    general = (s for s in task.solve(problem) if s.role is Role.GENERAL)
    solution = next(general, None)
    return _family(solution, chart, equation) if solution else None


def _family(solution: Solution, chart: Chart, equation: Term) -> ChartFamily:
    c = chart.ode.c
    names: dict[str, Term] = {solution.constants[0]: c.term}
    if solution.parametric:
        names[solution.parametric.variable] = chart.ode.t.term
    steps = renamed_steps(solution.steps, names)
    notes = (
        Note("The equation is now this.", ((equation, 0),)),
        *(Note(step.text, tuple((r.left, r.right) for r in step.formulas)) for step in steps),
    )
    f, *others = (closed_form(replace_symbols(term, names)) for term in solution.formulas)
    if others:
        return ChartFamily(solution.method, notes, curve=(f, others[0]))
    if solution.relation is not None and chart.point is None:
        f = closed_form(replace_symbols(solution.relation, names))
    elif solution.explicit is not None:
        return ChartFamily(solution.method, notes, value=f)
    integral = constant_of(chart.v - f, chart.v, c)
    return ChartFamily(solution.method, notes, integral, relation=f)
