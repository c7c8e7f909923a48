"""RCT3 as a method of the registry."""

from itertools import chain, repeat

import numpy as np
from numpy.random import Generator

from engine.errors import FitError
from engine.forecasters.contract import Family, Method, Model, Need, Paths, Source, Step
from engine.forecasters.parts import normal
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.numbers import fixed, percent, spoken
from engine.surveys.rct3 import Estimate, estimate


def _fit(history: History, settings: MethodSettings) -> Model:
    # The year after the last that has an index stands for all that follow.
    last = max([history.origin, *(each.years[-1] for each in history.surveys)]) + 1
    estimates = [estimate(history, year, settings) for year in range(history.origin + 1, last + 1)]
    for each in estimates:
        if each.recruitment <= 0:
            raise FitError(f"the indices predict no recruits at all in {each.year}")

    def start(draws: int, rng: Generator) -> Step:
        years = chain(estimates, repeat(estimates[-1]))

        def step(_ssb: Paths) -> Paths:
            found = next(years)
            return np.asarray(np.log(found.recruitment) + found.se * normal(draws, rng))

        return step

    medians = tuple(each.recruitment for each in estimates)
    return Model(start, _summary(estimates[0]), medians=medians)


def _summary(first: Estimate) -> str:
    surveyed = first.from_surveys
    if not surveyed:
        return f"No index with a record covers {first.year}, so it has the tapered mean."
    share = percent(first.weights[: len(surveyed)].sum())
    summary = f"Surveys have {share} of the weight in {first.year}; log se {fixed(first.se)}."
    rescaled = [each.series for each in surveyed if each.rescaled]
    return f"{summary} Rescaled to a mean of 100: {spoken(rescaled)}." if rescaled else summary


RCT3 = Method(
    key="rct3",
    label="RCT3",
    family=Family.SURVEY,
    source=Source.SHEPHERD,
    fit=_fit,
    idea="Each survey index is calibrated against assessed recruitment. Their predictions and the "
    "assessed mean are averaged, each weighted by its precision.",
    equation="p[i] = ȳ + (Syy / Sxy) (ln(I[i] + 1) - x̄),  ln(R + 1) = Σ (p[i] / se[i]²) / "
    "Σ (1 / se[i]²)",
    assumptions="Surveys err independently of each other, and so do years. A negative slope is "
    "kept. A year class with no index has the tapered mean of the last 20 years.",
    departures="Draws are lognormal, with the larger of the internal and external standard "
    "errors. By default a series whose mean is below 5 is rescaled before 1 is added.",
    needs=(Need.SURVEY,),
    settings=("rct3_shrink", "rct3_min_se", "rct3_rescale"),
)
