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
from engine.value.terciles import VALUE_COLUMNS, value_columns

RESULT_COLUMNS = (*SUMMARY_COLUMNS, "crps_log", "pit", "mase", "mase_median", *VALUE_COLUMNS)


def backtest_unit(stock: Stock, method: Method, settings: BacktestSettings) -> pd.DataFrame:
    """A row per origin and horizon. A failed fit gives its rows with the reason as `status`.

    On vintages, which may share an origin, rows also have an `assessment_year`, and years and
    recruitment are as the latest assessment counts them. `vintage_table` lists those left out.
    """
    cut = trials(stock, settings)
    results, statuses = zip(*(_score(trial, method, settings) for trial in cut), strict=True)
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
            "status": np.repeat(statuses, rows),
        }
    )


def _score(trial: Trial, method: Method, settings: BacktestSettings) -> tuple[Floats, str]:
    try:
        _, paths = simulate(method, trial.history, int(trial.horizons[-1]), settings)
    except FitError as error:
        return np.full((len(trial.horizons), len(RESULT_COLUMNS)), np.nan), str(error)
    log_draws = paths[trial.horizons - 1] + np.log(trial.scale)
    log_observed = np.log(trial.observed)
    draws = np.exp(log_draws)
    summary = summarise_draws(draws)
    median = summary[:, [SUMMARY_COLUMNS.index("q50")]]
    scale = scores.naive_error(np.exp(trial.history.log_recruitment)) * trial.scale
    columns = [
        summary,
        scores.crps(log_observed, log_draws),
        scores.pit(log_observed, log_draws),
        scores.mase(trial.observed, draws, scale),
        scores.mase(trial.observed, median, scale),
        value_columns(trial.history.observed + np.log(trial.scale), log_draws),
    ]
    return np.column_stack(columns), OK
