# Checks of style and types. Every warning is an error.

sources = $(wildcard $(shell git ls-files --cached --others --exclude-standard -- $(1)))
CPP_FILES = $(call sources,'*.cpp' '*.hpp' '*.h')
TYPED_PYTHON_FILES = $(call sources,'*.py' '*.pyi' ':!tests')
SHELL_SCRIPTS = $(shell git grep --untracked -lE '^.!/.*\b(ba)?sh$$' -- ':!*.md' ':!*.cpp')

.PHONY: lint lint-format lint-python lint-shell lint-links lint-cpp format

lint: lint-format lint-python lint-shell lint-links lint-cpp ## Check style, types and links

lint-format: $(VENV) | packages-lint
	@.venv/bin/clang-format --dry-run --Werror $(CPP_FILES)
	.venv/bin/ruff format --check

lint-python: $(VENV) | packages-lint
	.venv/bin/ruff check
	@PYTHONPATH= .venv/bin/mypy $(TYPED_PYTHON_FILES)

lint-shell: | packages-lint
	shellcheck --external-sources $(SHELL_SCRIPTS) $(call or_advise,lint)

lint-links: $(VENV) | packages-lint
	@$(PYTHON) make/check_links.py $(call sources,'*.md') \
	  $(shell git grep --untracked -lI 'docs/' -- ':!*.md' ':!tests/released')

# Debian installs omp.h for one Clang only, which need not be clang-tidy's.
OMP_HEADER = $$(ls /usr/lib/llvm-*/lib/clang/*/include/omp.h 2>/dev/null | head -n 1)

# The pattern leaves out nanobind's own sources.
lint-cpp: $(VENV) | packages-build packages-lint
	cmake --preset lint --log-level=WARNING $(call or_advise,build)
	cmake --build build-lint --target elastica_build_info
	run-clang-tidy -p build-lint -quiet -j $(JOBS) -extra-arg="-idirafter$$(dirname "$(OMP_HEADER)")" \
	  '^(?!.*nanobind)' $(call or_advise,lint)

format: $(VENV) | packages-lint ## Format the C++ and Python sources
	@.venv/bin/clang-format -i $(CPP_FILES)
	.venv/bin/ruff check --select I --fix --quiet
	.venv/bin/ruff format
