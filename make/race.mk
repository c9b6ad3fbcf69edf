# Our own ranking on the suite.

RACE_OUT := out/suite
fill_race_page = $(PYTHON) -m elastica_plots.race.manual results/race docs/benchmarks.md

.PHONY: race race-page

race: $(VENV) $(ELASTICA) ## Race the built-in solvers, into results/race and docs/benchmarks.md
	ELASTICA_PYTHON=$(abspath $(PYTHON)) $(ELASTICA) race --out "$(RACE_OUT)" --force
	$(fill_race_page) --from "$(RACE_OUT)"

race-page: $(VENV) ## Fill the ranking in docs/benchmarks.md again from the CSV in results/race
	$(fill_race_page)
