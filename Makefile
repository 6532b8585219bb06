PYTHON ?= python3
BIN := .venv/bin
LOWEST := .venv/lowest
PAGE := denote/web/page
PORT ?= 8000

.PHONY: run test test-slow test-lowest lint web serve test-web clean

run: .venv/installed
	$(BIN)/denote run -l examples/factorial.pcf 'fact 5'
	$(BIN)/denote chain -l examples/factorial.pcf --depth 3 fact
	$(BIN)/denote check -l examples/factorial.pcf 'fact 5'

test: .venv/installed-dev
	$(BIN)/pytest -q -n auto

# The hard proofs and the deep runs.
test-slow: .venv/installed-dev
	$(BIN)/pytest -q -n auto -m slow

# Enough of the tests to use every dependency, each at the lowest version that pyproject.toml allows.
test-lowest: $(LOWEST)/installed
	$(LOWEST)/bin/pytest -q -n auto denote tests/test_cli.py tests/test_repl.py tests/test_symbolic.py \
		tests/test_views.py tests/test_harness.py -k 'not (kernel or compiles or seeded or campaign or distant)'

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The page. Building it takes Node.js, and testing it Chromium too.
web: dist/web/index.html

serve: web
	$(BIN)/python -m denote.web.building.server dist/web $(PORT)

test-web: web .venv/installed-web
	npm run --silent --prefix $(PAGE) lint
	$(BIN)/pytest -q tests/browser

clean:
	rm -rf .venv dist $(PAGE)/node_modules

dist/web/index.html: .venv/installed $(PAGE)/node_modules/installed $(wildcard examples/*.pcf) \
		$(shell find denote domains operational -name node_modules -prune -o -name __pycache__ -prune -o -type f -print)
	$(BIN)/python -m denote.web.building dist/web

$(PAGE)/node_modules/installed: $(PAGE)/package.json
	cd $(PAGE) && npm install
	touch $@

.venv/installed: pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -e .
	$(BIN)/python -m compileall -q denote domains operational
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check -e '.[dev]'
	touch $@

.venv/installed-web: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check -e '.[test-web]'
	touch $@

$(LOWEST)/installed: pyproject.toml .ci/lowest.py
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python .ci/lowest.py > $(LOWEST)/pins.txt
	$(LOWEST)/bin/pip install --quiet --disable-pip-version-check --no-compile -r $(LOWEST)/pins.txt -e . \
		pexpect pytest pytest-xdist
	touch $@
