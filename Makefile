# Each target makes its own virtual environment first. Needs Python 3.11 or later; only `lint` needs Node.js too.
PYTHON ?= python3
BIN := .venv/bin
# Development installs the versions in this file. With `make test LOCK=` it takes the newest that fit.
LOCK ?= requirements.lock
PYTEST := $(BIN)/python -m pytest -n auto --maxprocesses 8 --dist worksteal

.PHONY: demo serve test quick lint bench reference lock

demo: .venv/.installed
	$(BIN)/dss demo

# Serves $DSS_DB or dss.db; with neither there, the demo's mill.
serve: .venv/.installed-serve
	@test -n "$$DSS_DB" -o -e dss.db || $(BIN)/dss init --example steel-mill >&2
	$(BIN)/dss serve $(ARGS)

test: .venv/.installed-dev
	$(PYTEST) $(ARGS)

quick: .venv/.installed-dev
	$(PYTEST) -m 'not slow and not browser and not postgresql' $(ARGS)

lint: .venv/.installed-dev node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	npm run --silent lint

bench: .venv/.installed-dev
	$(BIN)/python -m tests.benchmarks $(ARGS)

# Writes what comes from the source: pages of docs/, and the SQL of the newest migration.
reference: .venv/.installed-dev
	$(BIN)/python -m tests.docs.generated
	$(BIN)/python -m tests.schema.frozen

# Pins what pyproject.toml has gained, for every platform and Python. ARGS=--upgrade renews all pins.
lock: | $(BIN)/pip
	$(BIN)/python -m pip install --quiet 'uv>=0.5'
	$(BIN)/uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 --no-annotate \
		--custom-compile-command 'make lock' --quiet --output-file requirements.lock $(ARGS)

.venv/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.installed-serve: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --editable '.[serve]'
	touch $@ .venv/.installed

.venv/.installed-dev: pyproject.toml $(LOCK) | $(BIN)/pip
	$(BIN)/python -m pip install --quiet $(addprefix --constraint ,$(LOCK)) --editable '.[dev]'
	touch $@ .venv/.installed

node_modules/.package-lock.json: package-lock.json
	@command -v npm >/dev/null || { echo 'make lint needs Node.js and npm, to check the JavaScript' >&2; exit 1; }
	npm ci --ignore-scripts

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "dss needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
