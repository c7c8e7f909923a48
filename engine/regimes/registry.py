"""The detectors behind one interface. A shift is dated to the first observed year after it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import groupby, pairwise

import numpy as np

from engine.errors import FitError
from engine.forecast import OK
from engine.history import History
from engine.models.switching import SD_FLOOR, fit_switching
from engine.numbers import fixed
from engine.records import Floats
from engine.regimes.barry_hartigan import change_points
from engine.regimes.boxes import Change
from engine.regimes.local_level import fit_local_level
from engine.regimes.pelt import segment
from engine.regimes.settings import RegimeSettings
from engine.years import on_years

MIN_HMM_PAIRS = 10


@dataclass(frozen=True, eq=False)
class Detection:
    """One detector's result. `level` and `evidence` run along the history's observed years.

    `level` is the fitted log recruitment, and `evidence` what the detector sets against its
    threshold. `strength` grows with the evidence of any shift, and is what the null compares.
    `rises` are those of the shifts that are upward.
    """

    shifts: tuple[int, ...] = ()
    strength: float = np.nan
    level: Floats = field(default_factory=lambda: np.empty(0))
    evidence: Floats = field(default_factory=lambda: np.empty(0))
    note: str = ""
    rises: tuple[int, ...] = ()
    status: str = OK


@dataclass(frozen=True)
class Detector:
    """`measure` says what its strength is."""

    key: str
    label: str
    measure: str
    find: Callable[[History, RegimeSettings], Detection]

    def detect(self, history: History, settings: RegimeSettings) -> Detection:
        """The result, or the reason why there is none."""
        try:
            return self.find(history, settings)
        except FitError as error:
            return Detection(status=str(error))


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


def _hmm(history: History, settings: RegimeSettings) -> Detection:
    if np.isnan(history.parent_ssb).all():
        raise FitError("needs SSB")
    pairs, log_ssb = history.require_pairs(MIN_HMM_PAIRS), np.log(history.parent_ssb)
    s, y = history.parent_ssb / pairs.ssb.mean(), history.log_recruitment - log_ssb
    fit, paired = fit_switching(s, y), ~np.isnan(y)
    runs = [
        (state, years[0])
        for state, run in groupby(
            zip(fit.high[paired] > 0.5, pairs.years.tolist(), strict=True), lambda pair: pair[0]
        )
        if len(years := [year for _, year in run]) >= settings.state_years
    ]
    shifts = tuple(year for (before, _), (after, year) in pairwise(runs) if before != after)

    line = y[paired] - np.polyval(np.polyfit(s[paired], y[paired], 1), s[paired])
    one_state = -len(line) / 2 * (np.log(2 * np.pi * max(line.var(), SD_FLOOR**2)) + 1)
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
        note = "The states do not persist from year to year, so they describe noise, not regimes."
    # The two lines may cross, so which state is the higher depends on that year's SSB.
    above = history.years[(fit.high > 0.5) == (high > low)]
    rises = tuple(year for year in shifts if year in above)
    return Detection(shifts, 2 * (fit.log_likelihood - one_state), level, evidence, note, rises)


PELT = Detector("pelt", "PELT", "fall in penalised cost", _pelt)
BARRY_HARTIGAN = Detector(
    "barry_hartigan", "Barry-Hartigan", "highest probability", _barry_hartigan
)
LOCAL_LEVEL = Detector("local_level", "Local level", "largest residual", _local_level)
HMM = Detector("hmm", "Hidden Markov", "deviance gained by two states", _hmm)
DETECTORS = {each.key: each for each in (PELT, BARRY_HARTIGAN, LOCAL_LEVEL, HMM)}
