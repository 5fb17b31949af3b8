# Each target makes its own virtual environment first. Needs Python 3.11 or later, and nothing else.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo serve test lint bench reference

demo: .venv/.installed
	$(BIN)/dss demo

# Serves $DSS_DB or dss.db; with neither there, the demo's mill.
serve: .venv/.installed-serve
	@test -n "$$DSS_DB" -o -e dss.db || $(BIN)/dss init --example steel-mill >&2
	$(BIN)/dss serve $(ARGS)

test: .venv/.installed-dev
	$(BIN)/python -m pytest -n auto --maxprocesses 8 --dist worksteal $(ARGS)

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: .venv/.installed-dev
	$(BIN)/python -m tests.benchmarks $(ARGS)

# Writes what comes from the source: pages of docs/, and the SQL of the newest migration.
reference: .venv/.installed-dev
	$(BIN)/python -m tests.docs.generated
	$(BIN)/python -m tests.schema.frozen

.venv/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.installed-serve: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --editable '.[serve]'
	touch $@ .venv/.installed

.venv/.installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/.installed

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "dss needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
