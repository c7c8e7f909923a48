"""The skill of a backtest's forecasts, as amounts and as calls of low, medium or high."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import bdtrc

from engine.errors import InputError
from engine.forecast import OK
from engine.records import Floats, Integers
from engine.value.contingency import Contingency
from engine.value.settings import ValueSettings
from engine.value.terciles import PROBABILITIES, TERCILES, VALUE_COLUMNS, most_likely, tercile_of
from engine.years import spell_years

KEYS = ["stock", "method", "horizon"]
SKILL_COLUMNS = (
    *("n", "hits", "p_value", "msess", "rpss", "hit_rate", "reference_hit_rate", "rmse"),
    *("reference_rmse", "rps", "failed", "first_year", "last_year"),
)
RATIOS = np.arange(1, 100) / 100


def with_calls(forecasts: pd.DataFrame, settings: ValueSettings) -> pd.DataFrame:
    """The forecasts of the years scored, with the tercile `called` and the `outcome`.

    Both are blank where the fit failed. Of several assessments with the same origin only the last
    is kept: they forecast one outcome, which must not count twice in a test.
    """
    if not set(VALUE_COLUMNS) <= set(forecasts.columns):
        raise InputError("This backtest kept no tercile probabilities. Run it again.")
    years = forecasts["year"]
    rows = forecasts[years.between(settings.since or years.min(), settings.until or years.max())]
    if rows.empty:
        raise InputError(f"No forecast is of a year scored: they are of {spell_years(years)}.")
    rows = rows.drop_duplicates([*KEYS, "year"], keep="last").reset_index(drop=True)
    names, made = np.array(TERCILES), rows["status"] == OK
    return rows.assign(
        called=np.where(made, names[most_likely(rows[list(PROBABILITIES)].to_numpy())], ""),
        outcome=np.where(made, names[_tercile(rows, "observed")], ""),
    )


def hit_p_value(hits: int, n: int) -> float:
    """P(X >= hits) for a guess that is right one time in three."""
    return float(bdtrc(hits - 1, n, 1 / 3))


def rps(outcomes: Integers, probabilities: Floats) -> Floats:
    """The ranked probability score, from 0 (certain and right) to 1 (certain and opposite)."""
    happened = outcomes[:, None] <= np.arange(2)
    return np.asarray(((probabilities.cumsum(axis=1)[:, :2] - happened) ** 2).mean(axis=1))


def skill_table(calls: pd.DataFrame, settings: ValueSettings) -> pd.DataFrame:
    """A row per stock, method and horizon. RPSS is against a third for each tercile."""
    rows = [
        {**keys, **_skill(made, settings), "failed": failed} for keys, made, failed in _each(calls)
    ]
    table = pd.DataFrame(rows, columns=[*KEYS, *SKILL_COLUMNS])
    return table.astype({"first_year": "Int64", "last_year": "Int64"})


def contingency(calls: pd.DataFrame, tercile: str) -> Contingency:
    """The table of one tercile, for the forecasts of one stock, method and horizon."""
    made = calls[calls["status"] == OK]
    return Contingency.of(*((made[name] == tercile).to_numpy() for name in ("outcome", "called")))


def tercile_table(calls: pd.DataFrame) -> pd.DataFrame:
    """A row per stock, method, horizon and tercile: the 2×2 table and its Peirce score."""
    rows = []
    for keys, made, _ in _each(calls):
        for tercile in TERCILES:
            table = contingency(made, tercile)
            score = zip(("peirce", "peirce_low", "peirce_high"), table.peirce(), strict=True)
            rows.append({**keys, "tercile": tercile, **asdict(table), **dict(score)})
    return pd.DataFrame(rows)


def confusion_table(calls: pd.DataFrame) -> pd.DataFrame:
    """How often each call (a row) met each outcome (a column)."""
    rows = [
        {**keys, "called": called}
        | {t: int(((made["called"] == called) & (made["outcome"] == t)).sum()) for t in TERCILES}
        for keys, made, _ in _each(calls)
        for called in TERCILES
    ]
    return pd.DataFrame(rows)


def value_curves(calls: pd.DataFrame, seed: int = 1) -> pd.DataFrame:
    """For each tercile and ratio of cost to loss: the `value` had, and its long-run posterior.

    The posterior is NaN for a tercile that never came or was never called, or always.
    """
    tables = []
    for keys, made, _ in _each(calls):
        for tercile in TERCILES:
            table = contingency(made, tercile)
            draws = table.posterior_value(RATIOS, seed)
            summary = [*np.quantile(draws, [0.025, 0.5, 0.975], axis=0), (draws > 0).mean(axis=0)]
            names = ("q025", "q50", "q975", "p_positive")
            posterior = dict(zip(names, np.where(table.informative, summary, np.nan), strict=True))
            curve = {"tercile": tercile, "cost_loss": RATIOS, "value": table.value(RATIOS)}
            tables.append(pd.DataFrame({**keys, **curve, **posterior}))
    return pd.concat(tables, ignore_index=True)


def _each(calls: pd.DataFrame) -> Iterator[tuple[dict[str, Any], pd.DataFrame, int]]:
    """Each stock, method and horizon, with the forecasts made and the number that failed."""
    for keys, rows in calls.groupby(KEYS, sort=False):
        made = rows[rows["status"] == OK]
        yield dict(zip(KEYS, keys, strict=True)), made, len(rows) - len(made)


def _tercile(rows: pd.DataFrame, column: str) -> Integers:
    return tercile_of(*(np.log(rows[n].to_numpy()) for n in (column, "low_below", "high_above")))


def _skill(made: pd.DataFrame, settings: ValueSettings) -> dict[str, float]:
    n, outcomes = len(made), _tercile(made, "observed")
    if n == 0:
        return {"n": 0, "hits": 0}
    observed, reference = made["observed"].to_numpy(), made[settings.reference].to_numpy()
    if settings.scale == "log":
        errors = (made["mean_log"].to_numpy() - np.log(observed), np.log(reference / observed))
    else:
        errors = (made["mean"].to_numpy() - observed, reference - observed)
    mse, reference_mse = (float(np.mean(error**2)) for error in errors)
    hits = int((made["called"] == made["outcome"]).sum())
    score = float(rps(outcomes, made[list(PROBABILITIES)].to_numpy()).mean())
    return {
        "n": n,
        "hits": hits,
        "p_value": hit_p_value(hits, n),
        "msess": 1 - mse / reference_mse if reference_mse > 1e-20 else np.nan,
        "rpss": 1 - score / rps(outcomes, np.full((n, 3), 1 / 3)).mean(),
        "hit_rate": hits / n,
        "reference_hit_rate": float((_tercile(made, settings.reference) == outcomes).mean()),
        "rmse": np.sqrt(mse),
        "reference_rmse": np.sqrt(reference_mse),
        "rps": score,
        "first_year": made["year"].min(),
        "last_year": made["year"].max(),
    }
