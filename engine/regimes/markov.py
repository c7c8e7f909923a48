"""The hidden Markov detectors: two Ricker curves, or with no SSB two levels of recruitment."""

from importlib.util import find_spec
from itertools import groupby, pairwise

import numpy as np

from engine.errors import FitError
from engine.history import History
from engine.models.switching import SD_FLOOR, fit_switching
from engine.records import Floats, Integers
from engine.regimes.contract import Detection
from engine.regimes.settings import RegimeSettings
from engine.years import on_years

MIN_HMM_YEARS = 10
_FLEETING = "The states do not persist from year to year, so they describe noise, not regimes."


def has_ssb(history: History) -> bool:
    """Whether the parents' SSB is known in any year."""
    return not np.isnan(history.parent_ssb).all()


def switching_curves(history: History, settings: RegimeSettings) -> Detection:
    """log(R/S) switches between two lines in SSB."""
    if not has_ssb(history):
        raise FitError("needs SSB")
    pairs, log_ssb = history.require_pairs(MIN_HMM_YEARS), np.log(history.parent_ssb)
    s, y = history.parent_ssb / pairs.ssb.mean(), history.log_recruitment - log_ssb
    fit, paired = fit_switching(s, y), ~np.isnan(y)
    shifts = _lasting_switches(pairs.years, fit.high[paired], settings.state_years)

    line = y[paired] - np.polyval(np.polyfit(s[paired], y[paired], 1), s[paired])
    low, high = fit.intercept[:, None] + fit.slope[:, None] * s + log_ssb
    level, evidence = (
        on_years(pairs.years, series[paired], history.observed_years)
        for series in (low + fit.high * (high - low), fit.high)
    )
    note = ""
    if fit.sd.min() <= SD_FLOOR:
        note = (
            f"One state's sd rests on its floor of {SD_FLOOR}: that state fits a few years almost "
            "exactly, and may not be a regime."
        )
    elif fit.stay.sum() <= 1:
        note = _FLEETING
    # The two lines may cross, so which state is the higher depends on that year's SSB.
    above = history.years[(fit.high > 0.5) == (high > low)]
    rises = tuple(year for year in shifts if year in above)
    deviance = 2 * (fit.log_likelihood - _one_state(line))
    return Detection(shifts, deviance, level, evidence, note, rises)


def switching_levels(history: History, settings: RegimeSettings) -> Detection:
    """Log recruitment switches between two means. Gaps are skipped."""
    if not find_spec("hmmlearn"):
        raise FitError("needs hmmlearn, which is not installed: use Python 3.11 to 3.13")
    # Importing hmmlearn brings scikit-learn, which most commands can do without.
    from engine.models.two_levels import fit_two_levels

    x, years = history.observed, history.observed_years
    if len(x) < MIN_HMM_YEARS:
        raise FitError(f"needs {MIN_HMM_YEARS} years of recruitment, and has {len(x)}")
    fit = fit_two_levels(x)
    # One state is a special case of two, so a shortfall is only EM stopping early.
    deviance = max(2 * (fit.log_likelihood - _one_state(x)), 0)
    # EM splits any series in two. BIC charges for a second mean and two chances of staying.
    needed = 3 * np.log(len(x))
    shifts = _lasting_switches(years, fit.high, settings.state_years) if deviance > needed else ()
    rises = tuple(year for year in shifts if year in years[fit.high > 0.5])
    note = ""
    if deviance <= needed:
        note = "By BIC one level describes the series as well as two, so no switch is a shift."
    elif fit.sd <= SD_FLOOR:
        note = (
            f"The sd rests on its floor of {SD_FLOOR}: the series hardly varies about its levels, "
            "as when values are assumed and not estimated."
        )
    elif fit.stay.sum() <= 1:
        note = _FLEETING
    low, high = fit.mean
    return Detection(shifts, deviance, low + fit.high * (high - low), fit.high, note, rises)


def _lasting_switches(years: Integers, high: Floats, least: int) -> tuple[int, ...]:
    """The years in which the likelier state changes, passing over runs of fewer than `least`."""
    runs = [
        (state, years[rows[0]].item())
        for state, run in groupby(range(len(years)), lambda row: high[row] > 0.5)
        if len(rows := list(run)) >= least
    ]
    return tuple(year for (before, _), (after, year) in pairwise(runs) if before != after)


def _one_state(residuals: Floats) -> float:
    """The log-likelihood of independent normal noise, with the same floor on its sd."""
    variance = max(residuals.var(), SD_FLOOR**2)
    return float(-len(residuals) / 2 * (np.log(2 * np.pi * variance) + 1))
