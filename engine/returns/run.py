"""Next year's run: the fish of every brood that return in one year."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.errors import FitError
from engine.forecast import SUMMARY_COLUMNS, Simulation, random_stream, summarise_draws
from engine.numbers import amount, counted, percent
from engine.records import Floats
from engine.returns.record import NEGLIGIBLE, Returns
from engine.returns.regression import MIN_BROODS, Prediction, predict, with_memory
from engine.years import on_years

ALL_AGES = "all"
# A past run is forecast once this many are on record, and compared with the mean of the last ten.
MIN_RUNS, USUAL_RUNS = 15, 10


@dataclass(frozen=True, eq=False)
class RunForecast:
    """Draws of the fish that return in `year`, a row an age."""

    year: int
    draws: Floats
    predictions: list[Prediction]


def forecast_run(returns: Returns, settings: Simulation) -> RunForecast:
    """Each age from its siblings of the last year, and the youngest from its own mean.

    Each line's last miss is carried forward, and the errors of the ages move together as they did
    in past years of return.
    """
    year, numbers = returns.last_year + 1, returns.numbers
    predictions = [predict(numbers[:, 0])]
    for column in range(1, len(returns.ages)):
        younger = numbers[:, column - 1]
        seen = on_years(returns.broods, younger, year - returns.ages[[column]])[0]
        predictions.append(predict(numbers[:, column], younger, seen))
    ahead = (year - returns.ages - returns.broods[-1]).tolist()
    predictions = list(map(with_memory, predictions, ahead))
    years = np.arange(returns.broods[0], year)
    by_year = {
        age: on_years(returns.broods + age, each.residuals, years)
        for age, each in zip(returns.ages, predictions, strict=True)
    }
    correlation = pd.DataFrame(by_year).corr(min_periods=MIN_BROODS).fillna(0).to_numpy(copy=True)
    np.fill_diagonal(correlation, 1)
    # Correlations from different years need not make a valid matrix.
    values, vectors = np.linalg.eigh(correlation)
    root = (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T
    rng = random_stream(settings.seed, "run", year)
    z = root @ rng.standard_normal((len(root), settings.draws))
    z /= np.linalg.norm(root, axis=1, keepdims=True)
    draws = np.array([each.fish(row) for each, row in zip(predictions, z, strict=True)])
    return RunForecast(year, draws, predictions)


def run_table(stock: str, returns: Returns, settings: Simulation) -> pd.DataFrame:
    """A row for the whole run, and one for each age with its brood and its regression's R²."""
    run = forecast_run(returns, settings)
    summary = summarise_draws(np.vstack([run.draws.sum(axis=0), run.draws]))
    return pd.DataFrame(
        {
            "stock": stock,
            "year": run.year,
            "age": [ALL_AGES, *map(str, returns.ages)],
            "brood_year": pd.array([None, *(run.year - returns.ages)], dtype="Int64"),
            **dict(zip(SUMMARY_COLUMNS, summary.T, strict=True)),
            "r_squared": [np.nan, *(each.explained for each in run.predictions)],
        }
    )


def past_runs(returns: Returns) -> "pd.Series[float]":
    """The run of each year in which all but a negligible part was counted."""
    years = np.arange(returns.broods[0], returns.last_year + 1)
    ages = zip(returns.ages, returns.numbers.T, strict=True)
    laid = np.column_stack([on_years(returns.broods + age, fish, years) for age, fish in ages])
    runs = pd.Series(np.nansum(laid, axis=1), years)
    return runs[(np.isnan(laid) @ returns.shares < NEGLIGIBLE) & (runs > 0)]


def record_table(stock: str, returns: Returns, settings: Simulation) -> pd.DataFrame:
    """Each past run, its forecast from the returns until the year before, and the usual guess."""
    runs, rows = past_runs(returns), []
    for position in range(MIN_RUNS, len(runs)):
        year, observed = int(runs.index[position]), float(runs.iloc[position])
        try:
            run = forecast_run(returns.known_in(year - 1), settings)
        except FitError:
            continue
        if run.year == year:
            usual = np.exp(np.log(runs.to_numpy()[position - USUAL_RUNS : position]).mean())
            summary = summarise_draws(run.draws.sum(axis=0, keepdims=True))[0]
            rows.append((stock, year, observed, *summary, usual))
    return pd.DataFrame(rows, columns=["stock", "year", "observed", *SUMMARY_COLUMNS, "geomean10"])


def run_findings(run: pd.DataFrame, record: pd.DataFrame, unit: str) -> tuple[str, str]:
    """The forecast in a sentence, and how such forecasts have fared."""
    whole = run.iloc[0]
    size = f"{amount(whole['q50'])} {unit}".strip()
    headline = (
        f"The run of {whole['year']} has a median of {size}, with an 80% interval of "
        f"{amount(whole['q10'])} to {amount(whole['q90'])}."
    )
    if record.empty:
        return headline, f"It cannot be backtested on {MIN_RUNS} runs or fewer."
    own, usual = (
        (record[key] / record["observed"] - 1).abs().median() for key in ("q50", "geomean10")
    )
    held = record["observed"].between(record["q10"], record["q90"]).mean()
    return headline, (
        f"Over {counted(len(record), 'past run')} its median error was {percent(own)}, against "
        f"{percent(usual)} for the geometric mean of the ten runs before, and its 80% interval "
        f"held {percent(held)}."
    )
