"""The ICES sequence after Blim and Bpa: Flim, FMSY and its range, MSY Btrigger and Fp05."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.history import Pairs
from engine.projection.harvest import MAX_F
from engine.records import Floats
from engine.reference_points.readings import RANGE_SHARE, SPAN, YieldCurve, f_at_risk
from engine.reference_points.replicates import Replicates, resampled
from engine.reference_points.scan import Simulator, on_curves, stream, without_error
from engine.reference_points.schedules import LongRun
from engine.reference_points.settings import ReferencePointSettings

RISK = 0.05
# A stock fished at or below FMSY for this long may have a trigger above Bpa.
YEARS_AT_FMSY = 5
TRIAL_REPLICATES = 100
TRIAL_F = np.geomspace(0.02, MAX_F, 32)
# A scan goes this much past what the trial run says it must reach.
MARGIN = 1.25


@dataclass(frozen=True, eq=False)
class IcesPoints:
    """The points by name, the curves behind them, and the scans without and with the trigger."""

    points: dict[str, float]
    curves: Replicates
    constant_f: pd.DataFrame
    advice_rule: pd.DataFrame


def ices_points(
    stock: LongRun, pairs: Pairs, blim: float, bpa: float, settings: ReferencePointSettings
) -> IcesPoints:
    """FMSY is found with no trigger and Fp05 with it. Fp05 then caps FMSY and its range."""
    mean, count = float(np.exp(pairs.log_recruitment).mean()), settings.replicates
    curves = resampled(
        pairs, settings.curves, settings.breakpoint, count, stream(settings, "pairs")
    )
    managed = on_curves(stock, curves, mean, settings)
    constant_f = managed.scan(_grid(settings, settings.f_max or _past_msy(managed, blim)), blim)
    landings = YieldCurve.of(constant_f)
    peak = landings.peak

    trigger = settings.btrigger
    if trigger is None:
        trigger, history = bpa, stock.fishery.history
        recent = history[~np.isnan(history)][-YEARS_AT_FMSY:]
        if len(recent) == YEARS_AT_FMSY and (recent <= peak).all():
            exact = on_curves(stock, curves, mean, without_error(settings))
            trigger = max(bpa, exact.at(peak)["ssb_q05"])
    top = settings.f_max or max(landings.f[-1], _past_risk(managed, blim, trigger, 2 * RISK))
    advice_rule = managed.scan(_grid(settings, top), blim, trigger)
    never_safe = advice_rule["p_below_blim"].min() >= RISK
    fp05 = 0.0 if never_safe else f_at_risk(advice_rule, RISK)

    # A yield that still rises at the end of the scan has its peak beyond it.
    capped = fp05 < (landings.f[-1] if np.isnan(peak) else peak)
    fmsy = fp05 if capped else peak
    lower, upper = landings.range_about(landings.at(fmsy) if capped else landings.highest_median)
    if not fmsy > 0:
        lower = upper = fmsy
    elif fp05 < (landings.f[-1] if np.isnan(upper) else upper):
        upper = fp05
    points = {
        "fmsy": fmsy,
        "fmsy_lower": float(np.minimum(lower, fmsy)),
        "fmsy_upper": upper,
        "fp05": fp05,
        "flim": _flim(stock, pairs, blim, mean, settings),
        "blim": blim,
        "bpa": bpa,
        "btrigger": float(trigger),
        "msy": landings.at(fmsy) if fmsy else 0.0,
        "bmsy": float(np.interp(fmsy, constant_f["f"], constant_f["ssb_q50"])),
        "fmsy_uncapped": peak,
        "fmsy_with_trigger": YieldCurve.of(advice_rule).peak,
    }
    return IcesPoints(points, curves, constant_f, advice_rule)


def _flim(
    stock: LongRun, pairs: Pairs, blim: float, mean: float, settings: ReferencePointSettings
) -> float:
    """The F with an even chance of SSB below Blim, on a hockey stick that breaks there."""
    sticks = resampled(
        pairs, ["hockey_stick"], blim, settings.replicates, stream(settings, "pairs")
    )
    exact = on_curves(stock, sticks, mean, without_error(settings))
    # No curve is drawn from this scan, so it need only cover the crossing.
    past = _past_risk(exact, blim, 0, 0.5)
    return f_at_risk(exact.scan(np.linspace(past / MARGIN**2, past, 16), blim), 0.5)


def _grid(settings: ReferencePointSettings, top: float) -> Floats:
    return np.linspace(0, top, settings.f_values)


def _past_risk(simulator: Simulator, blim: float, trigger: float, level: float) -> float:
    """An F somewhat above that at which the risk reaches `level`."""
    trial = simulator.first(TRIAL_REPLICATES).scan(TRIAL_F, blim, trigger)
    if trial["p_below_blim"].min() >= level:
        return float(TRIAL_F[0])
    return float(np.fmin(MARGIN * f_at_risk(trial, level), MAX_F))


def _past_msy(simulator: Simulator, blim: float) -> float:
    """Past the range of FMSY, and to an even risk unless the smoother would then blur the peak."""
    trial = simulator.first(TRIAL_REPLICATES).scan(TRIAL_F, blim)
    medians = trial["yield_q50"].to_numpy()
    peak, upper = TRIAL_F[medians.argmax()], TRIAL_F[medians >= RANGE_SHARE * medians.max()][-1]
    even_risk = np.fmin(MARGIN * f_at_risk(trial, 0.5), peak / SPAN)
    return float(min(max(even_risk, MARGIN**2 * upper), MAX_F))
