"""Disables each guard against false statements in turn, and lists those that no test notices.

    python benchmarks/guards.py [SOURCE ...] [--tests PATH ...] [--seconds 5] [--all]

A guard is one of these. Each part of an `and` or an `or` counts by itself.

- The condition for a refusal: a `raise`, or a result such as None, False or `State.FAILS`.
- The evidence that a refutation asks for.
- The condition for accepting, or for a result where the function otherwise refuses.
- The condition for a correction, as in `if ...: family = replace(family, ...)`.
- A conjunct of the value that a predicate returns.
- The conditions that are attached to an answer, as in `nonnegative=...`.

The guards are wrapped as their modules are imported, so no file changes. One run of the tests shows
in which of them each guard acts. Only those run without it, cheapest first, in a forked process.
What a test does in another process is not seen. It passes if every guard is noticed.
"""

import argparse
import ast
import multiprocessing
import re
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from importlib.machinery import SourceFileLoader
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple

import pytest
from _pytest.runner import runtestprotocol

_ROOT = Path(__file__).resolve().parent.parent
_SOURCES = [_ROOT / "solver/aode_solver" / name for name in ("checking", "search/recording.py")]
# What leaves a question open, what refutes a claim, and what accepts it.
_OPEN = re.compile(r"(\w+\()?None\b|[\w\[(.]*(UNDECIDED|UNCONFIRMED|UNKNOWN)")
_REFUTATION = re.compile(r"(\w+\()?False\b|[\w\[(.]*(FAILS|UNDEFINED|DIVIDES_BY_ZERO|failure)")
_ACCEPTANCE = re.compile(r"_sealed\(|self\._where\(|\w+\(True\b|.*\bSeal\(")
# Conditions that ask whether an earlier check failed, or passed.
_FAILED = re.compile(r"not hold\(|is not State\.HOLDS|witness is None$")
_PASSED = re.compile(r" is State\.HOLDS")
_CONDITIONS = ("nonnegative", "conditions")
# A test counts as endless after this many seconds, plus ten times what it usually takes.
_PATIENCE = 5

FAILED, CRASHED, ENDLESS = "a test fails", "a test crashes", "a test does not end"
IDLE, UNNOTICED, CUT_SHORT = "acts in no test", "no test fails", "no test fails in the time given"
_SURVIVING = (IDLE, UNNOTICED, CUT_SHORT)

# An expression, and the value that disables it.
Site = tuple[ast.expr, Any]


class Result(NamedTuple):
    verdict: str
    # The test that noticed.
    test: str = ""


def _gives(pattern: re.Pattern[str], node: ast.AST | None) -> bool:
    """Return whether it is, or returns, a result of that kind."""
    match node:
        case ast.Return(value):
            return _gives(pattern, value)
        case ast.IfExp(_, body, orelse):
            return _gives(pattern, body) and _gives(pattern, orelse)
    return isinstance(node, ast.expr) and bool(pattern.match(ast.unparse(node)))


def _refuses(node: ast.AST) -> bool:
    return isinstance(node, ast.Raise) or _gives(_OPEN, node) or _gives(_REFUTATION, node)


def _only_finds(test: ast.expr) -> bool:
    """Return whether it only asks if there is a value, without which the code cannot go on."""
    return isinstance(test, ast.NamedExpr) or ast.unparse(test).endswith(" None")


def _corrects(statement: ast.stmt) -> bool:
    """Return whether it gives a name a value that a call makes from the old one."""
    match statement:
        case ast.Assign([ast.Name(name)], ast.Call() as call):
            return any(isinstance(n, ast.Name) and n.id == name for n in ast.walk(call))
    return False


def _in_statement(node: ast.If, function: ast.FunctionDef) -> Iterator[Site]:
    test, last, source = node.test, node.body[-1], ast.unparse(node.test)
    leaves = isinstance(last, ast.Return)
    if _refuses(last) or _corrects(last) or (leaves and _FAILED.search(source)):
        yield test, False
        if _gives(_REFUTATION, last) and ast.unparse(last) != "return False":
            reasons = (part for part, _ in _parts(test, False, {}) if isinstance(part, ast.BoolOp))
            yield from ((evidence, True) for reason in reasons for evidence in reason.values[1:])
    elif _gives(_ACCEPTANCE, last) or _PASSED.search(source):
        yield test, True
    elif not _only_finds(test):
        is_only_way = isinstance(last, ast.Return | ast.If) and _refuses(function.body[-1])
        if is_only_way or isinstance(getattr(last, "value", None), ast.Yield):
            yield test, True


