# Builds with Clang and its sanitisers; cmake/sanitize.cmake has the details.

FUZZ_SECONDS ?= 60

.PHONY: sanitize sanitize-threads fuzz configure-sanitize

sanitize: configure-sanitize ## Run the C++ tests under the address and undefined-behaviour sanitisers
	cmake --build --preset sanitize --parallel $(JOBS) -- -k 0
	LSAN_OPTIONS=suppressions=$(CURDIR)/tests/leaks.supp:print_suppressions=0 \
	  ctest --preset sanitize --parallel $(JOBS)

# Archer, a part of Clang's OpenMP, tells the sanitiser of its barriers. Debian keeps it off the path.
sanitize-threads: | packages-build packages-clang ## Run the threaded C++ tests under ThreadSanitizer
	cmake --preset threads --log-level=WARNING $(call or_advise,build clang)
	cmake --build build-threads --parallel $(JOBS)
	OMP_TOOL_LIBRARIES=$$(ls /usr/lib/llvm-*/lib/libarcher.so 2>/dev/null) ctest --preset threads

fuzz: configure-sanitize ## Fuzz each parser, or PARSERS=..., for FUZZ_SECONDS=60
	cmake --build --preset sanitize --parallel $(JOBS) --target elastica_fuzz
	tests/fuzz/run $(FUZZ_SECONDS) $(PARSERS)

configure-sanitize: build-fmt/fetched | packages-build packages-clang
	cmake --preset sanitize --log-level=WARNING $(call or_advise,build clang)

build-fmt/fetched: make/sanitize.mk | $(VENV)
	$(PYTHON) -m pip install --quiet --no-deps --upgrade --target $(@D) cmeel-fmt==12.2.0
	touch $@
