# Our own ranking on the suite.

RACE_OUT := out/suite
fill_race_page = $(PYTHON) -m elastica_plots.race.manual results/race docs/race.md

.PHONY: race race-page

race: $(VENV) $(ELASTICA) ## Race the built-in solvers, into results/race and docs/race.md
	ELASTICA_PYTHON=$(abspath $(PYTHON)) $(ELASTICA) race --out "$(RACE_OUT)" --force
	$(fill_race_page) --from "$(RACE_OUT)"

race-page: $(VENV) ## Fill docs/race.md again from the CSV in results/race
	$(fill_race_page)
