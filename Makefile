PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: run test lint kernels pin lowest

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

# Put the lowest version that pyproject.toml allows of each dependency into the environment. It needs uv.
lowest: $(VENV)/.test
	uv pip install --python $(BIN)/python --upgrade --resolution lowest-direct --extra broker --requirement pyproject.toml

# The installer looks for the best Python on the machine, unless one is named: make PYTHON=python3.12
INSTALL = $(PYTHON) scripts/install.py --venv $(VENV) $(if $(filter file,$(origin PYTHON)),,--python $(PYTHON))

$(VENV)/.run: requirements.txt pyproject.toml
	@$(INSTALL)
	@touch $@

$(VENV)/.test: requirements-dev.txt pyproject.toml
	@$(INSTALL) --dev
	@touch $@ $(VENV)/.run
