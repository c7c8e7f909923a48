"""How far an assessment's last estimates will be revised, and its successors' will differ."""

import numpy as np
from scipy.special import expit

from engine.forecasters.blend.prior import Prior
from engine.history import History
from engine.records import Floats

RECENT_YEARS = 25
# Years look filled in when their mean squared change is below about this share of the usual.
CALM = 0.1


def revision_variance(history: History, prior: Prior) -> Floats:
    """Of each year's estimate, relative to the stock's variance. It is 0 for settled series."""
    years_back = np.arange(len(history.years))[::-1]
    if not history.provisional:
        return np.zeros(len(years_back))
    usual = np.exp(prior.revision) * expit(prior.revision_fade) ** years_back
    return np.asarray(usual + np.exp(prior.filled_in) * _filled_in(history) + _stated(history))


def reassessment_variance(history: History, prior: Prior) -> float:
    """What later assessments add to every future year.

    It follows the lag-1 autocovariance: a smooth series is revised far beyond its yearly changes,
    while a noisy one has a wide forecast already.
    """
    if not history.provisional:
        return 0.0
    recent = history.observed[-RECENT_YEARS:]
    lasting = recent.var() - np.mean(np.diff(recent) ** 2) / 2
    return float(np.exp(prior.reassessment) * max(lasting, 0))


def _filled_in(history: History) -> Floats:
    """Near 1 for last years that hardly change, as when a model with no data returns its mean."""
    squares = np.diff(history.observed) ** 2
    since = squares[::-1].cumsum()[::-1] / np.arange(len(squares), 0, -1)
    usual = max(squares[-RECENT_YEARS:].mean(), np.finfo(float).eps)
    calm = np.exp(-np.append(since, since[-1]) / (CALM * usual))
    return np.interp(history.years, history.observed_years, calm)


def _stated(history: History) -> Floats | float:
    """The variance that the assessment states beyond its median, which the noise holds already."""
    if history.stated_log_sd is None or np.isnan(history.stated_log_sd).all():
        return 0.0
    stated = history.stated_log_sd**2
    excess = np.fmax(stated - np.nanmedian(stated), 0)
    return np.asarray(excess / max(history.observed[-RECENT_YEARS:].var(), np.finfo(float).eps))
