"""A large pretrained forecaster, untuned, on the trials and scores of a backtest."""

import json
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.interpolate import make_interp_spline
from scipy.special import ndtri

from engine.backtest.scores import crps
from engine.backtest.settings import BacktestSettings
from engine.backtest.trials import Trial, trials
from engine.errors import InputError
from engine.forecast import OK, SUMMARY_COLUMNS, summarise_draws
from engine.records import Floats
from engine.stock import Stock

CHRONOS = "Chronos-2"
# The levels that the model was trained to give.
LEVELS = [0.01, *(round(0.05 * step, 2) for step in range(1, 20)), 0.99]


def chronos_forecasts(
    stocks: Sequence[Stock], settings: BacktestSettings, python: Path
) -> pd.DataFrame:
    """Rows as a backtest has them. `python` is that of the environment with the model."""
    cases = []
    for stock in stocks:
        with suppress(InputError):
            cases += [(stock.name, trial) for trial in trials(stock, settings)]
    years = max(int(trial.horizons.max()) for _, trial in cases)
    asked = {
        "series": [trial.history.log_recruitment.tolist() for _, trial in cases],
        "years": years,
        "levels": LEVELS,
    }
    command = [python, Path(__file__).with_name("chronos_quantiles.py")]
    answer = subprocess.run(
        command, input=json.dumps(asked), stdout=subprocess.PIPE, text=True, check=True
    )
    quantiles = np.array(json.loads(answer.stdout))
    return pd.concat(
        scored(trial, own, settings.draws).assign(stock=name, method=CHRONOS)
        for (name, trial), own in zip(cases, quantiles, strict=True)
    )


def scored(trial: Trial, quantiles: Floats, draws: int) -> pd.DataFrame:
    """`quantiles` have a row a year. Between and beyond them, the forecast is taken as normal."""
    rows = np.sort(quantiles[trial.horizons - 1]) + np.log(trial.scale)
    paths = make_interp_spline(ndtri(LEVELS), rows, k=1, axis=1)(
        ndtri((np.arange(draws) + 0.5) / draws)
    )
    vintage = {} if trial.assessment_year is None else {"assessment_year": trial.assessment_year}
    return pd.DataFrame(summarise_draws(np.exp(paths)), columns=SUMMARY_COLUMNS).assign(
        **vintage,
        origin=trial.origin,
        horizon=trial.horizons,
        observed=trial.observed,
        crps_log=crps(np.log(trial.observed), paths),
        status=OK,
    )
