"""The likelihood of the data, with its exact gradient by one pass back through the years.

On the log scale the model is linear apart from sums over ages, the catch equation and the
stock-recruit curve. The derivative of the log of a sum is each age's share of it. A "pull" is the
derivative of the negative log-likelihood in the log of a quantity, through all that follows it.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import xlogy

from engine.compiled import compiled
from engine.experiments.autocorrelation import biology
from engine.experiments.autocorrelation import parameters as at
from engine.experiments.autocorrelation.biology import ASSESSED, FISHED, Ogive
from engine.experiments.autocorrelation.dynamics import catch_at_age, project, survey_at_age
from engine.experiments.autocorrelation.simulation import Samples
from engine.records import Floats


class Links(NamedTuple):
    """The local derivatives that carry a change through a year, for every year."""

    # Of log SSB, and of log yield, in log numbers at age.
    ssb_shares: Floats
    yield_shares: Floats
    # Of log recruitment in log SSB, and in steepness.
    ssb_effect: Floats
    steepness_effect: Floats
    # Of log catch at age in log fishing mortality at age; and that mortality.
    catch_effect: Floats
    fishing: Floats
    # The share of next year's plus group that is in it already.
    plus_share: Floats


class Pulls(NamedTuple):
    """Pulls on each year's recruits and yield, and by age on its survivors and fishing."""

    recruits: Floats
    yields: Floats
    survivors: Floats
    fishing: Floats
    # On the whole of the first year's numbers, apart from its recruits.
    initial: float


def shares(amounts: Floats) -> Floats:
    """Each age's part of its year's total."""
    parts: Floats = amounts / amounts.sum(axis=1, keepdims=True)
    return parts


