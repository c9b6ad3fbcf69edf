# A thin front for CMake. `make help` lists the targets.

ELASTICA := build/elastica
VENV := .venv/installed
PYTHON := .venv/bin/python
PYTHON3 ?= python3
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
BUILD := cmake --build --preset release --parallel $(JOBS)

export PYTHONPATH := plotting

# Where packages cannot be installed, a failed step ends with the command that installs them.
or_advise = || { make/system-packages --advise $(1); exit 1; }

# Ninja runs the jobs; two of it in one folder would collide.
.NOTPARALLEL:
.DELETE_ON_ERROR:
.PHONY: all python test test-cpp test-python bench fit-auto example-deepinverse deb clean help FORCE

all: build/build.ninja ## Build the program, build/elastica, and the library
	$(BUILD) --target elastica_program elastica_shared

python: $(VENV) | packages-build ## Install the Python package, with plot and report, into .venv
	$(PYTHON) -m pip install --quiet --no-build-isolation --no-deps . $(call or_advise,build)

test: $(VENV) test-cpp test-python ## Run the C++ and Python tests

test-cpp: build/build.ninja
	$(BUILD)
	ctest --preset release --parallel $(JOBS)

test-python: $(VENV) $(ELASTICA) python | packages-browser packages-latex
	ELASTICA=$(abspath $(ELASTICA)) $(PYTHON) -m pytest

bench: build/build.ninja ## Run the benchmarks; BENCH_FLAGS go to Google Benchmark
	$(BUILD) --target elastica_bench
	build/benchmarks/elastica_bench $(BENCH_FLAGS)

fit-auto: $(VENV) build/build.ninja ## Fit the constants of auto again, and compare them with its own
	$(BUILD) --target elastica_auto_cost
	$(PYTHON) benchmarks/auto/fit.py build/benchmarks/elastica_auto_cost $(FIT_FLAGS)

example-deepinverse: | packages-build packages-python ## Run the DeepInverse example; installs PyTorch
	test -e build-deepinverse/bin/pip || $(PYTHON3) -m venv build-deepinverse
	build-deepinverse/bin/pip install --quiet deepinv .
	build-deepinverse/bin/python examples/operators/in_deepinverse.py

deb: all | packages-deb ## Make a Debian package in dist/
	cpack --config build/CPackConfig.cmake -B dist

clean: ## Remove what was built; results in out/ stay
	rm -rf build build-*/ dist .venv

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "  make %-20s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

$(ELASTICA): build/build.ninja FORCE
	$(BUILD) --target elastica_program

build/build.ninja: CMakePresets.json | packages-build
	cmake --preset release $(call or_advise,build)

$(VENV): requirements.txt | packages-python
	@make/check-python $(PYTHON3) $(call or_advise,python)
	$(PYTHON3) -m venv .venv $(call or_advise,python)
	$(PYTHON) -m pip install --quiet --requirement requirements.txt
	touch $@

packages-%: FORCE
	@make/system-packages $*

include make/lint.mk
include make/manual.mk
include make/platforms.mk
include make/race.mk
include make/results.mk
include make/sanitize.mk
