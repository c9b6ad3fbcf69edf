# The manual's pictures and measured tables.

.PHONY: manual-pictures bench-page

manual-pictures: python ## Draw the pictures of the README and the guides again
	$(PYTHON) docs/images/draw.py

bench-page: $(VENV) build/build.ninja ## Measure the speed tables of docs/benchmarks.md again
	$(BUILD) --target elastica_bench
	$(PYTHON) benchmarks/speed_tables.py benchmarks/speed.csv docs/benchmarks.md \
	  --measure build/benchmarks/elastica_bench
