"""Compile the numerical kernels ahead of their first use: `python -m workspace.warm_up`."""

import subprocess
import sys

from engine.examples import example_stocks
from engine.forecast import ForecastSettings, forecast
from engine.forecasters.registry import DEFAULT_METHODS, methods_for
from engine.reference_points.settings import FEWEST_REPLICATES, WHOLE_SERIES, ReferencePointSettings
from engine.regimes.settings import RegimeSettings
from engine.regimes.survey import survey
from workspace.analyses import reference_points
from workspace.cache import Cache, code_digest, fingerprint
from workspace.processes import PROJECT


def warm_up() -> None:
    """Run every method once, the default ones first. Numba keeps what it compiles."""
    stock = example_stocks()[0]
    for method in methods_for(stock, [*DEFAULT_METHODS, "all"]):
        forecast(stock, method, ForecastSettings(years=1, draws=10))
    survey(stock, RegimeSettings())
    least = ReferencePointSettings(replicates=FEWEST_REPLICATES, assumptions=WHOLE_SERIES)
    reference_points.run(stock, least)


def warm_up_quietly() -> None:
    """Load the kernels into a server. Compiling would hold up its pages, so a child does that."""
    key = fingerprint("compiled", code_digest(), sys.executable)
    with Cache() as cache:
        if not cache.get(key):
            subprocess.run([sys.executable, "-m", __name__], cwd=PROJECT, check=False)
            cache.put(key, b"yes")
    warm_up()


if __name__ == "__main__":
    warm_up()
