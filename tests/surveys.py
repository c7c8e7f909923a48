"""Simulated survey indices."""

import numpy as np

from engine.surveys.attaching import with_indices
from engine.surveys.indices import SurveyIndex


def index_of(stock, survey="Spring", age=None, sd=0.2, slope=1.0, timing=0.25, seed=0):
    """An index of every year class that the stock lists, by default as it recruits."""
    age = (stock.recruitment_age or 0) if age is None else age
    relative = stock.recruitment / np.exp(np.log(stock.recruitment).mean())
    noise = np.random.default_rng([seed, *survey.encode()]).normal(0, sd, len(relative))
    values = 100 * relative**slope * np.exp(noise)
    years = stock.years - stock.lag + age
    return SurveyIndex(survey=survey, age=age, timing=timing, years=years, values=values)


def with_surveys(stock):
    """A survey on New Year's Day and one in autumn, of the youngest fish."""
    indices = [index_of(stock, "Winter", timing=0), index_of(stock, "Autumn", age=0, timing=0.8)]
    return with_indices(stock, indices)


def altered_after(surveys, year):
    """With every index that was surveyed after `year` much changed."""
    indices = [
        each.replace(values=each.values * np.where(each.years > year, 30, 1))
        for each in surveys.indices
    ]
    return surveys.replace(indices=indices)


def assessed_to(stock, year):
    """The stock as it was assessed with `year` its last, but with all its indices."""
    kept = stock.years <= year
    return stock.replace(
        years=stock.years[kept], recruitment=stock.recruitment[kept], ssb=stock.ssb[kept]
    )
