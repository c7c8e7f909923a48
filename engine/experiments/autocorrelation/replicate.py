"""One simulated stock, assessed by each estimator."""

from typing import Any

import numpy as np
import pandas as pd

from engine.errors import FitError
from engine.experiments.autocorrelation import parameters as at
from engine.experiments.autocorrelation.assessment import Assessment
from engine.experiments.autocorrelation.biology import YEARS
from engine.experiments.autocorrelation.design import Cell
from engine.experiments.autocorrelation.estimators import Estimator, Estimators, sample_rho
from engine.experiments.autocorrelation.simulation import simulate
from engine.forecast import OK


def assess_replicate(cell: Cell, seed: int, replicate: int) -> pd.DataFrame:
    """A row an estimator. The three columns of SSB hold an array of all the years.

    A fit that does not converge keeps its row, with the reason as its `status`.
    """
    scenario = cell.scenario
    truth, data = simulate(scenario, seed, replicate)
    steepness = None if scenario.estimate_steepness else scenario.steepness
    estimators = Estimators(Assessment(data, scenario.sigma, steepness))
    return pd.DataFrame(
        {
            "study": cell.study,
            "first_data_year": scenario.first_data_year,
            "rho": scenario.rho,
            "estimator": estimator,
            "replicate": replicate,
            **_estimates(estimators, estimator, scenario.rho, scenario.steepness),
            "rho_of_true_deviations": sample_rho(truth.deviations, estimators.sampled),
            "true_ssb": truth.ssb,
        }
        for estimator in cell.estimators
    )


def _estimates(
    estimators: Estimators, estimator: Estimator, rho: float, steepness: float
) -> dict[str, Any]:
    try:
        fit = estimators.by(estimator, rho)
    except FitError as error:
        numbers = dict.fromkeys(("max_gradient", "rho_estimate", "steepness_error"), np.nan)
        series = dict.fromkeys(("ssb", "ssb_se"), np.full(YEARS, np.nan))
        return {"status": str(error), **numbers, **series}
    return {
        "status": OK,
        "max_gradient": fit.max_gradient,
        # Rounding undoes the trip through atanh, so that a fixed rho reads as it was given.
        "rho_estimate": round(fit.rho, 12),
        "steepness_error": fit.model.x[at.STEEPNESS] / steepness - 1,
        "ssb": fit.model.stock.ssb,
        "ssb_se": fit.ssb_se,
    }
