import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PEERS = Path(__file__).parents[2] / "benchmarks" / "peers.py"


@pytest.fixture
def peers(tmp_path):
    row = {"id": "line", "unknown": "y(x)", "parameters": ["gamma"], "equation": "y' = gamma"}
    corpus = tmp_path / "corpus.jsonl"
    corpus.write_text(json.dumps(row | {"components": [{"strong_rational": True}]}))

    def run(*systems):
        options = ["--results", tmp_path, "--timeout", "120", "--rounds", "2", "--run", *systems]
        command = [sys.executable, PEERS, corpus, *options]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    return run


def test_systems_run_side_by_side(peers):
    maxima = ["maxima"] if shutil.which("maxima") else []
    table = peers("aode-strong", "sympy-plain", *maxima)
    assert table.count("| 1 | 1 | 0 | 0 | 0 |") == 2 + len(maxima)
    assert table.count("| 1 of 1 |") == 1 + len(maxima)


def test_saved_answers_are_judged_by_substitution(peers, tmp_path):
    answers = {
        "maxima": "[[y = p_gamma*x^2+%c]]",
        "sympy": json.dumps([["y(x)", "C1 + mathieus(1, 2, x)"]]),
        "sympy-plain": json.dumps([["y(x)", "C1 + p_gamma*x + O(x**6)"]]),
    }
    for system, text in answers.items():
        saved = {"line": {"status": "done", "text": text, "seconds": 1}}
        (tmp_path / f"{system}.json").write_text(json.dumps(saved))
    table = peers()
    assert "| Maxima contrib_ode | 1 | 0 | 0 | 1 |" in table
    assert "| SymPy dsolve | 1 | 0 | 1 | 0 |" in table
    assert "| SymPy, simplify=False | 1 | 0 | 0 | 0 |" in table
