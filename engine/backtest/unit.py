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

RESULT_COLUMNS = (*SUMMARY_COLUMNS, "crps_log", "pit", "mase", "mase_median")


def backtest_unit(stock: Stock, method: Method, settings: BacktestSettings) -> pd.DataFrame:
    """A row per origin and horizon. A failed fit gives its rows with the reason as `status`."""
    cut = trials(stock, settings)
    results, statuses = zip(*(_score(trial, method, settings) for trial in cut), strict=True)
    rows = [len(trial.horizons) for trial in cut]
    origins = np.repeat([trial.history.origin for trial in cut], rows)
    horizons = np.concatenate([trial.horizons for trial in cut])
    return pd.DataFrame(
        {
            "stock": stock.name,
            "method": method.key,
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
    log_draws, log_observed = paths[trial.horizons - 1], np.log(trial.observed)
    draws = np.exp(log_draws)
    summary = summarise_draws(draws)
    median = summary[:, [SUMMARY_COLUMNS.index("q50")]]
    scale = scores.naive_error(np.exp(trial.history.log_recruitment))
    columns = [
        summary,
        scores.crps(log_observed, log_draws),
        scores.pit(log_observed, log_draws),
        scores.mase(trial.observed, draws, scale),
        scores.mase(trial.observed, median, scale),
    ]
    return np.column_stack(columns), OK
