"""One stock as a row of characteristics, with its driver and the shifts of every detector."""

from typing import Any

import numpy as np

from engine.comparison.metrics import PREDICTORS, depletion, lag_one, metrics_by_origin
from engine.diagnosis import diagnose
from engine.history import History
from engine.regimes.null import step_test
from engine.regimes.registry import DETECTORS, GAUSSIAN_HMM, PELT
from engine.regimes.settings import RegimeSettings
from engine.regimes.survey import joined, survey
from engine.stock import Stock

# The columns of each detector's shifts. PELT's are `shift_years`, as in a diagnosis.
SHIFT_COLUMNS = {key: "shift_years" if key == PELT.key else f"{key}_years" for key in DETECTORS}


def characteristics(stock: Stock) -> dict[str, float]:
    """The numbers that need no model. Those that the stock has no data for are NaN."""
    history = History.of(stock)
    latest = metrics_by_origin(stock, latest=True).iloc[0]
    ssb = np.empty(0) if stock.ssb is None else stock.ssb
    ssb = ssb[ssb > 0]
    return {
        **{name: float(latest[name]) for name in PREDICTORS},
        "years": len(history.observed),
        "depletion": depletion(ssb) if len(ssb) > 1 else np.nan,
        "sd_log": float(history.observed.std(ddof=1)),
        "autocorrelation_log": lag_one(history.log_recruitment - history.observed.mean()),
    }


def profile(stock: Stock, settings: RegimeSettings) -> dict[str, Any]:
    """`shifts` counts PELT's shifts, and `first_shift` the years before the first of them."""
    found, diagnosis = survey(stock, settings), diagnose(stock)
    verdict, years = diagnosis.classification, found.history.observed_years
    shifts, own = found.detections[PELT.key].shifts, characteristics(stock)
    dates = {SHIFT_COLUMNS[key]: joined(each.shifts) for key, each in found.detections.items()}
    # Missing, and not empty, for a stock with SSB, which is not given this detector.
    gaussian_dates = dates.pop(SHIFT_COLUMNS[GAUSSIAN_HMM.key], None)
    return {
        "stock": stock.name,
        "species": stock.species,
        "region": stock.region,
        "fao_area": stock.fao_area,
        "first_year": years[0],
        "last_year": years[-1],
        **{name: own.pop(name) for name in ("years", "depletion", "sd_log", "autocorrelation")},
        **own,
        "shape": verdict.shape.value if verdict else "",
        "driver": verdict.driver.value if verdict else "",
        **{
            name: getattr(verdict, name, np.nan)
            for name in ("sigma", "spearman", "p_value", "dcca")
        },
        "shifts": len(shifts),
        "first_shift": float(np.searchsorted(years, shifts[0])) if shifts else np.nan,
        **dates,
        "agreed_years": joined(group.year for group in found.agreed),
        **dict(zip(("step_year", "step_p_value"), step_test(found.history, settings), strict=True)),
        "not_applied": ";".join(key for key in found.detections if key not in found.ran),
        "status": diagnosis.status,
        SHIFT_COLUMNS[GAUSSIAN_HMM.key]: gaussian_dates,
    }
