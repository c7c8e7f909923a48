"""The evidence behind a `curve_arma` forecast: Needle's AICc table and diagnostics."""

from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd

from engine.criteria import akaike_weights
from engine.forecast import OK, Simulation, random_stream
from engine.forecasters.arma import CURVE_ARMA, arma_name, fit_curve_arma
from engine.history import History
from engine.models import whiteness
from engine.models.arima import Arima
from engine.records import Floats, Integers
from engine.stock import Stock

SAMPLE_PATHS, SAMPLE_YEARS = 3, 20


@dataclass(frozen=True, eq=False)
class ArmaReport:
    """The candidates, and checks of the chosen one. Residuals are log(observed / curve)."""

    stock: str
    curve: str
    model: str
    ar: Floats
    ma: Floats
    # Of the innovations, by maximum likelihood.
    variance: float
    # A row per order, best first: model, p, q, log_likelihood, aic, aicc, delta_aicc, weight,
    # variance and status. One that cannot be used has the reason as its status, and no weight.
    table: pd.DataFrame
    # Consecutive years, with NaN in the two series where there is no pair.
    years: Integers
    residuals: Floats
    # The chosen model's one-step errors, each over its sd.
    innovations: Floats
    residual_memory: whiteness.Correlogram
    innovation_memory: whiteness.Correlogram
    # These three describe the innovations; `engine.models.whiteness` gives their columns.
    histogram: pd.DataFrame
    quantiles: pd.DataFrame
    periodogram: pd.DataFrame
    # The residuals of the forecast's first few paths, a row a path.
    path_years: Integers
    paths: Floats

    @property
    def ljung_box(self) -> float:
        """The p-value of no autocorrelation in the innovations, or NaN in a very short series."""
        return self.innovation_memory.ljung_box(len(self.ar) + len(self.ma))


def arma_report(stock: Stock, settings: Simulation) -> ArmaReport:
    """Describe the fit that `forecast` makes with these settings. Raises `FitError` if it fails."""
    history = History.of(stock, provisional=True)
    CURVE_ARMA.check(history)
    fit = fit_curve_arma(history, settings.method_settings)
    chosen, errors = fit.chosen, fit.chosen.innovations
    rng = random_stream(settings.seed, CURVE_ARMA.key, history.origin)
    future = islice(fit.deviations(settings.draws, rng), SAMPLE_YEARS)
    return ArmaReport(
        stock=stock.name,
        curve=fit.curve.form.label,
        model=arma_name(chosen),
        ar=chosen.ar,
        ma=chosen.ma,
        variance=chosen.variance,
        table=_table(fit.candidates),
        years=fit.curve.pairs.years[0] + np.arange(len(fit.residuals)),
        residuals=fit.residuals,
        innovations=errors,
        residual_memory=whiteness.Correlogram.of(fit.residuals),
        innovation_memory=whiteness.Correlogram.of(errors),
        histogram=whiteness.histogram(errors),
        quantiles=whiteness.normal_quantiles(errors),
        periodogram=whiteness.cumulative_periodogram(errors),
        path_years=history.origin + 1 + np.arange(SAMPLE_YEARS),
        paths=np.column_stack([year[:SAMPLE_PATHS] for year in future]),
    )


def _status(fit: Arima) -> str:
    if not np.isfinite(fit.aicc):
        return "too few years"
    if not fit.admissible:
        return "root near the unit circle"
    return OK if fit.converged else "did not converge"


def _table(candidates: list[Arima]) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "model": arma_name(fit),
            "p": fit.order[0],
            "q": fit.order[2],
            "log_likelihood": fit.log_likelihood,
            "aic": fit.aic,
            "aicc": fit.aicc if np.isfinite(fit.aicc) else np.nan,
            "variance": fit.variance,
            "status": _status(fit),
        }
        for fit in candidates
    )
    ranked = table.loc[table["status"] == OK, "aicc"]
    table.insert(6, "delta_aicc", ranked - ranked.min())
    table.insert(7, "weight", pd.Series(akaike_weights(ranked), index=ranked.index))
    return table.sort_values("delta_aicc", kind="stable", ignore_index=True)
