"""Every known solution that meets the conditions, each once, or why there is none."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from aode_solver.algebra.field import Pole
from aode_solver.algebra.numeric import balls
from aode_solver.budget import STEPS_PER_SECOND, Budget, Exhausted
from aode_solver.checking.conditions import Start
from aode_solver.checking.regions import holds_at
from aode_solver.equation import Equation
from aode_solver.initial.contradictions import contradiction
from aode_solver.initial.eigenvalues import UNDECIDED, eigenvalues, has_eigenvalue_form
from aode_solver.initial.forms import burden
from aode_solver.initial.members import FAILURES, Members
from aode_solver.initial.start import Given
from aode_solver.report import Family, Finding, Kind, Role, Solution, SpecialCase, Verdict
from aode_solver.search import Result, Task
from aode_terms.notation import text
from aode_terms.terms import Power, Symbol, add, free_names, subtract

_MOST_SENTENCES = 3
# For the members of one family.
_WORK = 4 * STEPS_PER_SECOND
# Two solutions are compared this far from the point.
_APART = Power(2, -20)


def initial_stage(task: Task) -> Iterator[Result]:
    return fitted(task.equation, task.report.solutions, task.options.details)


def fitted(
    equation: Equation, solutions: Sequence[Family], details: bool = False
) -> Iterator[Solution | SpecialCase | Finding]:
    """Yield the solutions among these, or members of these, that meet the conditions."""
    if equation.kind is Kind.PARTIAL:
        yield Finding("initial", Verdict.UNDECIDED, "Only ordinary equations take initial values.")
        return
    given = Given(equation, details)
    if not given.has_values:
        yield Finding("initial", Verdict.UNDECIDED, "A condition could not be evaluated.")
        return
    # A generator must not hold the precision while its consumer runs.
    with balls.precision():
        try:
            found = _distinct(given, _candidates(given, solutions))
        except Pole:
            found = []
        special = _special_cases(given, solutions)
        finding = _finding(given, solutions, found)
    yield from (*found, *special)
    if finding is not None:
        yield finding


def _candidates(given: Given, solutions: Sequence[Family]) -> Iterator[Solution]:
    heights = [c.value for c in given.equation.problem.initial if c.order == 0][:1]
    steady = [Family(Role.PARTICULAR, "constant solution", explicit=v) for v in heights]
    # Those without constants come first, so that a singular solution keeps its name.
    for source in (*sorted(solutions, key=lambda s: bool(s.constants)), *steady):
        for member in _members(given, source):
            yield member
            if given.has_one_solution and _is_final(given, member):
                return


def _members(given: Given, source: Family) -> Iterator[Solution]:
    with suppress(Exhausted):
        yield from Budget(_WORK).metered(Members(given, source.unsealed()))


def _is_final(given: Given, member: Solution) -> bool:
    """Return whether it is real and explicit, and holds on both sides for all parameters."""
    restricted = any(free_names(c) <= given.equation.parameter_names for c in member.nonnegative)
    beside = (given.beside(side) for side in (1, -1))
    restricted = restricted or sum(holds_at(member.nonnegative, p) for p in beside) == 1
    is_plain = member.explicit is not None and not burden(member.explicit)[0]
    return member.role is Role.INITIAL and is_plain and not restricted


def _special_cases(given: Given, solutions: Sequence[Family]) -> list[SpecialCase | Finding]:
    if not has_eigenvalue_form(given):
        return []
    general = [s for s in solutions if s.role is Role.GENERAL and s.explicit is not None]
    if len(general) == 1:
        with suppress(Exhausted, *FAILURES), Budget(_WORK):
            return list(eigenvalues(given, general[0]))
    return [UNDECIDED]


def _distinct(given: Given, candidates: Iterator[Solution]) -> list[Solution]:
    """Return the best form of each solution, real ones first."""
    kept: list[Solution] = []
    for candidate in sorted(candidates, key=_rank):
        if not any(_covers(given, other, candidate) for other in kept):
            kept.append(candidate)
    return kept


def _rank(solution: Solution) -> tuple[bool, bool, bool, int, bool, int, bool]:
    is_complex, length = burden(add(*solution.formulas))
    is_open = solution.role is not Role.INITIAL
    return (
        is_open,
        is_complex,
        solution.has_integral,
        len(solution.nonnegative),
        solution.explicit is None,
        length,
        # One that names the determinant of the conditions tells where there may be others.
        not solution.nonzero,
    )


def _covers(given: Given, old: Solution, new: Solution) -> bool:
    """Return whether the new solution is the old one wherever the new one starts."""
    if new.formulas == old.formulas:
        return True
    if new.parametric or old.parametric:
        return given.has_one_solution
    if new.constants or old.constants:
        # Branches of one family, which its free constants absorb.
        is_alike = bool(new.constants) and new.component == old.component
        return is_alike and len(new.constants) <= len(old.constants)
    problem = given.equation.problem
    starts = Start(problem, new).beside(problem.initial[0].point, _APART, balls.SCALED_SEEDS)
    points = [p for p in starts if holds_at(new.nonnegative, p)]
    if new.explicit is not None:
        points = [p.moved({given.y.name: p(new.explicit)}) for p in points]
    if given.has_one_solution:
        return (bool(points) or not old.nonnegative) and all(
            holds_at(old.nonnegative, p) for p in points
        )
    if new.has_integral or old.has_integral:
        return _same_slope(given, old, new, points)
    relation = old.implicit or subtract(Symbol(given.y.name), old.explicit or 0)
    return bool(points) and all(balls.is_zero(p(relation)) for p in points)


def _same_slope(given: Given, old: Solution, new: Solution, points: list[balls.Point]) -> bool:
    """Two smooth curves of one component with one tangent are one solution."""
    problem, path = given.equation.problem, [given.x.name] * given.equation.order
    first, second = (Start(problem, s).jet.derivative(*path) for s in (old, new))
    is_singular = not (old.has_integral and new.has_integral)
    return not is_singular and all(
        abs(p(first) - p(second)) < 1e-3 * (1 + abs(p(first))) for p in points
    )


def _finding(given: Given, known: Sequence[Family], found: list[Solution]) -> Finding | None:
    if any(s.fitted for s in found):
        return None
    if found:
        sentences = (f"The solution {_shown(given, s)} {s.notes[-1]}." for s in found)
        return Finding("initial", Verdict.FOUND, " ".join(islice(sentences, _MOST_SENTENCES)))
    if reason := contradiction(given, known):
        return Finding("initial", Verdict.NONE, reason)
    reason = "The initial value problem stays open, since no general solution was found."
    if any(s.role is Role.GENERAL for s in known):
        reason = "No known solution could be fitted to the initial conditions."
    return Finding("initial", Verdict.UNDECIDED, reason)


def _shown(given: Given, solution: Solution) -> str:
    pairs = zip((given.x, given.y), solution.formulas, strict=True)
    return ", ".join(f"{v.name} = {text(f)}" for v, f in pairs)
