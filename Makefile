PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
PYTEST := $(BIN)/pytest -q
# The tests that are run again with every array access in the kernels checked.
KERNEL_TESTS := tests/algorithms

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

# The two runs compile separate kernels, so they go side by side.
test: lint
	NUMBA_BOUNDSCHECK=1 $(PYTEST) -p no:cacheprovider $(KERNEL_TESTS) & checked=$$!; \
	$(PYTEST); plain=$$?; wait $$checked && exit $$plain

test-wheel: setup
	$(PYTEST) -m wheel

test-slurm: setup
	$(INSTALL) -e '.[slurm]'
	$(PYTEST) -m slurm
