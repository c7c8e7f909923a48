"""The public function that runs a simulation experiment."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from engine.errors import InputError
from engine.stock import Stock
from workspace.readers import ReadOptions
from yearclass.api.inputs import Data, load, note_pairing, require_jobs


def experiment(
    name: str,
    data: Data | None = None,
    *,
    preset: str = "quick",
    jobs: int | None = None,
    cache: bool = True,
    progress: Callable[[int, int], None] = lambda _done, _total: None,
    **options: Any,
) -> dict[str, pd.DataFrame]:
    """Run a simulation experiment, and return its tables by name. One of them is `summary`.

    The design is the `preset`, set from the stock in `data` if there is one, and then changed by
    any `options` that name its settings. The others are options of the reader.
    """
    from workspace.experiments.registry import experiment_named

    require_jobs(jobs)
    chosen = experiment_named(name)
    reading = {key: options.pop(key) for key in ReadOptions.model_fields if key in options}
    if reading and data is None:
        raise InputError(f"The option {next(iter(reading))!r} needs a file to read.")
    design = chosen.design(preset, options, None if data is None else _only_stock(data, reading))
    return dict(chosen.run(design, jobs, cache, lambda now: progress(now.done, now.total)))


def _only_stock(data: Data, options: dict[str, Any]) -> Stock:
    stocks = load(data, options)
    if len(stocks) != 1:
        raise InputError(
            f"An experiment is set from one stock, not {len(stocks):,}. Pick one with --stock."
        )
    note_pairing(stocks)
    return stocks[0]
