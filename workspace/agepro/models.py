"""The parameters of each recruitment model, as the [RECRUIT] section lists them."""

import numpy as np

from engine.agepro import curves, recruitment
from engine.agepro.curves import AUTOCORRELATED
from engine.agepro.recruitment import RecruitmentModel, Start
from workspace.agepro.sections import LARGEST, AgeproSection

MAX_VALUES = 100_000
MAX_CLASSES = 100


def read_model(section: AgeproSection, number: int, years: int) -> RecruitmentModel:
    """Read the lines of one model. An unknown model is refused by its number."""
    section.subject = f" model {number}" if number != 9 and 1 <= number <= 21 else ""
    if number == 1:
        start = _markov(section)
    elif number in (2, 3, 4, 14, 15, 21):
        start = _empirical(section, number)
    elif number in (*AUTOCORRELATED, *AUTOCORRELATED.values()):
        start = _parametric(section, number)
    elif number in (16, 17, 18, 19):
        start = _predictors(section, number, years)
    elif number == 20:
        start = _fixed(section, years)
    else:
        name = " (time-varying empirical, which AGEPRO has withdrawn)" if number == 9 else ""
        raise section.error(f"recruitment model {number}{name} is not supported")
    return RecruitmentModel(number, start)


def _counts(section: AgeproSection, count: int, high: int = MAX_VALUES) -> list[int]:
    return [section.whole(n, "a count", 1, high) for n in section.row(count, "the model's counts")]


def _markov(section: AgeproSection) -> Start:
    levels, classes = _counts(section, 2, MAX_CLASSES)
    recruits = section.row(levels, "the recruitment levels")
    cuts = section.values("the SSB cut points")
    # The last class has no upper end, so its cut point may be left out.
    cuts = section.checked(
        cuts, classes - 1 if len(cuts) < classes else classes, "the SSB cut points"
    )
    if (np.diff(cuts[: classes - 1]) <= 0).any():
        raise section.error("the SSB cut points should rise")
    chances = section.probabilities(classes, levels, "the probabilities of the levels")
    return recruitment.markov(recruits, cuts, chances)


def _empirical(section: AgeproSection, number: int) -> Start:
    def stage(count: int) -> Start:
        recruits = section.row(count, "the recruitments")
        if number in (2, 4):
            ssb = section.row(count, "the SSBs", low=1 / LARGEST)
            return recruitment.empirical_per_spawner(recruits, ssb)
        return recruitment.resampled(recruits) if number == 3 else recruitment.empirical(recruits)

    stages = [stage(count) for count in _counts(section, 2 if number in (4, 15) else 1)]
    if number in (2, 3, 14):
        return stages[0]
    cut = section.positive(section.row(1, "the SSB cut point")[0], "the SSB cut point")
    if number == 21:
        return recruitment.declining(stages[0], cut)
    return recruitment.two_stage(stages[0], stages[1], cut)


def _parametric(section: AgeproSection, number: int) -> Start:
    form = AUTOCORRELATED.get(number, number)
    count = {5: 3, 6: 3, 7: 4, 8: 2}[form]
    *p, spread = section.row(count, "the parameters", low=-LARGEST if form == 8 else 0)
    if spread < 0:
        raise section.error("the spread of log recruitment is negative")
    if form == 7:
        section.positive(p[2], "Shepherd's k")
    phi = last = 0.0
    if number in AUTOCORRELATED:
        phi, last = section.row(2, "the autocorrelation and last residual", low=-LARGEST)
        if abs(phi) > 1:
            raise section.error(f"the autocorrelation of {phi:g} is beyond 1")
    return curves.parametric(number, p, spread, phi, last)


def _predictors(section: AgeproSection, number: int, years: int) -> Start:
    what = "the count of predictors, the variance and the intercept"
    header = section.values(what)
    if len(header) == 1:
        header = np.append(header, section.values(what))
    count, variance, intercept = section.checked(header, 3, what, low=-LARGEST)
    count = section.whole(count, "the count of predictors", 0, MAX_CLASSES)
    if variance < 0:
        raise section.error("the variance is negative")
    slopes, predictors = np.empty(0), np.empty((0, years))
    if count:
        slopes = section.row(count, "the coefficients", low=-LARGEST)
        predictors = section.rows(count, years, "a predictor", low=-LARGEST)
    start = recruitment.regression(intercept, slopes, predictors, variance, number in (17, 19))
    return recruitment.per_spawner(start) if number in (16, 17) else start


def _fixed(section: AgeproSection, years: int) -> Start:
    (count,) = _counts(section, 1)
    if count < years - 1:
        raise section.error(f"model 20 needs {years - 1} recruitments and has {count}")
    return recruitment.fixed(section.row(count, "the recruitments"))
