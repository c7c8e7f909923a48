"""Time a projection against the least work that it could be, and with a folder, the hindcast.

python -m benchmarks.projection [../shared/data/age_structured]
"""

import sys
import time
from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
import psutil

from engine.examples import example_stocks
from engine.forecasters.registry import ALL, DEFAULT_METHODS, METHODS
from engine.hindcast.settings import HindcastSettings
from engine.projection.preparation import prepare
from engine.projection.project import projectors
from engine.projection.settings import ProjectionSettings
from workspace.analyses import hindcast
from workspace.readers import read_paths
from workspace.units import Progress

REPEATS = 30
HARVESTS, TARGET_MS = ("multiplier:1", "rule:0.3", "catch:9000"), 50
HINDCAST_SECONDS, HINDCAST_MEGABYTES = 300, 1024


def milliseconds(work: Callable[[], object]) -> float:
    """The median CPU time."""
    times = []
    for _ in range(REPEATS):
        began = time.process_time()
        work()
        times.append(1000 * (time.process_time() - began))
    return float(np.median(times))


def time_projections() -> None:
    """1,000 paths of 10 ages over 10 years, with the fit done once, as on the page."""
    stock, rng = example_stocks()[1], np.random.default_rng(0)
    # One lognormal draw for each age, path and year: a yardstick that scales with the machine.
    yardstick = milliseconds(lambda: np.exp(rng.standard_normal((10, 10, 1000))))

    def project(settings: ProjectionSettings) -> object:
        return projectors(prepare(stock, settings), [METHODS[DEFAULT_METHODS[0]]])[0].planned

    print("harvest,uncertainty,ms,share_of_target,times_yardstick")
    for harvest, uncertainty in product(HARVESTS, ("history", "none")):
        settings = ProjectionSettings(harvest=harvest, uncertainty=uncertainty)
        spent = milliseconds(partial(project, settings))
        print(
            f"{harvest},{uncertainty},{spent:.1f},{spent / TARGET_MS:.2f},{spent / yardstick:.1f}"
        )


def time_hindcast(folder: Path) -> None:
    """Every method on every stock, uncached and in this one process."""
    process, sizes = psutil.Process(), []

    def measure(_progress: Progress) -> None:
        sizes.append(process.memory_info().rss / 2**20)

    began = time.process_time()
    stocks = read_paths([folder]).stocks
    outcome = hindcast.run(
        stocks, HindcastSettings(), [ALL], 1, use_cache=False, on_progress=measure
    )
    seconds, forecasts = time.process_time() - began, outcome.tables["forecasts"]
    print(
        f"Hindcast of {forecasts['stock'].nunique()} stocks by {forecasts['method'].nunique()} "
        f"methods on one core: {seconds:.0f} s of CPU ({seconds / HINDCAST_SECONDS:.2f} of the "
        f"target), {max(sizes):.0f} MB ({max(sizes) / HINDCAST_MEGABYTES:.2f} of the target)."
    )


if __name__ == "__main__":
    time_projections()
    for argument in sys.argv[1:2]:
        time_hindcast(Path(argument))
