"""The unit of a backtest: one method on one stock, scored at every origin and horizon."""

import numpy as np
import pandas as pd

from engine.backtest import scores
from engine.backtest.settings import BacktestSettings
from engine.backtest.trials import Trial, trials
from engine.errors import FitError
from engine.forecast import OK, SUMMARY_COLUMNS, simulate, summarise_draws
from engine.forecasters.contract import Method
from engine.records import Floats
from engine.stock import Stock
from engine.value.terciles import VALUE_COLUMNS, usual_levels, value_columns

RESULT_COLUMNS = (*SUMMARY_COLUMNS, "crps_log", "pit", "mase", "mase_median", *VALUE_COLUMNS)
# Scoring several origins together saves calls, for as long as their draws stay in the CPU's cache.
_DRAWS_AT_ONCE = 40_000


def backtest_unit(stock: Stock, method: Method, settings: BacktestSettings) -> pd.DataFrame:
    """A row per origin and horizon. A failed fit gives its rows with the reason as `status`.

    On vintages, which may share an origin, rows also have an `assessment_year`, and years and
    recruitment are as the latest assessment counts them. `vintage_table` lists those left out.
    """
    cut = trials(stock, settings)
    size = max(1, _DRAWS_AT_ONCE // (settings.draws * len(settings.horizons)))
    batches = [
        _score(cut[first : first + size], method, settings) for first in range(0, len(cut), size)
    ]
    results, statuses = zip(*batches, strict=True)
    rows = [len(trial.horizons) for trial in cut]
    origins = np.repeat([trial.origin for trial in cut], rows)
    horizons = np.concatenate([trial.horizons for trial in cut])
    published = np.repeat([trial.assessment_year or 0 for trial in cut], rows)
    return pd.DataFrame(
        {
            "stock": stock.name,
            "method": method.key,
            **({"assessment_year": published} if settings.vintages else {}),
            "origin": origins,
            "year": origins + horizons,
            "horizon": horizons,
            "observed": np.concatenate([trial.observed for trial in cut]),
            **dict(zip(RESULT_COLUMNS, np.concatenate(results).T, strict=True)),
            "status": np.repeat(np.concatenate(statuses), rows),
        }
    )


def _score(
    cut: list[Trial], method: Method, settings: BacktestSettings
) -> tuple[Floats, list[str]]:
    """`RESULT_COLUMNS` for each trial's horizons, and each trial's status."""
    paths, statuses = zip(*(_forecast(trial, method, settings) for trial in cut), strict=True)
    rows = [len(trial.horizons) for trial in cut]
    observed, log_draws = np.concatenate([trial.observed for trial in cut]), np.concatenate(paths)
    naive = [scores.naive_error(np.exp(each.history.log_recruitment)) * each.scale for each in cut]
    levels = [usual_levels(each.history.observed + np.log(each.scale)) for each in cut]
    draws, scale = np.exp(log_draws), np.repeat(naive, rows)
    summary = summarise_draws(draws)
    results = np.column_stack(
        [
            summary,
            scores.crps(np.log(observed), log_draws),
            scores.pit(np.log(observed), log_draws),
            scores.mase(observed, draws, scale),
            scores.mase(observed, summary[:, [SUMMARY_COLUMNS.index("q50")]], scale),
            value_columns(np.repeat(levels, rows, axis=0), log_draws),
        ]
    )
    results[np.repeat(statuses, rows) != OK] = np.nan
    return results, list(statuses)


def _forecast(trial: Trial, method: Method, settings: BacktestSettings) -> tuple[Floats, str]:
    """Log draws at the trial's horizons, on the scale of its observations, and the status."""
    try:
        _, paths = simulate(method, trial.history, int(trial.horizons[-1]), settings)
    except FitError as error:
        return np.full((len(trial.horizons), settings.draws), np.nan), str(error)
    return paths[trial.horizons - 1] + np.log(trial.scale), OK
