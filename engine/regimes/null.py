"""How often an autocorrelated series with no shift gives as strong a result as the stock does."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.stats import rankdata

from engine.forecast import OK
from engine.history import History
from engine.models.ar1 import fit_ar1
from engine.records import Floats, Integers
from engine.regimes.agreement import agreements
from engine.regimes.contract import Detection
from engine.regimes.registry import DETECTORS, HMM
from engine.regimes.settings import RegimeSettings
from engine.regimes.step import best_steps

AGREEMENT, STEP, ANY = "agreement", "step", "any"
MAX_RHO = 0.98


def stationary_ar1(normals: Floats, rho: float) -> Floats:
    """Series of variance 1 along the last axis, from as many standard normal draws."""
    series = normals.copy()
    for t in range(1, series.shape[-1]):
        series[..., t] = rho * series[..., t - 1] + np.sqrt(1 - rho**2) * normals[..., t]
    return series


def own_rho(years: Integers, x: Floats) -> float:
    """The AR(1) coefficient, less the bias that would make chance look real (Kendall 1954)."""
    rho = fit_ar1(years, x).rho
    return float(np.clip(rho + (1 + 3 * rho) / len(x), -MAX_RHO, MAX_RHO))


def step_test(history: History, settings: RegimeSettings) -> tuple[int, float]:
    """The date of the best single step, and its p-value, which is that of `null_table`."""
    normals = _normals(history, settings)
    _, series = _like(history.years, history.log_recruitment, normals, settings.null_rho)
    deviances, dates = _steps(history, series, settings)
    p_value = float((deviances >= deviances[0]).mean()) if settings.simulations else np.nan
    return int(dates[0]), p_value


def null_table(
    history: History, detections: Mapping[str, Detection], settings: RegimeSettings
) -> pd.DataFrame:
    """A row for each detector that ran, their `agreement`, the `step` test, and `any` of these.

    `false_alarm` is the share of no-shift series in which it finds a shift (for agreement, in
    which two detectors agree). `p_value` is the share with a shift at least as strong as the
    stock's, counting the stock as one of them; it is missing where the stock has no shift. That
    of `any` allows for having looked in several ways: it is the share whose own smallest p-value
    is as small (Westfall and Young 1993). `null_rho` is the autocorrelation of the series.
    """
    ran = {key: found for key, found in detections.items() if found.status == OK}
    normals = _normals(history, settings)
    rho, series = _like(history.years, history.log_recruitment, normals, settings.null_rho)
    nulls = dict.fromkeys(ran, (rho, series))
    if HMM.key in ran:
        # This detector looks for a shift about a Ricker curve, so its null has one too.
        curve = _ricker(history)
        rho_about, about = _like(
            history.years, history.log_recruitment - curve, normals, settings.null_rho
        )
        nulls[HMM.key] = (rho_about, curve + about)

    simulated = [
        {
            key: DETECTORS[key].detect(replace(history, log_recruitment=rows[row]), settings)
            for key, (_, rows) in nulls.items()
        }
        for row in range(settings.simulations)
    ]
    keys = [*ran, AGREEMENT]
    # A row a series, with the stock's first.
    strengths = np.array(
        [[_strength(key, each, settings.tolerance) for key in keys] for each in (ran, *simulated)]
    )
    found = strengths > -np.inf
    ranks = rankdata(
        -np.column_stack([strengths, _steps(history, series, settings)[0]]), "max", axis=0
    )
    p_values = np.append(ranks[0], rankdata(ranks.min(axis=1), "max")[0]) / len(ranks)
    return pd.DataFrame(
        {
            "detector": [*keys, STEP, ANY],
            "p_value": np.where([*found[0], True, True], p_values, np.nan),
            "false_alarm": [*found[1:].mean(axis=0), np.nan, found[1:].any(axis=1).mean()],
            "null_rho": [*(own for own, _ in nulls.values()), rho, rho, rho],
        }
    )


def _normals(history: History, settings: RegimeSettings) -> Floats:
    shape = (settings.simulations, len(history.years))
    return np.random.default_rng(settings.seed).standard_normal(shape)


def _steps(history: History, series: Floats, settings: RegimeSettings) -> tuple[Floats, Integers]:
    """The best steps of the stock and then of each simulated series."""
    rows = np.vstack([history.log_recruitment, series])[:, ~np.isnan(history.log_recruitment)]
    return best_steps(history.observed_years, rows, settings.min_years)


def _strength(key: str, detections: Mapping[str, Detection], tolerance: int) -> float:
    """Minus infinity for no shift. Agreement's is the most detectors on one date, from two."""
    if key != AGREEMENT:
        return detections[key].strength if detections[key].shifts else -np.inf
    groups = agreements(detections, tolerance)
    return len(groups[0].dates) if groups and len(groups[0].dates) > 1 else -np.inf


def _like(years: Integers, x: Floats, normals: Floats, rho: float | None) -> tuple[float, Floats]:
    """The autocorrelation, and AR(1) series with the mean, shocks and gaps of `x`."""
    seen = ~np.isnan(x)
    # A series that is exactly its curve has no deviations to imitate.
    if np.ptp(x[seen]) < 1e-9:
        return rho or 0.0, np.tile(x, (len(normals), 1))
    if rho is None:
        rho = own_rho(years[seen], x[seen])
        sd = np.sqrt(fit_ar1(years[seen], x[seen]).sigma2 / (1 - rho**2))
    else:
        sd = x[seen].std(ddof=1)
    return rho, np.where(seen, x[seen].mean() + sd * stationary_ar1(normals, rho), np.nan)


def _ricker(history: History) -> Floats:
    """Log recruitment on the least-squares line of log(R/S) against S, whatever its slope."""
    pairs, ssb = history.pairs, history.parent_ssb
    scale = pairs.ssb.mean()
    line = np.polyfit(pairs.ssb / scale, pairs.log_recruitment - np.log(pairs.ssb), 1)
    return np.asarray(np.log(ssb) + np.polyval(line, ssb / scale))
