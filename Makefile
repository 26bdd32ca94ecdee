# Each target creates the environment that it needs, in .venv.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test check generate registry interop matrix fuzz bench

demo: .venv/.has-base
	@mkdir -p build
	$(BIN)/jscalendar convert examples/team.ics -o build/team.json
	$(BIN)/jscalendar validate build/team.json
	$(BIN)/jscalendar expand build/team.json --start 2027-03-22 --end 2027-04-03 --time-zone Europe/Berlin

test: .venv/.has-test
	$(BIN)/pytest -q

check: .venv/.has-dev
	$(BIN)/tox run -e lint,type

# Other versions of Python, the lowest dependencies, and the built package.
matrix: .venv/.has-dev
	$(BIN)/tox run -e py311,py312,py313,lowest,package

bench: .venv/.has-peers
	$(BIN)/python -m tests.benchmarks $(if $(FILE),"$(FILE)")

FUZZ_SECONDS ?= 600
fuzz: fuzz-ical fuzz-jcal fuzz-json
fuzz-%: .venv/.has-fuzz
	$(BIN)/python -m tests.fuzz $* -max_total_time=$(FUZZ_SECONDS)

generate: .venv/.has-generate
	$(BIN)/python -m codegen generate

registry: .venv/.has-generate
	$(BIN)/python -m codegen registry $(if $(REGISTRY),"$(REGISTRY)") $(if $(SAVE),--save)

$(BIN)/pip:
	$(PYTHON) -m venv .venv

# One stamp for each extra in pyproject.toml.
.PRECIOUS: .venv/.has-%
.venv/.has-%: pyproject.toml | $(BIN)/pip
	@mkdir -p generated/jscalendar
	$(BIN)/pip install --quiet --disable-pip-version-check -e ".$(if $(filter base,$*),,[$*])"
	@touch $@
