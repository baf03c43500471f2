PYTHON ?= python3
BIN := .venv/bin
LINKS := build/typecheck/shaftline
LOWEST := build/lowest

.PHONY: demo test test-all test-lowest lint types docs manual bench constraints

demo: .venv/installed
	$(BIN)/shaftline run studies/solin/regimes.yaml --out results/solin

test: .venv/installed
	$(BIN)/pytest -q -n 2 --dist worksteal -m "not slow"

test-all: .venv/installed
	$(BIN)/pytest -q -n 2 --dist worksteal

# With each library at the lowest version that pyproject.toml allows. TESTS may name a part.
test-lowest:
	$(PYTHON) -m venv --clear $(LOWEST)
	sed -n '/^dependencies/,/^]/s/.*"\([a-z0-9-]*\).*>=\([0-9.]*\).*/\1==\2/p' pyproject.toml > $(LOWEST)/pins.txt
	$(LOWEST)/bin/python -m pip install -q -c $(LOWEST)/pins.txt -e . \
		hypothesis jsonschema pytest pytest-timeout pytest-xdist "setuptools>=77"
	$(LOWEST)/bin/pytest -q -n 2 --dist worksteal -m "not slow" $(TESTS)

lint: .venv/installed $(LINKS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PYTHONPATH=$(dir $(LINKS)) $(BIN)/lint-imports --no-cache --no-logo

types: .venv/installed $(LINKS)
	$(BIN)/mypy -p shaftline

# mypy and import-linter cannot follow the mapping of folders to packages, so they are shown links.
$(LINKS):
	@mkdir -p $@
	@for part in core optim workflow studies workflow/public/__init__.py; do \
		ln -sfn ../../../$$part $@/$$(basename $$part); done

docs: .venv/installed
	$(BIN)/mkdocs build

manual: .venv/installed
	$(BIN)/mkdocs serve --open

bench: .venv/bench
	$(BIN)/python -m benchmarks

constraints: .venv/installed
	$(BIN)/pip freeze --exclude-editable > constraints.txt

# Compiled here, since PYTHONDONTWRITEBYTECODE would have every job of a run compile it again.
# The film solve has Numba compile its kernels, so that the workers find them cached.
.venv/installed: pyproject.toml constraints.txt
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -c constraints.txt -e ".[dev]"
	$(BIN)/python -m compileall -q core optim workflow
	$(BIN)/shaftline solve studies/solin/aligned.yaml --model film > /dev/null
	touch $@

.venv/bench: .venv/installed
	$(BIN)/python -m pip install -q -e ".[bench]"
	touch $@
