PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: run test lint kernels pin

# Serve the dashboard. For another port: make run ARGS="--port 8060"
run: $(VENV)/.run
	$(BIN)/yearclass serve $(ARGS)

# Browser tests are the longest, so they go first. More processes than cores would starve the runs,
# which compute at a low priority.
test: $(VENV)/.test
	@$(MAKE) --no-print-directory --jobs 2 lint kernels
	OMP_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder $(ARGS)

# Compile once, or every process of the tests would.
kernels: $(VENV)/.test
	$(BIN)/python -m compileall -q components engine pages server workspace yearclass
	$(BIN)/python -m workspace.warm_up

lint: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Write the pinned requirements again after a change to pyproject.toml. It needs uv.
PIN = uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate
pin:
	$(PIN) pyproject.toml --output-file requirements.txt
	$(PIN) pyproject.toml --extra broker --constraint requirements.txt --output-file requirements-broker.txt
	$(PIN) pyproject.toml --all-extras --constraint requirements-broker.txt --output-file requirements-dev.txt

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Yearclass needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --requirement requirements.txt --editable .
	@touch $@

$(VENV)/.test: requirements-dev.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --requirement requirements-dev.txt --editable .
	@touch $@ $(VENV)/.run
