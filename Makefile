PYTHON ?= python3
BIN := .venv/bin
LOWEST := .venv/lowest

.PHONY: run test test-lowest lint clean

run: .venv/installed
	$(BIN)/denote run -l examples/factorial.pcf 'fact 5'
	$(BIN)/denote chain -l examples/factorial.pcf --depth 3 fact
	$(BIN)/denote check -l examples/factorial.pcf 'fact 5'

test: .venv/installed-dev
	$(BIN)/pytest -q -n auto

# Enough of the tests to use every dependency, each at the lowest version that pyproject.toml allows.
test-lowest: $(LOWEST)/installed
	$(LOWEST)/bin/pytest -q -n auto denote tests/test_cli.py tests/test_repl.py tests/test_symbolic.py \
		tests/test_views.py tests/test_harness.py -k 'not (kernel or compiles or seeded or campaign or distant)'

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

clean:
	rm -rf .venv dist

.venv/installed: pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -e .
	$(BIN)/python -m compileall -q denote domains operational
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check -e '.[dev]'
	touch $@

$(LOWEST)/installed: pyproject.toml .ci/lowest.py
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python .ci/lowest.py > $(LOWEST)/pins.txt
	$(LOWEST)/bin/pip install --quiet --disable-pip-version-check --no-compile -r $(LOWEST)/pins.txt -e . \
		pexpect pytest pytest-xdist
	touch $@
