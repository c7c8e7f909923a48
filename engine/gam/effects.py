"""What an ensemble has learned: its models, partial effects, and weights over issue dates."""

import numpy as np
import pandas as pd

from engine.errors import FitError
from engine.gam.ensemble import Ensemble, fit_ensemble
from engine.gam.reml import design
from engine.history import History
from engine.records import Floats
from engine.stock import Stock

_POINTS = 41
_FIRST_WINDOW = 15
_Z95 = 1.959964


def model_table(ensemble: Ensemble) -> pd.DataFrame:
    """A row per model that could be estimated, the best first."""
    fits = ensemble.fits
    table = pd.DataFrame(
        {
            "model": [ensemble.formula(model) for model in range(len(fits.aicc))],
            "edf": fits.edf.sum(axis=1),
            "sigma": np.sqrt(fits.scale),
            "aicc": fits.aicc,
            "delta_aicc": fits.aicc - fits.aicc.min(),
            "weight": ensemble.weights,
        }
    )
    return table[np.isfinite(fits.aicc)].sort_values("aicc", kind="stable", ignore_index=True)


def variable_table(ensemble: Ensemble) -> pd.DataFrame:
    """A row per variable, the weightiest first.

    `prior_weight` is the share of the models that have it. `slope` is the change in log
    recruitment for one unit, averaged over those models, and is NaN for a smooth.
    """
    fits, rows = ensemble.fits, []
    for number, term in enumerate(fits.terms):
        slope, error = _averaged(ensemble, number, np.array([term.centre + term.scale]))
        line = np.array([slope[0], *(slope + _Z95 * error * np.array([-1, 1]))]) / term.scale
        prior = fits.included[np.isfinite(fits.aicc), number].mean()
        weights = (ensemble.importance[number], prior)
        rows.append(
            (term.name, term.group, *weights, *(line if term.width == 1 else np.nan * line))
        )
    names = ["variable", "group", "weight", "prior_weight", "slope", "slope_low", "slope_high"]
    return pd.DataFrame(rows, columns=names).sort_values(
        "weight", ascending=False, kind="stable", ignore_index=True
    )


def effect_table(ensemble: Ensemble) -> pd.DataFrame:
    """Each variable's effect on log recruitment over its range, with a 95% band."""
    rows = []
    for number, term in enumerate(ensemble.fits.terms):
        values = np.linspace(term.values.min(), term.values.max(), _POINTS)
        effect, error = _averaged(ensemble, number, values)
        band = (effect - _Z95 * error, effect + _Z95 * error)
        rows += [(term.name, *row) for row in zip(values, effect, *band, strict=True)]
    return pd.DataFrame(rows, columns=["variable", "value", "effect", "low", "high"])


def partial_residuals(ensemble: Ensemble) -> pd.DataFrame:
    """Each year's log recruitment less what the other terms explain, for each variable."""
    fits, chosen, rows = ensemble.fits, ensemble.candidates, []
    fitted, _ = fits.predict(design(fits.terms, [t.values for t in fits.terms], len(chosen.x)))
    for number, term in enumerate(fits.terms):
        effect, _ = _averaged(ensemble, number, term.values)
        left = chosen.x - _weights_given(ensemble, number) @ fitted + effect
        rows += [(term.name, *row) for row in zip(chosen.years, term.values, left, strict=True)]
    return pd.DataFrame(rows, columns=["variable", "year", "value", "residual"])


def weights_over_time(stock: Stock, per_group: int = 1, cohort: bool = True) -> pd.DataFrame:
    """Each variable's weight at each origin, from what was known then. A failed fit has no rows."""
    rows = []
    years = stock.years[stock.usable]
    for origin in years[min(_FIRST_WINDOW, len(years)) - 1 :].tolist():
        try:
            ensemble = fit_ensemble(History.of(stock, origin), per_group, cohort)
        except FitError:
            continue
        pairs = zip(ensemble.fits.terms, ensemble.importance, strict=True)
        rows += [(origin, term.name, weight) for term, weight in pairs]
    return pd.DataFrame(rows, columns=["origin", "variable", "weight"])


def _weights_given(ensemble: Ensemble, term: int) -> Floats:
    """The weights among the models that have the term, or NaN if none could be estimated."""
    aicc = np.where(ensemble.fits.included[:, term], ensemble.fits.aicc, np.inf)
    with np.errstate(invalid="ignore"):
        support = np.exp((aicc.min() - aicc) / 2)
    return np.asarray(support / support.sum())


def _averaged(ensemble: Ensemble, term: int, values: Floats) -> tuple[Floats, Floats]:
    """The effect over the models that have the term, and its sd within and between them."""
    fits, weights = ensemble.fits, _weights_given(ensemble, term)
    rows = np.zeros((len(values), fits.span(len(fits.terms) - 1).stop))
    rows[:, fits.span(term)] = fits.terms[term].columns(values)
    effects, errors = fits.predict(rows)
    mean = weights @ effects
    return mean, np.sqrt(weights @ (errors**2 + (effects - mean) ** 2))