def _in_choice(node: ast.IfExp) -> Iterator[Site]:
    """Of two refusals, the one that leaves the question open guards against the other."""
    for pattern in (_OPEN, _REFUTATION):
        for branch, value in ((node.body, False), (node.orelse, True)):
            if _gives(pattern, branch):
                yield node.test, value
                return


def _conditions(node: ast.AST, function: ast.FunctionDef) -> Iterator[Site]:
    """Yield the conditions by which a node of the function is a guard."""
    match node:
        case ast.If():
            yield from _in_statement(node, function)
        case ast.IfExp(test) if not _only_finds(test):
            yield from _in_choice(node)
        case ast.match_case(_, ast.expr() as test, [ast.Return(ast.Call(ast.Name("replace")))]):
            yield test, True
        case ast.Return(ast.BoolOp(ast.And()) | ast.Compare() | ast.Call(ast.Name("all"))):
            yield node.value, True
        case ast.Return(ast.Call(ast.Name("bool"), [verdict])):
            yield verdict, True
        case ast.keyword(name, value) if name in _CONDITIONS:
            yield value, ()
        case ast.Call(ast.Name("Outcome"), [_, _, _, value]):
            yield value, ()


def _parts(test: ast.expr, value: Any, named: dict[str, ast.expr]) -> Iterator[Site]:
    """Yield the parts of a condition, each of which can keep it from having the value."""
    match test:
        case ast.UnaryOp(ast.Not(), operand):
            yield from _parts(operand, not value, named)
        case ast.BoolOp(operator, operands) if isinstance(operator, ast.And) is value:
            for operand in operands:
                yield from _parts(operand, value, named)
        case ast.Name(name) if name in named:
            yield from _parts(named[name], value, {})
        case _:
            yield test, value


def _sites(function: ast.FunctionDef) -> Iterator[Site]:
    nodes = list(ast.walk(function))
    named = {
        ast.unparse(node.targets[0]): node.value
        for node in nodes
        if isinstance(node, ast.Assign) and isinstance(node.value, ast.BoolOp)
    }
    for node in nodes:
        for test, value in _conditions(node, function):
            yield from _parts(test, value, named)


@dataclass(eq=False)
class Guard:
    """It is called with the value of its expression, and passes that on unless it is disabled."""

    label: str
    disabled_value: Any
    is_disabled: bool = False
    has_acted: bool = False

    def __call__(self, value: Any) -> Any:
        if bool(value) == bool(self.disabled_value):
            return value
        self.has_acted = True
        return self.disabled_value if self.is_disabled else value


class _Wrapper(ast.NodeTransformer):
    """Passes each guarding expression of a module through a `Guard`."""

    def __init__(self, path: Path) -> None:
        self.path, self.tree = path, ast.parse(path.read_text())
        self.guards: list[Guard] = []
        functions = (n for n in ast.walk(self.tree) if isinstance(n, ast.FunctionDef))
        self._sites = {node: (f.name, value) for f in functions for node, value in _sites(f)}
        self.code = compile(ast.fix_missing_locations(self.visit(self.tree)), path, "exec")

    def visit(self, node: ast.AST) -> Any:
        if node not in self._sites:
            return self.generic_visit(node)
        function, value = self._sites[node]
        label = f"{self.path.name}:{node.lineno} {function}: {ast.unparse(node)} -> {value}"
        guard = ast.parse(f"_GUARDS[{len(self.guards)}]", mode="eval").body
        self.guards.append(Guard(label, value))
        return ast.Call(guard, [self.generic_visit(node)], [])


def wrapped_on_import(paths: Sequence[Path]) -> list[Guard]:
    """Return the guards of the files, which take effect when those are imported."""
    wrappers, execute = {path: _Wrapper(path) for path in paths}, SourceFileLoader.exec_module

    def exec_module(loader: SourceFileLoader, module: Any) -> None:
        if (wrapper := wrappers.get(Path(loader.path).resolve())) is None:
            return execute(loader, module)
        module._GUARDS = wrapper.guards
        return exec(wrapper.code, vars(module))

    SourceFileLoader.exec_module = exec_module
    return [guard for wrapper in wrappers.values() for guard in wrapper.guards]


