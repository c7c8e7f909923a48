"""Covariates in a Ricker curve, with their past and their future, as tidy tables."""

from itertools import islice

import numpy as np
import pandas as pd

from engine.covariates.covariate import Covariate
from engine.covariates.futures import WhatIf
from engine.covariates.ricker import CovariateRicker, fit_covariate_ricker
from engine.errors import FitError
from engine.forecast import OK, SUMMARY_COLUMNS, summarise_draws
from engine.history import History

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


def past_table(fit: CovariateRicker) -> pd.DataFrame:
    """The covariate in each year from the first that was fitted. A gap is NaN."""
    covariate = fit.covariate
    known = pd.DataFrame({"year": covariate.years, "value": covariate.values}).set_index("year")
    return known.reindex(range(fit.years[0], covariate.years[-1] + 1)).reset_index()


def future_table(
    covariate: Covariate, history: History, scenario: WhatIf, years: int
) -> pd.DataFrame:
    """The covariate under a scenario, in its own unit, for the next `years` of recruitment."""
    paths = np.array(list(islice(scenario.future(1000, np.random.default_rng(0)), years)))
    summary = summarise_draws(np.exp(paths) if covariate.log else paths)
    acts_on = history.origin + 1 + np.arange(years)
    calendar = {"year": acts_on - covariate.lag_given(history.lag), "recruitment_year": acts_on}
    return pd.DataFrame(calendar | dict(zip(SUMMARY_COLUMNS, summary.T, strict=True)))
