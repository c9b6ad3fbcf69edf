# The paper's results: running, drawing and checking them.

PROFILE ?= full
ifeq ($(filter full quick,$(PROFILE)),)
$(error PROFILE is '$(PROFILE)', but must be full or quick)
endif

# The folder that these targets work on; `make plots RESULTS=out` names another.
RESULTS := $(if $(filter quick,$(PROFILE)),out,results)

PAPER_CONFIGS := $(sort $(wildcard configs/paper/*.json configs/paper/samples/*.json))
# Those with a verdict in seconds.
TIMED_CONFIGS := $(wildcard configs/paper/samples/table*.json) configs/paper/parallel.json
RUN_FLAGS = $(if $(filter quick,$(PROFILE)),--profile quick) $(if $(THREADS),--threads $(THREADS))

# The manual shows the committed results and no others.
define draw_results
$(PYTHON) -m elastica_plots plot "$(RESULTS)"
$(if $(filter results results/,$(RESULTS)),$(PYTHON) -m elastica_plots.manual results README.md docs/reproduction.md)
$(if $(filter results results/,$(RESULTS)),$(PYTHON) -m elastica_plots.manual results docs/benchmarks.md --prefix table)
endef

.PHONY: reproduce run-paper second-run plots report verify

reproduce: $(VENV) run-paper ## Run and draw the paper into results/; PROFILE=quick: small, into out/
	$(draw_results)

run-paper: $(ELASTICA) ## The runs of `reproduce`, with no drawing
	$(ELASTICA) run $(PAPER_CONFIGS) --out "$(RESULTS)" $(RUN_FLAGS)

second-run: $(VENV) $(ELASTICA) ## Time the races of results/ again, and check that no verdict changes
	$(ELASTICA) run $(TIMED_CONFIGS) --out out/second-run --force $(RUN_FLAGS)
	$(PYTHON) -m elastica_plots.judging.second_run "$(RESULTS)" out/second-run

plots: $(VENV) ## Redraw figures, tables and verdicts from the CSV in results/, or in RESULTS=...
	$(draw_results)

report: $(VENV) ## Write report.html, one offline page, in results/ or in RESULTS=...
	$(PYTHON) -m elastica_plots report "$(RESULTS)"

verify: $(ELASTICA) ## Run a sample of results/, or of RESULTS=..., again and compare
	$(ELASTICA) verify "$(RESULTS)" --sample 1
