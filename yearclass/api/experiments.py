"""The public function that runs a simulation experiment."""

from typing import Any, Unpack

import pandas as pd

from engine.errors import InputError
from engine.stock import Stock
from workspace.readers import ReadOptions
from yearclass.api.inputs import Data, Progress, load, no_progress, note_pairing, require_jobs
from yearclass.api.keywords import ExperimentKeywords
from yearclass.api.signatures import spelled_out


@spelled_out
def experiment(
    name: str,
    data: Data | None = None,
    *,
    preset: str = "quick",
    jobs: int | None = None,
    cache: bool = True,
    progress: Progress = no_progress,
    **options: Unpack[ExperimentKeywords],
) -> dict[str, pd.DataFrame]:
    """Run a simulation experiment, and return its tables by name. One of them is `summary`.

    The design is the `preset`, set from the stock in `data` if there is one, and then changed by
    the keywords that name its settings.

    Parameters:
        name: "detection", "regimes" or "autocorrelation".
        data: One stock to set the design from: a path, several paths or a DataFrame.
        preset: "quick" or "full".
        jobs: Workers; by default, as many as help. Results do not depend on it.
        cache: Reuse and keep finished units.
        progress: Called with the units done and the units in all.
    """
    from workspace.experiments.registry import experiment_named

    require_jobs(jobs)
    chosen = experiment_named(name)
    given = {key: value for key, value in options.items() if value is not None}
    reading = {key: given.pop(key) for key in ReadOptions.model_fields if key in given}
    if reading and data is None:
        raise InputError(f"The option {next(iter(reading))!r} needs a file to read.")
    design = chosen.design(preset, given, None if data is None else _only_stock(data, reading))
    return dict(chosen.run(design, jobs, cache, lambda now: progress(now.done, now.total)))


def _only_stock(data: Data, options: dict[str, Any]) -> Stock:
    stocks = load(data, options)
    if len(stocks) != 1:
        raise InputError(
            f"An experiment is set from one stock, not {len(stocks):,}. Pick one with --stock."
        )
    note_pairing(stocks)
    return stocks[0]
