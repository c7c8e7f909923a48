"""Simulate recruitment paths from a method, and summarise them by year."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.random import Generator
from pydantic import Field

from engine.checks import require_analysable
from engine.errors import FitError
from engine.forecasters.contract import Method, Model
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.records import Floats, Integers, Record
from engine.stock import Stock

OK = "ok"
MAX_HORIZON = 30
QUANTILES = {
    "q025": 0.025,
    "q10": 0.1,
    "q25": 0.25,
    "q50": 0.5,
    "q75": 0.75,
    "q90": 0.9,
    "q975": 0.975,
}
INTERVALS = {50: ("q25", "q75"), 80: ("q10", "q90"), 95: ("q025", "q975")}
SUMMARY_COLUMNS = ("mean", *QUANTILES)


class Simulation(Record):
    """The settings that every simulation has."""

    draws: int = Field(
        default=1000,
        title="Draws",
        description="Paths simulated for each forecast.",
        ge=10,
        le=100_000,
    )
    seed: int = Field(
        default=1, title="Seed", description="The same seed gives the same result.", ge=0, lt=2**53
    )
    method_settings: MethodSettings = MethodSettings()

    def for_method(self, method: Method) -> Self:
        """With only the method's own settings, so that changing another's leaves it cached."""
        return self.replace(method_settings=method.own_settings(self.method_settings))


class ForecastSettings(Simulation):
    """The settings of a forecast from the last estimated year."""

    years: int = Field(
        default=10,
        title="Years",
        description="Years after the last estimate.",
        ge=1,
        le=MAX_HORIZON,
    )


@dataclass(frozen=True, eq=False)
class Forecast:
    """One method's draws of recruitment, a row a year. They are NaN when `status` is not ok."""

    stock: str
    method: Method
    years: Integers
    draws: Floats
    status: str = OK
    summary: str = ""
    caution: str = ""


def random_stream(seed: int, method: str, origin: int) -> Generator:
    """The generator of one forecast, which nothing else in a run can influence."""
    return np.random.default_rng([seed, zlib.crc32(method.encode()), origin % 2**32])


def simulate(
    method: Method, history: History, years: int, settings: Simulation, live: bool = False
) -> tuple[Model, Floats]:
    """Fit once and draw log recruitment as it will be estimated, a row a year.

    A `live` forecast begins with the years that the model replaces. Every failure is a `FitError`.
    """
    try:
        model = method.fitted(history, settings.method_settings)
        start = model.start_estimates or model.start
        step = start(settings.draws, random_stream(settings.seed, method.key, history.origin))
        parents = history.future_ssb(years)
        if live and model.replaced:
            parents = np.concatenate([history.parent_ssb[-model.replaced :], parents])
        paths = np.array([step(np.full(settings.draws, ssb)) for ssb in parents])
    except (ArithmeticError, ValueError) as error:
        raise FitError(f"numerical failure: {error}") from error
    if not (np.abs(paths) < np.log(np.finfo(float).max) / 2).all():
        raise FitError("the simulated recruitment is not finite")
    return model, paths


def summarise_draws(draws: Floats) -> Floats:
    """The arithmetic mean and the quantiles of each row, as `SUMMARY_COLUMNS`."""
    # One sort and an interpolation equal np.quantile, at a fifth of its cost.
    ordered = np.sort(draws, axis=1)
    position = np.array(list(QUANTILES.values())) * (draws.shape[1] - 1)
    below = position.astype(np.int64)
    lower, upper = ordered[:, below], ordered[:, below + 1]
    return np.column_stack([draws.mean(axis=1), lower + (position - below) * (upper - lower)])


def forecast(stock: Stock, method: Method, settings: ForecastSettings) -> Forecast:
    """Forecast from the last estimated recruitment, and over any that the method replaces.

    A failed fit is a result, with its reason.
    """
    require_analysable(stock)
    history = History.of(stock, provisional=True)
    years = history.origin + 1 + np.arange(settings.years)
    try:
        model, paths = simulate(method, history, settings.years, settings, live=True)
    except FitError as error:
        nothing = np.full((settings.years, settings.draws), np.nan)
        return Forecast(stock.name, method, years, nothing, status=str(error))
    years = np.arange(years[0] - model.replaced, years[-1] + 1)
    return Forecast(stock.name, method, years, np.exp(paths), OK, model.summary, model.caution)


def forecast_table(forecasts: Sequence[Forecast]) -> pd.DataFrame:
    """A row per stock, method and year, with the mean, the quantiles and the status."""
    tables = [
        pd.DataFrame(
            {
                "stock": each.stock,
                "method": each.method.key,
                "year": each.years,
                **dict(zip(SUMMARY_COLUMNS, summarise_draws(each.draws).T, strict=True)),
                "status": each.status,
            }
        )
        for each in forecasts
    ]
    return pd.concat(tables, ignore_index=True)


def draws_table(forecasts: Sequence[Forecast]) -> pd.DataFrame:
    """A row per stock, method, year and draw. Equal `draw` numbers form one path."""
    tables = [
        pd.DataFrame(
            {
                "stock": each.stock,
                "method": each.method.key,
                "year": np.repeat(each.years, each.draws.shape[1]),
                "draw": np.tile(np.arange(each.draws.shape[1]) + 1, len(each.years)),
                "recruitment": each.draws.ravel(),
            }
        )
        for each in forecasts
    ]
    return pd.concat(tables, ignore_index=True).dropna(subset="recruitment")


def fit_table(forecasts: Sequence[Forecast]) -> pd.DataFrame:
    """A row per stock and method, with what was fitted in a sentence, and the status."""
    return pd.DataFrame(
        {"stock": each.stock, "method": each.method.key, "fit": each.summary, "status": each.status}
        for each in forecasts
    )
