PYTHON ?= python3
NOTEBOOKS ?= examples
BIN := .venv/bin
BUNDLE := paretowidget/static/widget.js
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)

.PHONY: setup protocol lab test quick exhaustive lint browser bench site

setup: .venv/installed $(BUNDLE)

js/node_modules/installed: js/package.json js/package-lock.json
	cd js && npm ci --no-audit --no-fund
	touch $@

$(BUNDLE): js/node_modules/installed js/build.mjs $(shell find js/src -type f)
	cd js && npm run --silent build

.venv/installed: pyproject.toml | $(BUNDLE)
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11+ is needed: make PYTHON=...")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch js/node_modules/installed $(BUNDLE) $@  # the install runs npm again, which touches the lock file

protocol: .venv/installed
	$(BIN)/python js/generate.py

lab: setup
	$(BIN)/jupyter lab --ip=127.0.0.1 $(if $(SUDO),,--allow-root) examples/01-quickstart.ipynb

site: setup
	$(BIN)/python docs/site/builder.py "$(NOTEBOOKS)" build/site

test: lint browser
	$(BIN)/pytest --numprocesses=2 --dist=loadfile

quick: lint
	$(BIN)/pytest --numprocesses=2 -m 'not slow and not exhaustive'

exhaustive: setup
	$(BIN)/pytest -m exhaustive --timeout=0

lint: setup
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	cd js && npm run --silent check

# Debian's Chromium where it is offered; elsewhere Playwright's own.
browser: setup
	@$(BIN)/python -m tests.browser.chromium \
	|| { grep -qs '^ID=debian' /etc/os-release && $(SUDO) apt-get update -qq \
	     && $(SUDO) apt-get install -qq -y --no-install-recommends chromium fonts-dejavu-core; } \
	|| $(BIN)/playwright install --with-deps chromium

bench: setup browser
	$(BIN)/python -m pip install --quiet -r benchmarks/requirements.txt
	$(BIN)/python -m benchmarks
	$(BIN)/python -m benchmarks.clicks
