"""Summaries of a backtest's table of forecasts."""

import numpy as np
import pandas as pd

from engine.forecast import INTERVALS, OK

# Sellinger (2023, 2.4.1): the coverage of the 95% interval that is neither too low nor too high.
IDEAL_COVERAGE = (0.80, 0.957)
PERIODS = ("early", "middle", "late")
SCORES = ["crps_log", "coverage50", "coverage80", "coverage95", "mase", "mase_median", "bias_log"]


def with_outcomes(forecasts: pd.DataFrame) -> pd.DataFrame:
    """Add whether each interval held the observation, and log(median / observed)."""
    observed, ok = forecasts["observed"], forecasts["status"] == OK
    # The slack keeps a resampled value that equals the observation inside, in any unit.
    covered = {
        f"coverage{level}": observed.between(
            forecasts[low] * (1 - 1e-9), forecasts[high] * (1 + 1e-9)
        )
        .astype(float)
        .where(ok)
        for level, (low, high) in INTERVALS.items()
    }
    return forecasts.assign(**covered, bias_log=np.log(forecasts["q50"] / observed), n=ok)


def summarise(forecasts: pd.DataFrame) -> pd.DataFrame:
    """A row per stock, method and horizon: the `n` forecasts made, those `failed`, mean scores."""
    groups = with_outcomes(forecasts).groupby(["stock", "method", "horizon"], sort=False)
    counts = pd.DataFrame({"n": groups["n"].sum(), "failed": groups.size() - groups["n"].sum()})
    return counts.join(groups[SCORES].mean()).reset_index()


def with_periods(forecasts: pd.DataFrame) -> pd.DataFrame:
    """Add `period`: a stock's first ten forecasts are early, the next ten middle, the rest late."""
    order = forecasts.groupby(["stock", "method", "horizon"])["origin"].rank() - 1
    return forecasts.assign(period=np.array(PERIODS)[(order // 10).clip(upper=2).astype(int)])
