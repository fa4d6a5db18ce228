PYTHON ?= python3
FIREFOX ?= firefox
VENV := .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
TEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q --numprocesses 3 --dist loadgroup
DEVELOPING := --quiet --editable ".[plot,dask,py2neo,rdf]" --group dev

# Nothing is byte-compiled when it is installed, so Python must keep what it compiles on import.
export PYTHONDONTWRITEBYTECODE :=

.PHONY: demo warm-up test lint soak test-neo4j-latest test-firefox test-prometheus check-install \
	check-oldest bench figures uses-table screenshot data reference

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --upgrade "pip>=25.1"
	$(BIN)/python -m pip install --quiet --no-compile --editable .
	touch $@

# uv is far quicker, but does not read pip's configuration, which may name the only index within reach.
$(VENV)/.developing: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --no-compile "pip>=25.1" uv
	$(BIN)/uv pip install --python $(VENV) $(DEVELOPING) || $(BIN)/python -m pip install --no-compile $(DEVELOPING)
	touch $@ $(VENV)/.installed

demo: $(VENV)/.installed
	$(BIN)/hyperfuse demo
	@echo "To have the hyperfuse command in this shell: . $(BIN)/activate"

warm-up: $(VENV)/.developing
	$(BIN)/python -m tests.warm_up

test: warm-up
	$(TEST)

lint: $(VENV)/.developing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict core service cypher
	$(BIN)/lint-imports

soak: $(VENV)/.developing
	$(BIN)/pytest -q -m soak

test-neo4j-latest: warm-up
	HYPERFUSE_TEST_NEO4J_VERSION=2026.08.1 $(TEST) tests/service

# Later versions of Playwright send a command that Firefox 153 ESR does not know.
test-firefox: warm-up
	$(BIN)/uv pip install --python $(VENV) --quiet --target $(VENV)/for-firefox "playwright==1.62.*"
	HYPERFUSE_TEST_FIREFOX=$(FIREFOX) PYTHONPATH=$(VENV)/for-firefox $(BIN)/pytest -q tests/service/web/page

test-prometheus: $(VENV)/.developing
	$(BIN)/pytest -q -m prometheus

check-install: $(VENV)/.developing
	$(BIN)/python scripts/check_install.py wheel git

check-oldest: $(VENV)/.developing
	$(BIN)/python scripts/check_install.py oldest

data: $(VENV)/.installed
	$(BIN)/python scripts/fetch_data.py

reference: $(VENV)/.developing
	$(BIN)/python scripts/reference.py

bench: $(VENV)/.developing
	$(BIN)/python -m pip install --quiet --group bench
	$(BIN)/python -m benchmarks $(ONLY)

figures: $(VENV)/.developing
	$(BIN)/python scripts/figures.py

uses-table: $(VENV)/.developing
	$(BIN)/python scripts/uses_table.py

screenshot: $(VENV)/.developing
	$(BIN)/python scripts/screenshot.py
