PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
FLOORS_VENV := .venv-floors
# Quick tests that between them use every dependency, and no other tool.
FLOORS_TESTS := tests/floors tests/cli/test_simulate.py tests/request/test_words.py

.PHONY: example test lint floors docs bench

example: $(VENV)/has-product
	$(BIN)/qasmgen mul --bits 8 -o output/example/mul8.qasm
	$(BIN)/qasmgen simulate output/example/mul8.qasm --input a=200 --input b=123

test: lint floors
	$(BIN)/pytest -n auto

lint: $(VENV)/has-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

floors: $(FLOORS_VENV)/has-floors
	$(FLOORS_VENV)/bin/python -m pytest --quiet $(FLOORS_TESTS)

docs: $(VENV)/has-product
	$(BIN)/python -m tests.docs.reference
	$(BIN)/qasmgen build templates/paper.toml

bench: $(VENV)/has-bench .venv-qrisp/has-peer .venv-qualtran/has-peer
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

# Every dependency at the oldest version that pyproject.toml allows.
$(FLOORS_VENV)/has-floors: pyproject.toml .ci/floors.py | $(BIN)/python
	$(PYTHON) -m venv --clear --without-pip $(FLOORS_VENV)
	$(PYTHON) .ci/floors.py > $(FLOORS_VENV)/pins.txt
	$(BIN)/python -m pip --python $(FLOORS_VENV) install --quiet --no-compile \
		-r $(FLOORS_VENV)/pins.txt -e . pytest
	touch $@

# These peers pin versions of their own, so each lives apart.
.venv-%/has-peer: benchmarks/peers/requirements-%.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet -r $<
	touch $@
