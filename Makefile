PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
PYTEST := $(BIN)/pytest -q
SECOND_HALF := tests/files tests/interface tests/test_public_data.py

.PHONY: quick setup lint test test-wheel test-slurm

quick: setup
	$(BIN)/finetsp reproduce --preset quick

setup: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(INSTALL) -e '.[test]'
	touch $@

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Two halves, side by side. One starts by running the kernels' tests with every array access checked.
test: lint
	(NUMBA_BOUNDSCHECK=1 $(PYTEST) tests/algorithms && $(PYTEST) $(SECOND_HALF)) & half=$$!; \
	$(PYTEST) $(addprefix --ignore=,$(SECOND_HALF)); status=$$?; wait $$half && exit $$status

test-wheel: setup
	$(PYTEST) -m wheel

test-slurm: setup
	$(INSTALL) -e '.[slurm]'
	$(PYTEST) -m slurm
