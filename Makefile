# Every target sets up what it needs in .venv. PYTHON picks the interpreter: 3.11 or later.
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: verify formal coqchk test tables audit proofs lint bench mutate fuzz clean

verify: $(VENV)/has-certify
	@$(BIN)/certify verify

formal: $(VENV)/has-certify
	@$(BIN)/certify verify --formal

coqchk: $(VENV)/has-certify
	@sh tools/coqchk.sh

test: $(VENV)/has-test
	$(BIN)/python -m pytest -n auto --dist loadgroup $(OPTIONS)

tables: $(VENV)/has-certify
	@mkdir -p tables
	$(BIN)/certify table --upto 16 --format latex > tables/alpha.tex
	$(BIN)/certify table --upto 7 --transitions --format latex > tables/transitions.tex

audit: $(VENV)/has-certify
	@test -n "$(TRACE)" || { echo "usage: make audit TRACE=FILE [OPTIONS=...]" >&2; exit 2; }
	@$(BIN)/certify audit "$(TRACE)" $(OPTIONS)

proofs: $(VENV)/has-certify
	$(BIN)/python -m certify.paper.regenerate

lint: $(VENV)/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/has-test
	$(BIN)/python benchmarks/bench.py $(OPTIONS)

mutate: $(VENV)/has-test
	$(BIN)/python tools/mutate.py $(OPTIONS)

fuzz: $(VENV)/has-fuzz
	$(BIN)/python tools/fuzz.py $(OPTIONS)

clean:
	rm -rf $(VENV) build dist tables *.egg-info

$(VENV)/has-certify: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "certify needs Python 3.11 or later; try make PYTHON=python3.11")'
	@echo "Setting up $(VENV) ..." >&2
	@$(PYTHON) -m venv $(VENV)
	@$(PIP) -e . >&2
	@$(BIN)/python -m compileall -q certify
	@touch $@

$(VENV)/has-%: $(VENV)/has-certify
	@echo "Installing the $* tools ..." >&2
	@$(PIP) -e '.[$*]' >&2
	@touch $@