def _forked(work: Callable[[], Any], seconds: float | None = None) -> Any:
    """Return the result of the work in a copy of this process.

    Raise TimeoutError if it takes longer than the seconds, and EOFError if the copy dies.
    """
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=lambda: sender.send(work()))
    child.start()
    sender.close()
    try:
        if not receiver.poll(seconds):
            raise TimeoutError
        return receiver.recv()
    finally:
        child.kill()
        child.join()


@dataclass(eq=False)
class Trial:
    """A pytest plugin that runs the collected tests without each guard in turn."""

    guards: list[Guard]
    seconds: float
    shows_all: bool
    counts: Counter[str]
    _failure: str | None = None

    def pytest_runtest_makereport(self, call: pytest.CallInfo[None]) -> None:
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            is_failure = call.excinfo.errisinstance((AssertionError, pytest.fail.Exception))
            self._failure = FAILED if is_failure else CRASHED

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if session.testsfailed:
            raise session.Failed("Some tests could not be collected.")
        traces = sorted(_forked(lambda: list(self._traces(session.items))))
        for number, guard in enumerate(self.guards):
            tests = [(session.items[i], cost) for cost, i, acting in traces if number in acting]
            verdict, test = self._result(guard, tests)
            self.counts[verdict] += 1
            if self.shows_all or verdict in _SURVIVING:
                print(f"{guard.label}  [{verdict}] {test}".rstrip(), flush=True)
        return True

    def _run(self, test: pytest.Item) -> str | None:
        self._failure = None
        runtestprotocol(test, log=False)
        return self._failure

    def _traces(self, tests: list[pytest.Item]) -> Iterator[tuple[float, int, set[int]]]:
        """Yield for each passing test its seconds, its place, and the guards that act in it."""
        for place, test in enumerate(tests):
            for guard in self.guards:
                guard.has_acted = False
            start = time.perf_counter()
            if self._run(test):
                print(f"{test.nodeid} fails with every guard, and is left out.", flush=True)
                continue
            acting = {number for number, guard in enumerate(self.guards) if guard.has_acted}
            yield time.perf_counter() - start, place, acting

    def _result(self, guard: Guard, tests: list[tuple[pytest.Item, float]]) -> Result:
        if not tests:
            return Result(IDLE)
        totals = accumulate((cost for _, cost in tests), initial=0)
        chosen = [pair for pair, spent in zip(tests, totals, strict=False) if spent < self.seconds]

        def first_failure() -> Result:
            guard.is_disabled = True
            results = (Result(how, test.nodeid) for test, _ in chosen if (how := self._run(test)))
            return next(results, Result(UNNOTICED if len(chosen) == len(tests) else CUT_SHORT))

        try:
            return _forked(first_failure, _PATIENCE + 10 * sum(cost for _, cost in chosen))
        except TimeoutError:
            return Result(ENDLESS)
        except EOFError:
            return Result(CRASHED)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sources", nargs="*", type=Path, default=_SOURCES)
    parser.add_argument("--tests", nargs="+", default=[str(_ROOT / "tests/solver/checking")])
    parser.add_argument("--seconds", type=float, default=5, help="of tests for each guard")
    parser.add_argument("--all", action="store_true", help="list the noticed guards too")
    arguments = parser.parse_args()
    paths = [p for s in arguments.sources for p in (sorted(s.rglob("*.py")) if s.is_dir() else [s])]
    guards = wrapped_on_import([path.resolve() for path in paths])
    trial = Trial(guards, arguments.seconds, arguments.all, counts := Counter[str]())
    options = ["-qq", "--tb=no", "-p", "no:cacheprovider"]
    if status := pytest.main([*options, *arguments.tests], [trial]):
        return status
    survivors = sum(counts[result] for result in _SURVIVING)
    print(f"{len(guards)} guards: {len(guards) - survivors} noticed, {survivors} not.")
    for result, count in counts.most_common():
        print(f"{count:5}  {result}")
    return int(survivors > 0)


if __name__ == "__main__":
    sys.exit(main())
