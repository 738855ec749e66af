PYTHON ?= python3
FILE ?= examples/tour.aode
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: run test snapshots lint vsix test-editor bench bench-ladder soak fuzz

run: $(INSTALLED)
	$(BIN)/aode solve $(FILE)

test: $(INSTALLED)
	$(BIN)/pytest -q -n 2

snapshots: $(INSTALLED)
	UPDATE_SNAPSHOTS=1 $(BIN)/pytest -q tests/snapshots

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(MAKE) -C vscode-extension lint

vsix: $(INSTALLED)
	$(MAKE) -C vscode-extension vsix

test-editor: $(INSTALLED)
	$(MAKE) -C vscode-extension test

bench: $(INSTALLED)
	$(if $(CORPUS),,$(error Name a corpus: make bench CORPUS=kamke.jsonl))
	$(BIN)/pip install -q -e '.[bench]'
	$(BIN)/python benchmarks/peers.py $(CORPUS) $(FLAGS)

bench-ladder: $(INSTALLED)
	$(BIN)/python benchmarks/ladder.py $(FLAGS)

soak: $(INSTALLED)
	$(BIN)/python benchmarks/soak.py

fuzz: $(INSTALLED)
	$(BIN)/pip install -q -e '.[fuzz]'
	$(BIN)/python -m tests.grammar.fuzz_reader -max_total_time=600 -timeout=10

$(INSTALLED): pyproject.toml
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "aode needs Python 3.11 or later")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q --disable-pip-version-check -e '.[dev]'
	$(BIN)/python -m compileall -q grammar solver server
	touch $@
