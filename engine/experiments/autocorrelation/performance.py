"""Error and coverage over the converged replicates (Johnson et al. 2016, 2.3.2)."""

import numpy as np
import pandas as pd
from scipy.special import ndtri

from engine.experiments.autocorrelation.biology import ASSESSED, YEARS
from engine.forecast import OK
from engine.records import Floats

# The paper quotes coverage ten years into the forecast.
QUOTED_YEAR = 90
_CELL = ["study", "first_data_year", "rho", "estimator"]
_SERIES = ["true_ssb", "ssb", "ssb_se"]
_YEAR = np.arange(1, YEARS + 1)
_FORECAST = _YEAR > ASSESSED
_SCORES = ["aare_data", "aare_forecast", "coverage50", "coverage75", "coverage50_year90"]


def tabulate(rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The experiment's tables, from the rows of `assess_replicate`."""
    replicates = _scored(rows)
    cells = _by_cell(replicates)
    study, scenario = cells.pop("study"), ["first_data_year", "steepness_error"]
    tables = {"summary": cells[study == "main"].drop(columns=scenario)}
    if (study == "shorter_series").any():
        external = (study != "less_informative") & (cells["estimator"] == "external")
        tables["shorter_series"] = cells[external].drop(columns="steepness_error")
    if (study == "less_informative").any():
        tables["less_informative"] = cells[study == "less_informative"]
    tables |= {"years": _by_year(rows), "example": _example(rows), "replicates": replicates}
    return {name: table.reset_index(drop=True) for name, table in tables.items()}


def _series(rows: pd.DataFrame) -> list[Floats]:
    return [np.array(rows[name].tolist()).reshape(-1, YEARS) for name in _SERIES]


def _covered(true: Floats, ssb: Floats, se: Floats, level: float) -> Floats:
    """1 where the normal interval on SSB holds the truth, 0 where not, and NaN with no fit."""
    return np.where(np.isnan(ssb), np.nan, np.abs(ssb - true) <= ndtri(0.5 + level / 2) * se)


def _scored(rows: pd.DataFrame) -> pd.DataFrame:
    true, ssb, se = _series(rows)
    error, half = ssb / true - 1, _covered(true, ssb, se, 0.5)
    sampled = (rows[["first_data_year"]].to_numpy() <= _YEAR) & ~_FORECAST
    return rows.drop(columns=_SERIES).assign(
        aare_data=np.abs(error).mean(axis=1, where=sampled),
        aare_forecast=np.abs(error[:, _FORECAST]).mean(axis=1),
        coverage50=half[:, _FORECAST].mean(axis=1),
        coverage75=_covered(true, ssb, se, 0.75)[:, _FORECAST].mean(axis=1),
        coverage50_year90=half[:, QUOTED_YEAR - 1],
        bias_forecast=error[:, _FORECAST].mean(axis=1),
    )


def _by_cell(replicates: pd.DataFrame) -> pd.DataFrame:
    # A fit that failed has NaN throughout, which every statistic here passes over.
    cells = replicates.groupby(_CELL, sort=False, as_index=False)
    means = {name: (name, "mean") for name in ("rho_estimate", *_SCORES, "bias_forecast")}
    return cells.agg(
        converged=("rho_estimate", "count"),
        **means,
        replicates=("status", "size"),
        rho_sd=("rho_estimate", "std"),
        aare_forecast_se=("aare_forecast", "sem"),
        coverage50_se=("coverage50", "sem"),
        steepness_error=("steepness_error", "mean"),
    )


def _by_year(rows: pd.DataFrame) -> pd.DataFrame:
    """The box plot of relative error, and the coverage, of each cell in each year."""
    tables = []
    for cell, fits in rows.groupby(_CELL, sort=False):
        converged = fits[fits["status"] == OK]
        # A cell in which nothing converged keeps its rows, as blanks.
        true, ssb, se = _series(converged if len(converged) else fits)
        error = ssb / true - 1
        low, median, high = np.quantile(error, [0.25, 0.5, 0.75], axis=0)
        reach = 1.5 * (high - low)
        columns = {
            "year": _YEAR,
            "converged": len(converged),
            "error_low": np.where(error < low - reach, np.inf, error).min(axis=0),
            "error_q25": low,
            "error_q50": median,
            "error_q75": high,
            "error_high": np.where(error > high + reach, -np.inf, error).max(axis=0),
            "coverage50": _covered(true, ssb, se, 0.5).mean(axis=0),
            "coverage75": _covered(true, ssb, se, 0.75).mean(axis=0),
        }
        tables.append(pd.DataFrame(dict(zip(_CELL, cell, strict=True)) | columns))
    return pd.concat(tables)


def _example(rows: pd.DataFrame) -> pd.DataFrame:
    """SSB with its 95% interval, for the first of the replicates in which most fits converged."""
    main = rows[rows["study"] == "main"]
    chosen = main[
        main["replicate"] == (main["status"] == OK).groupby(main["replicate"]).sum().idxmax()
    ]
    true, ssb, se = (series.ravel() for series in _series(chosen))
    labels = chosen.loc[chosen.index.repeat(YEARS), ["rho", "estimator", "replicate"]]
    margin = ndtri(0.975) * se
    return labels.assign(
        year=np.tile(_YEAR, len(chosen)),
        true_ssb=true,
        ssb=ssb,
        q025=np.maximum(ssb - margin, 0),
        q975=ssb + margin,
    )
