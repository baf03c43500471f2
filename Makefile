PYTHON ?= python3
BIN := .venv/bin
TYPED := build/typecheck/shaftline

.PHONY: demo test test-all lint types bench constraints

demo: .venv/installed
	$(BIN)/shaftline run studies/solin/study.yaml --out results/solin

test: .venv/installed
	$(BIN)/pytest -q -n 2 --dist worksteal -m "not slow"

test-all: .venv/installed
	$(BIN)/pytest -q -n 2 --dist worksteal

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy cannot follow the mapping of folders to packages, so it is shown a tree of links.
types: .venv/installed
	@mkdir -p $(TYPED)
	@for part in core optim workflow studies workflow/public/__init__.py; do \
		ln -sfn ../../../$$part $(TYPED)/$$(basename $$part); done
	$(BIN)/mypy -p shaftline

bench: .venv/bench
	$(BIN)/python -m benchmarks

constraints: .venv/installed
	$(BIN)/pip freeze --exclude-editable > constraints.txt

# Compiled here, since PYTHONDONTWRITEBYTECODE would have every job of a run compile it again.
.venv/installed: pyproject.toml constraints.txt
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -c constraints.txt -e ".[dev]"
	$(BIN)/python -m compileall -q core optim workflow
	touch $@

.venv/bench: .venv/installed
	$(BIN)/python -m pip install -q -e ".[bench]"
	touch $@
