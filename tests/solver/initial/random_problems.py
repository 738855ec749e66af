"""Seeded initial value problems with radicals, switches and scales, against SciPy's DOP853.

The integration and the evaluation of the answers use floats and mpmath, and nothing of the gate.
Run it as a module with a count to try more problems than the test does.
"""

import math
import random
import re
import signal
import sys
import warnings
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import mpmath
import numpy as np
from scipy.integrate import DOP853

from aode_solver.problem import Find
from aode_solver.report import Role
from aode_terms.terms import Power, Product, Sum, Symbol
from tests.solver.support import report

SLOPES = [
    "K*sqrt(y + B)",
    "K*sqrt(A^2 - y^2)",
    "K*sqrt(y^2 + A)",
    "K*sqrt(y^2 - A)",
    "K*x*sqrt(y + B)",
    "K*y/sqrt(x + B)",
    "K*sqrt(x + B)*y^2",
    "K*sqrt(x*y)",
    "K*sqrt(y/x)",
    "K*(y + B)^(2/3)",
    "K*(y + B)^(1/3)",
    "K*y^(3/2)",
    "K/sqrt(y + B)",
    "K*(sqrt(y) + B)",
    "K*x/(y + B)",
    "K*(y^2 + B)",
    "K*y*(B - y)",
    "K*y/(x + B) + A",
    "K*y^3 + B*y",
    "K*abs(y + B)",
    "K*exp(y)*x",
    "K*cos(x)*sqrt(y)",
    "y/x + K*sqrt(x^2 + y^2)/x",
    "K*abs(x + B)*y",
    "K*abs(x^2 - A)",
    "K*y + A*heaviside(x + B)",
    "K*(1 + heaviside(y + B))",
    "K/(A + 1 + cos(x))",
    "K*(A + 1 + sin(y))",
    "K*cos(y)^2",
    "K*y/(y + B)",
]
ACCELERATIONS = [
    "K*sqrt(1 + p^2)",
    "K*sqrt(p)",
    "K*p^2",
    "K*p/(x + B)",
    "K/(x + B)^2",
    "K*y + B",
    "K*y*p",
    "K*abs(y)",
    "K*heaviside(y + B)",
]
SCALES = (1, 1, 1, 1, Fraction(1, 1000), Fraction(1, 30), 20, 140)
REACH, MOST_STEPS, POINTS = 12, 1_500, 12
FUNCTIONS = {name: getattr(math, name) for name in ("sqrt", "exp", "sin", "cos", "cbrt")}
FUNCTIONS["heaviside"] = lambda u: float(u > 0)


@dataclass(frozen=True)
class Drawn:
    right: str
    start: tuple[Fraction, ...]

    @property
    def source(self):
        x, *values = self.start
        conditions = (f"y{chr(39) * k}({x}) = {v}" for k, v in enumerate(values))
        right = re.sub(r"\bp\b", "y'", self.right)
        return ", ".join([f"y{chr(39) * len(values)} = {right}", *conditions])

    @cached_property
    def code(self):
        real = re.sub(r"(\(y \+ \([^()]*\)\))\^\((\d)/3\)", r"cbrt\1^\2", self.right)
        return compile(real.replace("^", "**"), "right", "eval")

    def rates(self, x, state):
        values = dict(zip("xyp", map(float, (x, *state)), strict=False))
        try:
            return [*state[1:], float(eval(self.code, FUNCTIONS | values))]
        except (ValueError, TypeError, ArithmeticError):
            return [math.nan] * len(state)


def draw(seed):
    """Return a problem whose right side is real and smooth at its initial point, and not 0."""
    source = random.Random(seed)

    def number():
        size = Fraction(source.randint(1, 7), source.choice((1, 1, 2, 3)))
        return source.choice((1, -1)) * size * source.choice(SCALES)

    while True:
        template = source.choice(SLOPES + ACCELERATIONS)
        numbers = {"K": number(), "A": abs(number()), "B": number()}
        right = re.sub("[KAB]", lambda m: f"({numbers[m[0]]})", template)  # noqa: B023
        problem = Drawn(right, tuple(number() for _ in range(2 + (template in ACCELERATIONS))))
        x, *state = map(float, problem.start)
        nearby = [problem.rates(x + h, [v * (1 + h) for v in state])[-1] for h in (0, 1e-4, -1e-4)]
        if all(abs(v - nearby[0]) < 0.2 * abs(nearby[0]) < 1e9 for v in nearby):
            return problem


def integrated(problem, stop, tolerance):
    """Return the steps towards the stop, as far as the integrator gets."""
    x, *state = map(float, problem.start)
    floor = tolerance * min(map(abs, state)) / 1_000
    limits = {"rtol": tolerance, "atol": floor, "max_step": abs(stop - x) / 40}
    with warnings.catch_warnings(action="ignore"):
        solver, steps = DOP853(problem.rates, x, state, stop, **limits), []
        while solver.status == "running" and len(steps) < MOST_STEPS and not solver.step():
            if not np.all(np.abs(solver.y) < 1e100):
                break
            steps.append(solver.dense_output())
    return steps


