"""Runs aode, SymPy's dsolve and Maxima's contrib_ode side by side on a corpus.

    python benchmarks/peers.py kamke.jsonl --results results --plot cactus.svg

Each system has the same limit per equation, and every answer is substituted back. A peer is one
warm process, and both its limit and its time are its CPU time. aode's are wall time, which is
never less. With `--results` the raw answers are kept, one JSON file a system: `--run` then chooses
which systems to measure again, and the others are shown as they were saved.
"""

import argparse
import json
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from comparison import figures
from comparison.corpus import Row, read_rows
from comparison.judging import judge
from comparison.systems import SYSTEMS, Result, installed


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("corpus", type=Path)
    add("--run", nargs="*", choices=SYSTEMS, default=installed(), help="default: all installed")
    add("--strong", action="store_true", help="only equations with a strong solution")
    add("--only", default="", metavar="REGEX", help="only equations whose name or topic matches")
    add("--every", type=int, default=1, metavar="N", help="only every Nth of those")
    add("--timeout", type=float, default=10, help="seconds per equation (default: 10)")
    add("--rounds", type=int, default=1, metavar="N", help="take turns N times; keep best times")
    add("--results", type=Path, metavar="FOLDER", help="where raw results are kept")
    add("--resume", action="store_true", help="skip the equations that have a saved result")
    add("--plot", type=Path, metavar="FILE.svg", help="write a cactus plot")
    return parser.parse_args()


def results_of(system: str, rows: Sequence[Row], options: argparse.Namespace) -> dict[str, Result]:
    """Saved after every equation, so that a long run can be interrupted."""
    path = options.results and options.results / f"{system}.json"
    results = json.loads(path.read_text(encoding="utf-8")) if path and path.exists() else {}
    todo = [row for row in rows if not (options.resume and row.name in results)]
    if system in options.run and todo:
        for done, (name, result) in enumerate(SYSTEMS[system].run(todo, options.timeout), 1):
            results[name] = result
            if sys.stderr.isatty():
                print(f"\r{system}: {done}/{len(todo)}\x1b[K", end="", file=sys.stderr)
            if path:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.with_suffix(".new").write_text(json.dumps(results), encoding="utf-8")
                path.with_suffix(".new").replace(path)
    return results


def with_best_times(
    system: str, results: dict[str, Result], rows: Sequence[Row], limit: float
) -> dict[str, Result]:
    """Solve the answered equations again in a new process. A machine's speed drifts."""
    answered = [row for row in rows if results[row.name]["status"] == "done"]
    again = SYSTEMS[system].run(answered, limit)
    return results | {
        name: result
        for name, result in again
        if result["status"] == "done" and result["seconds"] < results[name]["seconds"]
    }


def main() -> None:
    # Leave through the `finally` clauses: an orphaned Maxima repeats its question for ever.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    options = arguments()
    rows = [r for r in read_rows(options.corpus, options.only) if r.strong or not options.strong]
    rows = rows[:: options.every]
    raw = {system: results_of(system, rows, options) for system in SYSTEMS}
    for system in options.run * (options.rounds - 1):
        raw[system] = with_best_times(system, raw[system], rows, options.timeout)
    outcome = {}
    for system, results in raw.items():
        for row in (row for row in rows if row.name in results):
            judgement = judge(row, SYSTEMS[system].notation, results[row.name]["text"])
            outcome.setdefault(system, {})[row.name] = results[row.name] | {"judgement": judgement}
    print("\r" * sys.stderr.isatty(), end="", file=sys.stderr)
    print(figures.counts_table(outcome), figures.ratios_table(outcome), sep="\n\n")
    if options.plot:
        figures.cactus_plot(outcome, options.plot)


if __name__ == "__main__":
    main()
