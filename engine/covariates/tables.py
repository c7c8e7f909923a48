"""What the two environmental methods find in a stock's whole series, as tidy tables."""

from itertools import islice

import numpy as np
import pandas as pd

from engine.covariates.covariate import Covariate
from engine.covariates.futures import WhatIf
from engine.covariates.ricker import fit_covariate_ricker
from engine.errors import FitError
from engine.forecast import OK, SUMMARY_COLUMNS, summarise_draws
from engine.forecasters.settings import MethodSettings
from engine.gam import effects
from engine.gam.ensemble import fit_ensemble
from engine.history import History
from engine.stock import Stock

FIT_TABLES = ("models", "variables", "effects", "weights", "ricker")
_RICKER = ["covariate", "n", "a", "b", "effect", "effect_low", "effect_high", "p_value", "status"]


def ricker_table(history: History) -> pd.DataFrame:
    """Each covariate alone in R = a S exp(-b S + effect (z - mean z))."""
    rows = []
    for covariate in history.covariates:
        try:
            fit = fit_covariate_ricker(history, covariate)
        except FitError as error:
            rows.append((covariate.label, 0, *[np.nan] * 6, str(error)))
        else:
            curve = (len(fit.years), np.exp(fit.log_a), fit.b)
            rows.append((covariate.label, *curve, fit.effect, *fit.interval, fit.p_value, OK))
    return pd.DataFrame(rows, columns=_RICKER)


def fit_tables(stock: Stock, settings: MethodSettings) -> tuple[dict[str, pd.DataFrame], list[str]]:
    """Those of `FIT_TABLES` that can be made, and why the others cannot."""
    history, design = History.of(stock), (settings.per_group, settings.cohort_smooth)
    tables, failures = {"ricker": ricker_table(history)}, []
    try:
        ensemble = fit_ensemble(history, *design)
    except FitError as error:
        failures.append(f"gam_ensemble failed: {error}")
    else:
        tables["models"] = effects.model_table(ensemble)
        tables["variables"] = effects.variable_table(ensemble)
        tables["effects"] = effects.effect_table(ensemble)
        tables["weights"] = effects.weights_over_time(stock, *design)
    for table in tables.values():
        table.insert(0, "stock", stock.name)
    return tables, failures


def future_table(
    covariate: Covariate, history: History, scenario: WhatIf, years: int
) -> pd.DataFrame:
    """The covariate under a scenario, in its own unit, for the next `years` of recruitment."""
    paths = np.array(list(islice(scenario.future(1000, np.random.default_rng(0)), years)))
    summary = summarise_draws(np.exp(paths) if covariate.log else paths)
    acts_on = history.origin + 1 + np.arange(years)
    calendar = {"year": acts_on - covariate.lag_given(history.lag), "recruitment_year": acts_on}
    return pd.DataFrame(calendar | dict(zip(SUMMARY_COLUMNS, summary.T, strict=True)))
