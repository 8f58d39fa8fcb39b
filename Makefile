# Each target needs only Python 3.11+ and make: it sets up .venv by itself.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: compare test lint

compare: $(VENV)/.installed
	$(BIN)/fdpbench compare --instances dimacs/

test: $(VENV)/.installed-dev
	$(BIN)/python -m compileall -q fdpbench solvers  # for the many processes that the tests start
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist worksteal  # spare threads only spin

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) -e .
	touch $@

$(VENV)/.installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) -e '.[dev,cluster,rivals,tune]'
	touch $@ $(VENV)/.installed