def trajectory(problem, stop):
    """Return points of the solution on which two tolerances agree, and the finer steps."""
    fine, rough = (integrated(problem, stop, tolerance) for tolerance in (1e-12, 1e-10))
    points = []
    for k in range(1, POINTS + 1):
        if not fine or (step := fine[(len(fine) - 1) * k // POINTS]).t_old == step.t:
            break
        x = step.t_old + 0.37 * (step.t - step.t_old)
        other = next((s for s in rough if s.t_min <= x <= s.t_max), None)
        if other is None or not abs(other(x)[0] - step(x)[0]) <= 1e-7 * abs(step(x)[0]):
            break
        points.append((x, step(x)[0]))
    return points, fine


def value(term, names):
    match term:
        case int() | Fraction():
            return mpmath.mpf(term.numerator) / term.denominator
        case Symbol(name):
            return {"pi": mpmath.pi, "I": 1j, **names}[name]
        case Sum(parts):
            return mpmath.fsum(value(t, names) for t in parts)
        case Product(parts):
            return mpmath.fprod(value(t, names) for t in parts)
        case Power(base, Fraction() as q) if q.denominator % 2:
            number = value(base, names)
            return (mpmath.sign(number) * mpmath.root(abs(number), q.denominator)) ** q.numerator
        case Power(base, exponent):
            return value(base, names) ** value(exponent, names)
    if term.function == "integral":
        f, s, *ends = term.arguments
        return mpmath.quad(lambda v: value(f, names | {s.name: v}), [value(t, names) for t in ends])
    arguments = [value(t, names) for t in term.arguments]
    if term.function == "heaviside":
        return int(mpmath.re(arguments[0]) > 0)
    if term.function == "lambertw":
        return mpmath.lambertw(arguments[0], *map(int, arguments[1:]))
    return getattr(mpmath, {"abs": "fabs", "Ei": "ei"}.get(term.function, term.function))(
        *arguments
    )


def passes(solution, x, y, tolerance):
    x, y = mpmath.mpf(x), mpmath.mpf(y)
    if solution.explicit is not None:
        return abs(value(solution.explicit, {"x": x}) - y) < tolerance
    here, there = (value(solution.implicit, {"x": x, "y": y + h}) for h in (0, tolerance))
    return abs(here) < abs(there - here)


def judged(solution, problem, side):
    """Compare it on one side with the trajectory, all the way to the end that it states."""
    start, height = map(float, problem.start[:2])
    if (end := solution.interval.high if side > 0 else solution.interval.low) is None:
        return "undetermined"
    end = end if isinstance(end, float) else float(mpmath.re(value(end, {})))
    stop = start + side * (REACH if math.isinf(end) else 0.999 * abs(end - start))
    points, steps = trajectory(problem, stop)
    if not all(passes(solution, x, y, 1e-5 * abs(y) + 1e-7 * abs(height)) for x, y in points):
        return "wrong"
    # The integrator is stuck, at a huge value, well inside the interval.
    is_stuck = steps and len(steps) < MOST_STEPS and abs(steps[-1].t - steps[-1].t_old) < 1e-12
    is_huge = is_stuck and abs(steps[-1](steps[-1].t)[0]) > 1e6 * (1 + abs(height))
    if is_huge and abs(steps[-1].t - start) < 0.99 * abs(stop - start):
        return "wrong"
    return "short" if math.isfinite(end) and goes_on(problem, end) else "right"


def goes_on(problem, end):
    """Return whether the solution passes the end with a right side that is smooth and tame."""
    start = float(problem.start[0])
    steps = integrated(problem, stop := end + (end - start) / 100, 1e-11)
    if not steps or steps[-1].t != stop:
        return False
    state = next(s for s in steps if s.t_min <= end <= s.t_max)(end)
    h = 1e-7 * (abs(end - start) + abs(state[0]) + abs(float(problem.start[1])))
    moves = [(0, 0), (h, 0), (-h, 0), (0, h), (0, -h)]
    rates = [problem.rates(end + a, state + b)[-1] for a, b in moves]
    return all(abs(rate - rates[0]) < 1e-3 * abs(rates[0]) for rate in rates)


def outcome(problem):
    found = [s for s in report(problem.source, Find.ALL).solutions if s.role is Role.INITIAL]
    with mpmath.workdps(120):
        verdicts = {judged(s, problem, side) for s in found for side in (1, -1)}
    ranked = (
        verdict for verdict in ("wrong", "short", "undetermined", "right") if verdict in verdicts
    )
    return next(ranked, "unanswered")


def out_of_time(*_):
    raise TimeoutError


if __name__ == "__main__":
    signal.signal(signal.SIGPROF, out_of_time)
    counts = Counter()
    for problem in map(draw, range(*map(int, sys.argv[1:]))):
        try:
            signal.setitimer(signal.ITIMER_PROF, 10)
            result = outcome(problem)
        except Exception as error:
            result = f"failed with {type(error).__name__}"
        counts[result] += 1
        if result != "right":
            print(result, problem.source, flush=True)
    print(dict(counts))
