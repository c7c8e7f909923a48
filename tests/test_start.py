import subprocess
import sys

from tests.prerequisites import ROOT

START = """
import sys
import yearclass.cli
from server.build import build_app
from server.settings import Settings
build_app(Settings())
print(*sys.modules)
"""


def test_the_command_line_and_the_app_start_without_statsmodels_or_hmmlearn():
    started = subprocess.run(
        [sys.executable, "-c", START], cwd=ROOT, capture_output=True, text=True, check=True
    )
    loaded = set(started.stdout.split())
    assert {"dash", "engine.regimes.registry", "engine.comparison.averaging"} <= loaded
    assert not loaded & {"statsmodels", "hmmlearn", "sklearn"}


def test_the_command_line_starts_without_the_compiler_or_the_optimisers():
    ask = [sys.executable, "-c", "import sys, yearclass.cli; print(*sys.modules)"]
    loaded = set(subprocess.check_output(ask, cwd=ROOT, text=True).split())
    assert "workspace.readers.formats" in loaded and not loaded & {"numba", "scipy.optimize"}
