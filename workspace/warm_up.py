"""Compile the numerical kernels ahead of their first use: `python -m workspace.warm_up`."""

import subprocess
import sys

from engine.detectors.settings import RegimeSettings
from engine.detectors.survey import survey
from engine.examples import example_stocks
from engine.forecast import ForecastSettings, forecast
from engine.forecasters.registry import DEFAULT_METHODS, methods_for
from workspace.cache import Cache, engine_version, fingerprint
from workspace.processes import PROJECT


def warm_up() -> None:
    """Run every method once, the default ones first. Numba keeps what it compiles."""
    stock = example_stocks()[0]
    for method in methods_for(stock, [*DEFAULT_METHODS, "all"]):
        forecast(stock, method, ForecastSettings(years=1, draws=10))
    survey(stock, RegimeSettings())


def warm_up_quietly() -> None:
    """Load the kernels into a server. Compiling would hold up its pages, so a child does that."""
    key = fingerprint("compiled", engine_version(), sys.executable)
    with Cache() as cache:
        if not cache.get(key):
            subprocess.run([sys.executable, "-m", __name__], cwd=PROJECT, check=False)
            cache.put(key, b"yes")
    warm_up()


if __name__ == "__main__":
    warm_up()
