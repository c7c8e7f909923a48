"""A backtest's scores against the stocks' characteristics (Sellinger 2023, figures 2.9-2.18)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import stats

from engine.backtest.leaderboard import default_reference
from engine.backtest.summary import IDEAL_COVERAGE, with_outcomes, with_periods
from engine.comparison.tallies import NOT_STATED
from engine.forecast import OK
from engine.records import Floats

# With fewer forecasts no share of them lies inside the ideal band.
MIN_FORECASTS = 5
MIN_STOCKS = 5
EVERYWHERE = "All stocks"
CHARACTERISTICS = (
    "years",
    "depletion",
    "sd_log",
    "autocorrelation",
    "proportional_variability",
    "distance",
    "a50",
)
_KEYS = ["stock", "method", "horizon"]


def target_columns(forecasts: pd.DataFrame) -> list[str]:
    """The columns that say which forecasts of different methods are of the same thing."""
    return [name for name in ("stock", "origin", "assessment_year", "horizon") if name in forecasts]


def stock_scores(forecasts: pd.DataFrame) -> pd.DataFrame:
    """A row per stock, method and horizon that has at least `MIN_FORECASTS`.

    `skill` is 1 - CRPS / the CRPS of `reference`, on the targets that both forecast. `mase` is a
    median, and `mase_below_1` the share of forecasts that beat the naive one.
    """
    reference = default_reference(forecasts["method"].unique().tolist())
    made, targets = with_outcomes(forecasts[forecasts["status"] == OK]), target_columns(forecasts)
    theirs = made.loc[made["method"] == reference, [*targets, "crps_log"]]
    made = made.merge(theirs.rename(columns={"crps_log": "theirs"}), how="left", on=targets)
    made["ours"] = made["crps_log"].where(made["theirs"].notna())
    made["beaten"] = (made["mase"] < 1).astype(float).where(made["mase"].notna())
    table = made.groupby(_KEYS, sort=False).agg(
        n=("origin", "size"),
        coverage95=("coverage95", "mean"),
        mase=("mase", "median"),
        mase_below_1=("beaten", "mean"),
        ours=("ours", "mean"),
        theirs=("theirs", "mean"),
    )
    table = table.assign(skill=1 - table.pop("ours") / table.pop("theirs"), reference=reference)
    return table[table["n"] >= MIN_FORECASTS].reset_index()


def coverage_by_area(scores: pd.DataFrame, stocks: pd.DataFrame, by: str) -> pd.DataFrame:
    """Figures 2.9 and 2.11: a row per area, horizon and method, with `EVERYWHERE` first.

    `ideal`, `too_narrow` and `too_wide` are shares of the stocks; `mase_below_1` is their median.
    `ideal_if_calibrated` is the share to expect of true 95% intervals and independent outcomes.
    """
    (low, high), n = IDEAL_COVERAGE, scores["n"]
    areas = stocks.set_index("stock")[by].replace("", NOT_STATED)
    rows = scores.assign(
        area=scores["stock"].map(areas),
        ideal=scores["coverage95"].between(low, high),
        ideal_if_calibrated=stats.binom.cdf(np.floor(high * n), n, 0.95)
        - stats.binom.cdf(np.ceil(low * n - 1e-9) - 1, n, 0.95),
        too_narrow=scores["coverage95"] < low,
        too_wide=scores["coverage95"] > high,
    )
    size = rows.groupby("area")["stock"].transform("nunique")
    rows = pd.concat([rows.assign(area=EVERYWHERE), rows.iloc[np.argsort(-size, kind="stable")]])
    table = rows.groupby(["area", "horizon", "method"], sort=False).agg(
        stocks=("stock", "size"),
        **{
            name: (name, "mean")
            for name in ("ideal", "ideal_if_calibrated", "too_narrow", "too_wide")
        },
        mase_below_1=("mase_below_1", "median"),
    )
    return table.reset_index()


def mase_by_period(forecasts: pd.DataFrame) -> pd.DataFrame:
    """Figure 2.10: each stock's median MASE in its early, middle and late forecasts."""
    groups = with_periods(forecasts).groupby([*_KEYS, "period"], sort=False)
    return groups["mase"].median().dropna().reset_index()


def correlations(scores: pd.DataFrame, stocks: pd.DataFrame, names: Sequence[str]) -> pd.DataFrame:
    """Spearman's correlation across stocks of each score in `names` with each characteristic."""
    joined, rows = scores.merge(stocks[["stock", *CHARACTERISTICS]], on="stock"), []
    for (horizon, method), own in joined.groupby(["horizon", "method"], sort=False):
        for score in names:
            for name in CHARACTERISTICS:
                pairs = own[[score, name]].to_numpy(float)
                pairs = pairs[np.isfinite(pairs).all(axis=1)]
                if len(pairs) >= MIN_STOCKS and np.ptp(pairs, axis=0).all():
                    rows.append((horizon, method, score, name, len(pairs), *stats.spearmanr(pairs)))
    columns = ["horizon", "method", "score", "characteristic", "stocks", "spearman", "p_value"]
    return pd.DataFrame(rows, columns=columns)


def trend(x: Floats, y: Floats) -> tuple[Floats, Floats, Floats] | None:
    """A grid of x, the least-squares line on it, and the half-width of its 95% band."""
    from statsmodels.regression.linear_model import OLS

    if len(x) < MIN_STOCKS or np.ptp(x) == 0:
        return None
    grid = np.linspace(x.min(), x.max(), 15)
    line = OLS(y, np.vander(x, 2)).fit().get_prediction(np.vander(grid, 2))
    return grid, line.predicted_mean, line.conf_int()[:, 1] - line.predicted_mean
