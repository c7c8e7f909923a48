"""The operating model and the sampling of it (Johnson et al. 2016, 2.1 and 2.2)."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import lfilter

from engine.experiments.autocorrelation import biology
from engine.experiments.autocorrelation.biology import FIRST_FISHED, FISHED, YEARS
from engine.experiments.autocorrelation.dynamics import catch_at_age, project, survey_at_age
from engine.records import Floats, Record


class OperatingModel(Record):
    """One true stock, and how it is sampled and assessed. The defaults are the paper's."""

    rho: float
    sigma: float = 0.4
    steepness: float = 0.65
    index_sd: float = 0.1
    sample_size: int = 100
    # Of the survey and the age samples. The catch is known from the start of fishing.
    first_data_year: int = FIRST_FISHED
    estimate_steepness: bool = False


LESS_INFORMATIVE = OperatingModel(
    rho=0.5, sigma=0.6, index_sd=0.25, first_data_year=41, estimate_steepness=True
)


@dataclass(frozen=True, eq=False)
class Truth:
    """Every year's recruitment deviation and SSB, which the assessment never sees."""

    deviations: Floats
    ssb: Floats


@dataclass(frozen=True, eq=False)
class Samples:
    """What an assessment is given. The samples have a row for each year of fishing."""

    # Tonnes in each of all the years.
    catch: Floats
    log_index: Floats
    # One over the variance of the log index, and zero in a year without a survey.
    index_precision: Floats
    # Fish aged, by year and age. A year without samples has none.
    fishery_ages: Floats
    survey_ages: Floats


def simulate(scenario: OperatingModel, seed: int, replicate: int) -> tuple[Truth, Samples]:
    """A stock fished at FMSY, and its data. A replicate has the same shocks in every scenario."""
    shocks, index, fishery, survey = np.random.default_rng([seed, replicate]).spawn(4)
    deviations = ar1_deviations(scenario.sigma * shocks.standard_normal(YEARS), scenario.rho)
    f, selected = np.zeros(YEARS), biology.selectivity(biology.FISHERY)
    f[FISHED] = biology.f_msy(scenario.steepness)
    log_multipliers = deviations - scenario.sigma**2 / 2
    stock = project(biology.LOG_R0, scenario.steepness, log_multipliers, selected, f)

    fishing = np.outer(f, selected)
    caught = catch_at_age(stock.numbers, fishing)
    seen = survey_at_age(stock.numbers, fishing, biology.selectivity(biology.SURVEY))[FISHED]
    # Every year is sampled and the early ones dropped, so a short series is part of the long one.
    kept = (np.arange(1, YEARS + 1)[FISHED] >= scenario.first_data_year).astype(float)
    fishery_ages, survey_ages = (
        kept[:, None] * rng.multinomial(scenario.sample_size, fish / fish.sum(axis=1)[:, None])
        for rng, fish in ((fishery, caught[FISHED]), (survey, seen))
    )
    log_index = kept * index.normal(np.log(seen @ biology.WEIGHT), scenario.index_sd)
    precision = kept / scenario.index_sd**2
    data = Samples(caught @ biology.WEIGHT, log_index, precision, fishery_ages, survey_ages)
    return Truth(deviations, stock.ssb), data


def ar1_deviations(shocks: Floats, rho: float) -> Floats:
    """e[t] = rho e[t-1] + sqrt(1 - rho²) d[t] (eq. 2), with the sd of d from the first year on."""
    scaled = np.append(shocks[0], np.sqrt(1 - rho**2) * shocks[1:])
    deviations: Floats = lfilter([1], [1, -rho], scaled)
    return deviations
