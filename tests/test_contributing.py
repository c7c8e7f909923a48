"""The contributor page's new forecaster works everywhere with no other change."""

import re
import shutil
import subprocess
import sys

from tests.prerequisites import ROOT

USE = """
import yearclass
from components.controls import method_options
from engine.examples import example_stocks
from engine.forecasters.registry import METHODS

assert "Recent median" in str(method_options(METHODS))
assert set(yearclass.backtest(FILE, "recent_median", draws=50).forecasts.status) == {"ok"}
projected = yearclass.project(FILE, "recent_median", years=3, draws=50, pool_years=5)
assert set(projected.method) == {"recent_median"} and projected.q50.notna().all()
"""


def test_a_new_forecaster_is_one_file_and_one_line_of_the_registry(tmp_path, data):
    for package in ("engine", "workspace", "components", "yearclass"):
        shutil.copytree(ROOT / package, tmp_path / package)
    page = (ROOT / "docs" / "contributing.md").read_text("utf-8")
    forecasters = tmp_path / "engine" / "forecasters"
    (forecasters / "median.py").write_text(
        re.search(r"```python\n(.*?)```", page, re.S)[1], "utf-8"
    )
    registry = (forecasters / "registry.py").read_text("utf-8")
    registry = registry.replace("\nMETHODS", "from engine.forecasters import median\nMETHODS", 1)
    registry = registry.replace("averages.MEAN,", "averages.MEAN, median.RECENT_MEDIAN,")
    (forecasters / "registry.py").write_text(registry, "utf-8")

    script = f"FILE = {str(data / 'formats' / 'sam' / 'nscod_fit.expected.Rdata')!r}\n{USE}"
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