class Likelihood:
    """The model at parameters `x`. `correction` is each year's gamma sigma² / 2 (eq. 4).

    `value` is the negative log-likelihood of a lognormal index and multinomial ages, given the
    catch, up to a constant. It is NaN where the catch cannot be taken.
    """

    def __init__(self, x: Floats, data: Samples, correction: Floats) -> None:
        self.x, self.data, self.correction = x, data, correction
        self.fishery, self.survey = Ogive(*x[at.FISHERY]), Ogive(*x[at.SURVEY])
        selected, log_multipliers = biology.selectivity(self.fishery), x[at.DEVIATIONS] - correction
        self.stock = project(
            x[at.LOG_R0], x[at.STEEPNESS], log_multipliers, selected, data.catch, by_catch=True
        )
        self.fishing = np.outer(self.stock.f, selected)
        numbers, fishing = self.stock.numbers[FISHED], self.fishing[FISHED]
        seen = survey_at_age(numbers, fishing, biology.selectivity(self.survey))
        self.catch_shares, self.survey_shares = shares(catch_at_age(numbers, fishing)), shares(seen)
        residuals = x[at.LOG_Q] + np.log(seen @ biology.WEIGHT) - data.log_index
        self.index_pull = data.index_precision * residuals
        self.value = float(
            self.index_pull @ residuals / 2
            - xlogy(data.fishery_ages, self.catch_shares).sum()
            - xlogy(data.survey_ages, self.survey_shares).sum()
        )

    @cached_property
    def index_shares(self) -> Floats:
        """Each age's part of the survey's biomass."""
        return shares(self.survey_shares * biology.WEIGHT)

    @cached_property
    def depletion(self) -> Floats:
        """SSB over unfished SSB."""
        b0 = np.exp(self.x[at.LOG_R0]) * biology.UNFISHED_SSB_PER_RECRUIT
        return self.stock.ssb / float(b0)

    @cached_property
    def links(self) -> Links:
        """The local derivatives."""
        numbers, h, depletion = self.stock.numbers, self.x[at.STEEPNESS], self.depletion
        total = biology.NATURAL_MORTALITY + self.fishing
        yield_shares = np.zeros_like(numbers)
        yield_shares[FISHED] = shares(self.catch_shares * biology.WEIGHT)
        divisor = 1 - h + (5 * h - 1) * depletion
        return Links(
            ssb_shares=shares(numbers * biology.FECUNDITY),
            yield_shares=yield_shares,
            ssb_effect=(1 - h) / divisor,
            steepness_effect=1 / h - (5 * depletion - 1) / divisor,
            catch_effect=1 + self.fishing * (1 / np.expm1(total) - 1 / total),
            fishing=self.fishing,
            plus_share=shares(numbers[:, -2:] * np.exp(-total[:, -2:]))[:, 1].copy(),
        )

    @cached_property
    def sample_pulls(self) -> tuple[Floats, Floats]:
        """The direct pulls of the samples on the catch at age, and on the survey at age."""
        catch, survey = np.zeros((2, ASSESSED, len(biology.AGES)))
        for pull, fitted, aged in (
            (catch, self.catch_shares, self.data.fishery_ages),
            (survey, self.survey_shares, self.data.survey_ages),
        ):
            pull[FISHED] = fitted * aged.sum(axis=1, keepdims=True) - aged
        survey[FISHED] += self.index_pull[:, None] * self.index_shares
        return catch, survey

    @cached_property
    def pulls(self) -> Pulls:
        """The pulls in the years up to the assessment."""
        return Pulls(*_pull_back(self.links, *self.sample_pulls))

    @cached_property
    def ogive_derivatives(self) -> list[tuple[Floats, Floats]]:
        """The derivatives of the fishery's and of the survey's log selectivity."""
        return [biology.selectivity_derivatives(each) for each in (self.fishery, self.survey)]

    @cached_property
    def gradient(self) -> Floats:
        """The derivative of `value` in every parameter."""
        links, pulls, gradient = self.links, self.pulls, np.zeros(at.COUNT)
        (fishery, _), (survey, _) = self.ogive_derivatives
        gradient[at.LOG_R0] = pulls.initial + pulls.recruits @ (1 - links.ssb_effect[:ASSESSED])
        gradient[at.LOG_Q] = self.index_pull.sum()
        gradient[at.FISHERY] = pulls.fishing.sum(axis=0) @ fishery
        gradient[at.SURVEY] = self.sample_pulls[1].sum(axis=0) @ survey
        gradient[at.STEEPNESS] = pulls.recruits @ links.steepness_effect[:ASSESSED]
        gradient[at.FIRST_DEVIATION : at.INFORMED] = pulls.recruits
        return gradient


@compiled
def _pull_back(
    links: Links, on_catch: Floats, on_survey: Floats
) -> tuple[Floats, Floats, Floats, Floats, float]:
    years, ages = on_catch.shape
    recruits, yields = np.zeros(years), np.zeros(years)
    survivors, fishing, numbers = np.zeros((years, ages)), np.zeros((years, ages)), np.zeros(ages)
    for t in range(years - 1, -1, -1):
        survivors[t, :-1] = numbers[1:]
        survivors[t, -1] = numbers[-1] * links.plus_share[t]
        survivors[t, -2] -= survivors[t, -1]
        if links.fishing[t, -1] > 0:
            deaths = links.fishing[t] * (survivors[t] + on_survey[t] / 2)
            direct = on_catch[t] * links.catch_effect[t] - deaths
            through_yield = links.yield_shares[t] * links.catch_effect[t]
            # F is whatever takes the known catch: this multiplier leaves no pull on it.
            yields[t] = -direct.sum() / through_yield.sum()
            fishing[t] = direct + yields[t] * through_yield
        numbers = survivors[t] + on_catch[t] + on_survey[t] + yields[t] * links.yield_shares[t]
        recruits[t] = numbers[0]
        numbers += recruits[t] * links.ssb_effect[t] * links.ssb_shares[t]
    return recruits, yields, survivors, fishing, numbers[1:].sum()
