"""The key of a cached result covers all the code that it depends on."""

import shutil
import subprocess
import sys

from tests.prerequisites import ROOT


def test_an_edit_to_the_engine_or_to_a_unit_changes_the_digest(tmp_path):
    for package in ("engine", "workspace"):
        shutil.copytree(
            ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__")
        )
    ask = [sys.executable, "-c", "from workspace.cache import code_digest; print(code_digest())"]
    digests = [subprocess.check_output(ask, cwd=tmp_path) for _ in range(2)]
    for edited in ("engine/years.py", "workspace/analyses/backtest.py"):
        with (tmp_path / edited).open("a", encoding="utf-8") as file:
            file.write("EDITED = True\n")
        digests.append(subprocess.check_output(ask, cwd=tmp_path))
    assert digests[0] == digests[1] and len(set(digests)) == 3
