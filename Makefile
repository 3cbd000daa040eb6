PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: example test lint

example: $(VENV)/has-product
	$(BIN)/qasmgen mul --bits 8 -o output/example/mul8.qasm
	$(BIN)/qasmgen simulate output/example/mul8.qasm --input a=200 --input b=123

test: lint
	$(BIN)/pytest -n auto

lint: $(VENV)/has-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	touch $@

$(VENV)/has-tests: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e '.[test]'
	touch $@ $(VENV)/has-product
