"""Time the stochastic equilibrium at its full size: `python -m benchmarks.reference_points`."""

import threading
import time
from collections.abc import Callable

import numpy as np
import psutil

from engine.examples import example_stocks
from engine.history import History
from engine.reference_points.replicates import resampled
from engine.reference_points.scan import on_curves, stream
from engine.reference_points.schedules import long_run
from engine.reference_points.settings import ReferencePointSettings
from workspace.analyses import reference_points

SCAN_SECONDS, SCAN_MEGABYTES = 10, 1024


def measured(work: Callable[[], object]) -> tuple[float, float]:
    """CPU seconds, and the most megabytes that the process held meanwhile."""
    process, sizes = psutil.Process(), []
    worker, began = threading.Thread(target=work), time.process_time()
    worker.start()
    while worker.is_alive():
        sizes.append(process.memory_info().rss / 2**20)
        worker.join(0.02)
    return time.process_time() - began, max(sizes)


def main() -> None:
    """1,000 replicates of 200 years at 101 values of F, on a simulated stock of 10 ages."""
    stock, settings = example_stocks()[0], ReferencePointSettings()
    pairs, shape = History.of(stock).pairs, (settings.years, settings.f_values, 10)

    def scan() -> None:
        curves = resampled(pairs, settings.curves, None, settings.replicates, stream(settings, ""))
        simulator = on_curves(long_run(stock, settings), curves, 5e4, settings)
        simulator.scan(np.linspace(0, 1, settings.f_values), 4e4, 6e4)

    def yardstick() -> None:
        """One exponential for each age, F, year and replicate."""
        rates = -np.random.default_rng(0).random(shape)
        for _ in range(settings.replicates):
            np.exp(rates)

    # Compiling, or loading what was compiled, happens once a process and is left out.
    reference_points.run(stock, settings.replace(replicates=50, assumptions="whole_series"))
    works = {
        "one scan": scan,
        "one assumption": lambda: reference_points.run(
            stock, settings.replace(assumptions="whole_series")
        ),
        "five assumptions": lambda: reference_points.run(stock, settings),
    }
    unit, _ = measured(yardstick)
    print("work,cpu_seconds,megabytes,times_yardstick")
    for name, work in works.items():
        seconds, megabytes = measured(work)
        print(f"{name},{seconds:.2f},{megabytes:.0f},{seconds / unit:.1f}")
    print(f"The limits for one scan are {SCAN_SECONDS} s and {SCAN_MEGABYTES} MB.")


if __name__ == "__main__":
    main()
