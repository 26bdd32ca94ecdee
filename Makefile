# Each target creates the environment that it needs, in .venv.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test coverage check generate registry interop libical cyrus matrix fuzz bench

demo: .venv/.has-base
	@mkdir -p build
	$(BIN)/jscalendar convert examples/team.ics -o build/team.json
	$(BIN)/jscalendar validate build/team.json
	$(BIN)/jscalendar expand build/team.json --start 2027-03-22 --end 2027-04-03 --time-zone Europe/Berlin

test: .venv/.has-test
	$(BIN)/pytest -q

# Lists each line and branch that no test takes.
coverage: .venv/.has-dev
	$(BIN)/coverage run -m pytest -q
	$(BIN)/coverage combine --quiet
	$(BIN)/coverage report

check: .venv/.has-dev
	$(BIN)/tox run -e lint,type

# Other versions of Python, the lowest dependencies, and the built package.
matrix: .venv/.has-dev
	$(BIN)/tox run -e py311,py312,py313,py314,lowest,package

NODE_PEERS := tests/interop/node_modules/.package-lock.json
AS_ROOT = $(if $(filter 0,$(shell id -u)),,sudo)
interop: .venv/.has-interop $(NODE_PEERS) libical cyrus
	$(BIN)/pytest -q tests/interop

$(NODE_PEERS): tests/interop/package.json tests/interop/package-lock.json
	npm ci --prefix tests/interop --ignore-scripts --no-audit --no-fund

libical: | $(BIN)/pip
	@$(BIN)/python -c 'import ctypes; ctypes.CDLL("libical.so.3")' 2>/dev/null || \
		{ $(AS_ROOT) apt-get update && $(AS_ROOT) apt-get install --yes libical3; }

# The tests start a Cyrus of their own. Masking keeps Debian from starting another, open to all.
cyrus:
	@test -x /usr/lib/cyrus/bin/httpd -a -x /usr/lib/cyrus/bin/imapd -a -x /usr/sbin/saslpasswd2 || { \
		{ test ! -d /run/systemd/system -o -x /usr/lib/cyrus/bin/master || \
			$(AS_ROOT) systemctl mask cyrus-imapd; } && \
		$(AS_ROOT) apt-get update && $(AS_ROOT) env DEBIAN_FRONTEND=noninteractive \
			apt-get install --yes --no-install-recommends cyrus-caldav cyrus-imapd sasl2-bin; }

bench: .venv/.has-peers
	$(BIN)/python -m tests.benchmarks $(if $(FILE),"$(FILE)")

FUZZ_SECONDS ?= 600
fuzz: fuzz-ical fuzz-jcal fuzz-json fuzz-vcalendar fuzz-mail fuzz-message fuzz-receive
fuzz-%: .venv/.has-fuzz
	$(BIN)/python -m tests.fuzz $* -max_total_time=$(FUZZ_SECONDS)

generate: .venv/.has-generate
	$(BIN)/python -m codegen generate
	$(BIN)/python -m codegen.reference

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
