# The paper's results: running, drawing and checking them.

PROFILE ?= full
ifeq ($(filter full quick,$(PROFILE)),)
$(error PROFILE is '$(PROFILE)', but must be full or quick)
endif

# The folder that these targets work on; `make plots DIR=out` names another.
DIR := $(if $(filter quick,$(PROFILE)),out,results)

PAPER_CONFIGS := $(sort $(wildcard configs/paper/*.json))

# The manual shows the committed results and no others.
define draw_results
$(PYTHON) -m elastica_plots plot "$(DIR)"
$(if $(filter results results/,$(DIR)),$(PYTHON) -m elastica_plots.manual results README.md docs/reproduction.md)
endef

.PHONY: reproduce plots report verify

reproduce: $(ELASTICA) $(VENV) ## Run and draw the paper into results/; PROFILE=quick: small, into out/
	$(ELASTICA) run $(PAPER_CONFIGS) --out "$(DIR)" $(if $(filter quick,$(PROFILE)),--profile quick)
	$(draw_results)

plots: $(VENV) ## Redraw figures, tables and verdicts from the CSV in results/, or in DIR=...
	$(draw_results)

report: $(VENV) ## Write report.html, one offline page, in results/ or in DIR=...
	$(PYTHON) -m elastica_plots report "$(DIR)"

verify: $(ELASTICA) ## Run a sample of results/, or of DIR=..., again and compare
	$(ELASTICA) verify "$(DIR)" --sample 1
