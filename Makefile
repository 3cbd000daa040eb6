PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
QRISP_VENV := .venv-qrisp

.PHONY: example test lint docs bench

example: $(VENV)/has-product
	$(BIN)/qasmgen mul --bits 8 -o output/example/mul8.qasm
	$(BIN)/qasmgen simulate output/example/mul8.qasm --input a=200 --input b=123

test: lint
	$(BIN)/pytest -n auto

lint: $(VENV)/has-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: $(VENV)/has-product
	$(BIN)/python -m tests.docs.reference
	$(BIN)/qasmgen build templates/paper.toml

bench: $(VENV)/has-bench $(QRISP_VENV)/has-qrisp
	$(BIN)/python -m benchmarks $(SECTIONS) $(CAPS)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	touch $@

$(VENV)/has-tests: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e '.[test]'
	touch $@ $(VENV)/has-product

$(VENV)/has-bench: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e '.[draw]' 'qiskit<3'
	touch $@ $(VENV)/has-product

# Qrisp needs an older Qiskit, so it lives apart.
$(QRISP_VENV)/has-qrisp: benchmarks/peers/requirements-qrisp.txt
	$(PYTHON) -m venv $(QRISP_VENV)
	$(QRISP_VENV)/bin/python -m pip install --quiet -r $<
	touch $@
