"""Every detector, and those that a stock is given."""

from itertools import groupby

import numpy as np

from engine.errors import FitError
from engine.history import History
from engine.numbers import fixed
from engine.records import Floats
from engine.regimes.barry_hartigan import change_points
from engine.regimes.boxes import Change
from engine.regimes.contract import Detection, Detector
from engine.regimes.local_level import fit_local_level
from engine.regimes.markov import has_ssb, switching_curves, switching_levels
from engine.regimes.pelt import segment
from engine.regimes.settings import RegimeSettings


def _rises(history: History, shifts: tuple[int, ...], level: Floats) -> tuple[int, ...]:
    rising = set(history.observed_years[1:][np.diff(level) > 0].tolist())
    return tuple(year for year in shifts if year in rising)


def _pelt(history: History, settings: RegimeSettings) -> Detection:
    x = history.observed
    if len(x) < 2 * settings.min_years:
        raise FitError(f"two regimes of {settings.min_years} years do not fit in {len(x)}")
    starts, gain = segment(x, Change(settings.pelt), settings.min_years)
    level = np.concatenate([np.full(len(part), part.mean()) for part in np.split(x, starts)])
    note = ""
    if Change(settings.pelt) is Change.MEAN and not len(starts) and x.std(ddof=1) < 0.6:
        note = (
            f"The sd of log recruitment is only {fixed(x.std(ddof=1))}, and PELT on the mean takes "
            "it to be 1, so it sees only a very large shift. Try the mean and variance."
        )
    elif gain < 0:
        note = (
            "One regime fits better than these. PELT's pruning, here as in R, is not exact when "
            "regimes have a shortest length, and passed it over."
        )
    shifts = tuple(history.observed_years[starts].tolist())
    rises = _rises(history, shifts, level)
    return Detection(shifts, gain, level, np.full(len(x), np.nan), note, rises)


def _barry_hartigan(history: History, settings: RegimeSettings) -> Detection:
    found, years = change_points(history.observed, settings.p0, settings.w0), history.observed_years
    shifts = tuple(years[found.probability >= settings.threshold].tolist())
    triples = np.convolve(found.probability[1:], np.ones(3), "valid")
    note = ""
    if not shifts and triples.max() >= settings.threshold:
        first = triples.argmax() + 1
        note = (
            f"No single year reaches {settings.threshold:g}, but the probabilities of "
            f"{years[first]} to {years[first + 2]} add up to {fixed(triples.max())}: there may be "
            "a change whose date is uncertain."
        )
    strength, rises = np.nanmax(found.probability), _rises(history, shifts, found.mean)
    return Detection(shifts, strength, found.mean, found.probability, note, rises)


def _local_level(history: History, settings: RegimeSettings) -> Detection:
    fit = fit_local_level(history.observed_years, history.observed)
    size = np.abs(np.nan_to_num(fit.residual))
    sides = np.where(size > settings.residual_limit, np.sign(fit.residual), 0)
    # Smoothing spreads one step over its neighbours, so a run beyond the limit is one shift.
    peaks = [
        max(rows, key=size.__getitem__)
        for side, rows in groupby(range(len(size)), sides.__getitem__)
        if side
    ]
    note = ""
    if fit.q == 0:
        note = (
            "The variance of the level is estimated as zero: a constant level plus noise fits "
            "best. The level then takes no steps, so all residuals are zero and none is a shift."
        )
    elif fit.r == 0:
        note = (
            "The variance of the noise is estimated as zero: the series is as smooth as a random "
            "walk, so the level follows every value. A shift is then only an unusually large "
            "change from one year to the next, and need not last."
        )
    shifts = tuple(history.observed_years[peaks].tolist())
    rises = _rises(history, shifts, fit.level)
    return Detection(shifts, size.max(), fit.level, fit.residual, note, rises)


PELT = Detector("pelt", "PELT", "fall in penalised cost", _pelt)
BARRY_HARTIGAN = Detector(
    "barry_hartigan", "Barry-Hartigan", "highest probability", _barry_hartigan
)
LOCAL_LEVEL = Detector("local_level", "Local level", "largest residual", _local_level)
HMM = Detector("hmm", "Hidden Markov", "deviance gained by two states", switching_curves)
GAUSSIAN_HMM = Detector(
    "gaussian_hmm", "Gaussian hidden Markov", "deviance gained by two levels", switching_levels
)
USUAL_DETECTORS = (PELT, BARRY_HARTIGAN, LOCAL_LEVEL, HMM)
DETECTORS = {each.key: each for each in (*USUAL_DETECTORS, GAUSSIAN_HMM)}


def detectors_for(history: History) -> tuple[Detector, ...]:
    """`GAUSSIAN_HMM` stands in where `HMM` has no SSB, so that one idea never has two votes."""
    return USUAL_DETECTORS if has_ssb(history) else (*USUAL_DETECTORS, GAUSSIAN_HMM)
