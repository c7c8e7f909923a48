# The reference data are not in the repository, so the tests that need them skip here.
# .ci/run is the run in which nothing may skip.
name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

env:
  OMP_NUM_THREADS: "1"

jobs:
  test:
    name: ${{ matrix.os }}, Python ${{ matrix.python }}${{ matrix.lowest && ', lowest versions' || '' }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, python: "3.11", lowest: true }
          - { os: ubuntu-latest, python: "3.12" }
          - { os: ubuntu-latest, python: "3.14" }
          - { os: windows-latest, python: "3.13" }
          - { os: windows-latest, python: "3.14" }
          - { os: macos-latest, python: "3.13" }
          - { os: macos-15-intel, python: "3.13" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        id: python
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: requirements-dev.txt
      - name: Install as the README does
        env:
          PYTHON: ${{ steps.python.outputs.python-path }}
          PROGRAMS: ${{ github.workspace }}/.venv/${{ runner.os == 'Windows' && 'Scripts' || 'bin' }}
        run: |
          "$PYTHON" scripts/install.py --dev --python "$PYTHON"
          echo "$PROGRAMS" >> "$GITHUB_PATH"
      - name: Go down to the lowest declared versions
        if: matrix.lowest
        run: |
          python -m pip install --quiet uv
          make lowest
      - name: Lint
        if: runner.os == 'Linux' && matrix.python == '3.12'
        run: ruff check . && ruff format --check . && mypy
      - name: Test
        run: |
          python -m workspace.warm_up
          CI='' pytest --numprocesses auto --dist loadfile
