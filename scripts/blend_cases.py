"""The forecasts on which the blend's prior is fitted, and their centres and sds under a prior."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd

from engine.backtest.settings import BacktestSettings
from engine.backtest.trials import trials
from engine.errors import InputError
from engine.forecasters.blend.candidates import candidates_of
from engine.forecasters.blend.posterior import posterior_of
from engine.forecasters.blend.prior import Prior
from engine.history import History
from engine.records import Floats, Integers
from engine.stock import Stock

HORIZONS = (1, 3, 5, 10)
# A backtest holds SSB at its last value, so it says little of the response to SSB. These horizons
# are also asked with the true SSB, which so soon owes little to recruits after the origin.
HORIZONS_WITH_TRUE_SSB = (1, 3)
VINTAGE_HORIZONS = (1, 2, 3, 5)
FIRST_WINDOW = 12
# A stock weighs n / (n + this) for its n forecasts, so that a short one adds little noise.
HALF_WEIGHT_FORECASTS = 8


@dataclass(frozen=True, eq=False)
class Case:
    """Forecasts from the last years of a history: a row a question, and a column an origin."""

    stock: Stock
    history: History
    horizons: Integers
    ssb: Floats
    # Log recruitment, or NaN where there is nothing to score.
    observed: Floats


def rolling_cases(stocks: Sequence[Stock]) -> list[Case]:
    """Every origin of each stock, filtered in one pass. SSB must be complete and by year class."""
    cases = []
    horizons = np.array(HORIZONS + HORIZONS_WITH_TRUE_SSB)
    held = (np.arange(len(horizons)) < len(HORIZONS))[:, None]
    for stock in stocks:
        history = History.of(stock)
        if history.lag or np.isnan(history.parent_ssb).any():
            raise InputError(f"{stock.name}: needs a parent SSB in every year, by year class.")
        origins = np.arange(FIRST_WINDOW - 1, len(history.years))
        targets = origins + horizons[:, None]
        beyond = (0, horizons.max())
        recruitment = np.pad(history.log_recruitment, beyond, constant_values=np.nan)
        ssb = np.pad(history.parent_ssb, beyond, mode="edge")[np.where(held, origins, targets)]
        observed = np.where(np.isnan(recruitment[origins]), np.nan, recruitment[targets])
        cases.append(Case(stock, history, horizons, ssb, observed))
    return cases


def vintage_cases(stocks: Sequence[Stock]) -> list[Case]:
    """Every earlier assessment that can be scored, with outcomes in its own unit."""
    cases = []
    for stock in stocks:
        with suppress(InputError):
            for trial in trials(stock, BacktestSettings(horizons=VINTAGE_HORIZONS, vintages=True)):
                ssb = trial.history.future_ssb(max(VINTAGE_HORIZONS))[trial.horizons - 1]
                observed = np.log(trial.observed / trial.scale)
                case = Case(stock, trial.history, trial.horizons, ssb[:, None], observed[:, None])
                cases.append(case)
    return cases


def outcomes(cases: Sequence[Case]) -> pd.DataFrame:
    """A row a scored forecast. Weights add up to one, and are the same at every horizon."""
    tables = []
    for case in cases:
        scored = ~np.isnan(case.observed)
        columns = {"horizon": case.horizons[scored.nonzero()[0]], "observed": case.observed[scored]}
        tables.append(
            pd.DataFrame(columns).assign(stock=case.stock.name, species=case.stock.species)
        )
    table = pd.concat(tables, ignore_index=True)
    forecasts = table.groupby(["stock", "horizon"])["observed"].transform("size")
    weight = 1 / (forecasts + HALF_WEIGHT_FORECASTS)
    weight /= weight.groupby(table["horizon"]).transform("sum")
    return table.assign(weight=weight / weight.sum())


def forecasts(cases: Sequence[Case], prior: Prior) -> Floats:
    """Two rows, the centre and the log sd, with a column for each row of `outcomes`."""
    ahead = list(islice(candidates_of(prior).ahead(), max(HORIZONS)))
    found = []
    for case in cases:
        posterior = posterior_of(case.history, prior, origins=case.ssb.shape[1])
        for horizon, ssb, observed in zip(case.horizons, case.ssb, case.observed, strict=True):
            loading, added = ahead[horizon - 1]
            mean, sd = posterior.moments(loading, added, ssb)
            found.append(np.array([mean, np.log(sd)])[:, ~np.isnan(observed)])
    return np.concatenate(found, axis=1)
