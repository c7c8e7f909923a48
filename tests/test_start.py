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
