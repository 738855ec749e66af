"""General solutions by the methods of a first course, and the classes of an equation."""

from collections.abc import Iterator
from contextlib import suppress

from aode_solver.algebra.field import Element
from aode_solver.ode.closed.answers import price
from aode_solver.ode.closed.atlas import as_typed, plain_chart
from aode_solver.ode.closed.attempts import Found, Round, attempt
from aode_solver.ode.closed.bernoulli import bernoulli
from aode_solver.ode.closed.chart import Chart
from aode_solver.ode.closed.linear import linear
from aode_solver.ode.closed.lost import divisors_of, lost_solutions
from aode_solver.ode.closed.models import given_chart
from aode_solver.ode.closed.separable import separable
from aode_solver.ode.course.clairaut import disguised_lines, envelope, is_clairaut, lines
from aode_solver.ode.course.kinds import KINDS, classes, dalembert_chart
from aode_solver.ode.direct.first_order import by_integrating_factor
from aode_solver.ode.equilibria import constant_solutions
from aode_solver.ode.first_order import Branch, Ode
from aode_solver.ode.strong.verdict import branches_of
from aode_solver.report import Finding, Solution, Verdict
from aode_solver.search import DEAD_ENDS, Result, Task


def lessons_of(task: Task) -> dict[int, list[Solution]]:
    """Return the answer that a course gives, for each component that has one so far."""
    return task.shared(_no_lessons)


def _no_lessons(_: Task) -> dict[int, list[Solution]]:
    return {}


def typed_forms(task: Task) -> list[Element]:
    return list(map(as_typed, branches_of(task)))


def direct_lesson(task: Task) -> Iterator[Result]:
    for solution in filter(None, map(task.admit, by_integrating_factor(task))):
        lessons_of(task)[0] = [solution]
        yield solution


def course_stage(task: Task) -> Iterator[Result]:
    """A component with a strong solution keeps that, until `settling` has compared the two."""
    for branch, f in zip(branches_of(task), task.shared(typed_forms), strict=True):
        is_open = branch.index in task.unsolved
        is_wanted = branch.index not in lessons_of(task) and (is_open or not task.is_reduced)
        if is_wanted and (answer := _lesson(task, branch, f)):
            lessons_of(task)[branch.index] = answer
            yield from answer if is_open else ()


def _lesson(task: Task, branch: Branch, f: Element) -> list[Solution]:
    ode = branch.ode
    given = None if branch.strong else given_chart(ode, f)
    if given and (
        found := attempt(Round(Chart.orientations, (separable, linear, bernoulli)), given)
    ):
        return list(found.explained(branch))
    if plain_chart(ode, f) is None:
        forms = lines(ode, f) if is_clairaut(ode, f) else disguised_lines(ode, f)
        if solution := task.admit(*forms):
            return [solution.annotated(component=branch.index)]
    tried: list[Found] = []
    for found in filter(None, _attempts(ode, f)):
        tried.append(found)
        # Another method may avoid an integral, but none avoids those of a separable equation.
        if not found.answer[0].has_integral or not found.chart.names:
            break
    if (best := min(tried, key=lambda one: price(one.answer), default=None)) is None:
        return []
    divisors_of(task).append((branch, best))
    return list(best.explained(branch))


def _attempts(ode: Ode, f: Element) -> Iterator[Found | None]:
    if (chart := plain_chart(ode, f)) is not None:
        rounds = (Round(kind.charts, (kind.method,)) for kind in KINDS if kind.method)
        yield from (attempt(round_, chart) for round_ in rounds)
    elif (chart := dalembert_chart(ode, f)) is not None:
        yield attempt(Round(lambda same: [same], (linear,)), chart)


def classes_stage(task: Task) -> Iterator[Result]:
    branches = branches_of(task)
    for branch, f in zip(branches, task.shared(typed_forms), strict=True):
        with suppress(*DEAD_ENDS):
            if names := classes(branch.ode, f):
                subject = "The equation" if len(branches) == 1 else f"Component {branch.index + 1}"
                listed = " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
                yield Finding("classes", Verdict.FOUND, f"{subject} is {listed}.")


def lost_stage(task: Task) -> Iterator[Result]:
    """Yield the constant and singular solutions of an equation that is not algebraic."""
    for branch, f in zip(branches_of(task), task.shared(typed_forms), strict=True):
        if plain_chart(branch.ode, f) is None and is_clairaut(branch.ode, f):
            forms = (
                [s for one in form if (s := task.admit(one))] for form in envelope(branch.ode, f)
            )
            yield from (s.annotated(component=branch.index) for s in next(filter(None, forms), ()))
        else:
            yield from lost_solutions(task, branch)
            yield from constant_solutions(task)
