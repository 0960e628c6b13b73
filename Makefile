PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --only-binary llvmlite,numba,numpy,scipy
PYTEST := $(BIN)/pytest -q
GROWTH := tests/algorithms/test_growth.py
WITH_KERNELS := tests/harness/test_config.py tests/harness/test_degrees.py tests/harness/test_rivals.py tests/harness/test_same_everywhere.py tests/harness/test_workflow.py
WHEEL := tests/interface/test_wheel.py
RUNS := tests/harness/test_faults.py tests/harness/test_snakemake.py tests/harness/test_staleness.py

REFERENCE = build/reference-$(shell git rev-parse --short=12 HEAD)

.PHONY: quick headline reference benchmarks committed setup lint format test test-kernels test-library test-runs test-judge test-files test-wheel test-lowest test-slurm

quick: setup
	$(BIN)/finetsp reproduce --preset quick

headline: setup
	$(BIN)/finetsp reproduce --headline

# Both resume within one commit. BENCHMARK_FLAGS names the peers and the public data; see docs/results.md.
reference: setup committed
	$(BIN)/finetsp reproduce --preset full --out $(REFERENCE)
	NUMBA_CPU_NAME=generic $(BIN)/finetsp reproduce --preset quick --out $(REFERENCE)/second
	$(BIN)/python -m benchmarks.publish $(REFERENCE)
	$(BIN)/python -m benchmarks.publish --second $(REFERENCE)/second

benchmarks: setup committed
	mkdir -p $(REFERENCE)
	$(BIN)/python -m benchmarks all --keep $(REFERENCE)/benchmarks $(BENCHMARK_FLAGS) > $(REFERENCE)/benchmarks.csv
	$(BIN)/python -m benchmarks.publish --benchmarks $(REFERENCE)

committed:
	@git diff --quiet HEAD || { echo "commit your changes first: a published run names its commit"; false; }

setup: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else \
		"finetsp needs Python 3.11 or later; name one, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(INSTALL) -c constraints.txt -e '.[test]' || { \
		echo "Our pinned versions cannot be installed for this Python, so the newest that can are taken."; \
		$(INSTALL) -e '.[test]'; }
	touch $@

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

format: setup
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

# The parts run on two cores, the longest first. The kernels' own tests run with every array access checked.
test: setup
	$(BIN)/python -m compileall -q algorithms experiments generators src
	$(MAKE) --no-print-directory --keep-going --jobs 2 test-runs test-library test-kernels test-judge test-wheel test-files lint

test-kernels: setup
	NUMBA_BOUNDSCHECK=1 NUMBA_OPT=1 $(PYTEST) tests/algorithms --ignore=$(GROWTH)

test-library: setup
	$(PYTEST) $(GROWTH) tests/test_public_data.py tests/interface --ignore=$(WHEEL) $(WITH_KERNELS)

test-runs: setup
	$(PYTEST) $(RUNS)

test-judge: setup
	$(PYTEST) tests/harness $(addprefix --ignore=,$(WITH_KERNELS) $(RUNS))

test-files: setup
	$(PYTEST) tests/files

test-wheel: setup
	$(PYTEST) $(WHEEL)

# The lowest version of each dependency that pyproject.toml allows.
test-lowest:
	$(PYTHON) -m venv --clear build/lowest
	sed -n '/^dependencies/,/^]/s/^ *"\([^>]*\)>=\([^,"]*\).*/\1==\2/p' pyproject.toml > build/lowest/versions.txt
	build/lowest/bin/python -m pip install --quiet --disable-pip-version-check -r build/lowest/versions.txt .
	build/lowest/bin/finetsp reproduce --preset smoke --out build/lowest

test-slurm: setup
	$(INSTALL) -c constraints.txt -e '.[slurm]'
	$(PYTEST) -m slurm
