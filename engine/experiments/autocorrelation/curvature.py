"""The exact Hessian of the likelihood, and the sensitivities of SSB for the delta method.

The Hessian of a chain of functions is a sum over its nonlinear links: the pull on the link's
output, times its second derivative, between the sensitivities of its inputs. For the log of a sum
that is the covariance of the sensitivities under the ages' shares.
"""

from typing import NamedTuple

import numpy as np

from engine.compiled import compiled
from engine.experiments.autocorrelation import biology
from engine.experiments.autocorrelation import parameters as at
from engine.experiments.autocorrelation.biology import ASSESSED, FISHED, YEARS
from engine.experiments.autocorrelation.likelihood import Likelihood, Links
from engine.records import Floats

# Once glibc has freed a block this large, it keeps smaller ones for reuse. Without that, mapping
# the megabyte arrays below afresh takes nearly half the time of a Hessian. No page is touched.
np.empty(2**21)


class Sensitivities(NamedTuple):
    """Derivatives in the parameters (last axis) of log numbers at age, log SSB and log F."""

    numbers: Floats
    ssb: Floats
    f: Floats


def sensitivities(model: Likelihood, years: int = YEARS) -> Sensitivities:
    """Over the first `years`, in the parameters that those depend on."""
    selectivity = np.zeros((len(biology.AGES), at.FIRST_DEVIATION + years))
    selectivity[:, at.FISHERY] = model.ogive_derivatives[0][0]
    places = (at.LOG_R0, at.STEEPNESS, at.FIRST_DEVIATION)
    return Sensitivities(*_push_forward(model.links, selectivity, *places))


def hessian(model: Likelihood, expected: bool = False) -> Floats:
    """The second derivatives of `model.value`, or their expectation, which is never negative."""
    links, data, moved = model.links, model.data, sensitivities(model, ASSESSED)
    (fishery, fishery_bend), (survey, survey_bend) = model.ogive_derivatives
    mortality = np.repeat(moved.f[FISHED, None], len(biology.AGES), axis=1)
    mortality[..., at.FISHERY] += fishery
    caught = moved.numbers[FISHED] + links.catch_effect[FISHED, :, None] * mortality
    seen = moved.numbers[FISHED] - links.fishing[FISHED, :, None] / 2 * mortality
    seen[..., at.SURVEY] += survey
    index = _mean(seen, model.index_shares)
    index[:, at.LOG_Q] += 1

    on_catch = [(data.fishery_ages.sum(axis=1), model.catch_shares)]
    on_survey = [(data.survey_ages.sum(axis=1), model.survey_shares)]
    total = _squares(index, data.index_precision)
    if not expected:
        on_catch.append((model.pulls.yields[FISHED], links.yield_shares[FISHED]))
        on_survey.append((model.index_pull, model.index_shares))
        total += _of_recruitment(model, moved) + _of_mortality(model, moved, mortality)
        total[at.FISHERY, at.FISHERY] += fishery_bend.T @ model.pulls.fishing.sum(axis=0)
        total[at.SURVEY, at.SURVEY] += survey_bend.T @ model.sample_pulls[1].sum(axis=0)
    total += _covariances(caught, on_catch) + _covariances(seen, on_survey)
    return np.pad(total, (0, at.COUNT - at.INFORMED))


def _of_recruitment(model: Likelihood, moved: Sensitivities) -> Floats:
    """The sum that makes SSB, and the Beverton-Holt curve in log depletion and steepness."""
    pull, effect = model.pulls.recruits, model.links.ssb_effect[:ASSESSED]
    h, depletion = model.x[at.STEEPNESS], model.depletion[:ASSESSED]
    divisor = (1 - h) / effect
    relative = moved.ssb.copy()
    relative[:, at.LOG_R0] -= 1
    total = _covariances(moved.numbers, [(pull * effect, model.links.ssb_shares[:ASSESSED])])
    total -= _squares(relative, pull * effect * (1 - effect))
    mixed = (-4 * pull * depletion / divisor**2) @ relative
    total[at.STEEPNESS] += mixed
    total[:, at.STEEPNESS] += mixed
    total[at.STEEPNESS, at.STEEPNESS] += pull @ (((5 * depletion - 1) / divisor) ** 2 - 1 / h**2)
    return total


def _of_mortality(model: Likelihood, moved: Sensitivities, mortality: Floats) -> Floats:
    """Catch and survival as functions of log fishing mortality, and the sum in the plus group."""
    links, pulls, (on_catch, on_survey) = model.links, model.pulls, model.sample_pulls
    fishing = links.fishing[FISHED]
    z = biology.NATURAL_MORTALITY + fishing
    bend = links.catch_effect[FISHED] - 1 + fishing**2 * (1 / z**2 - np.exp(z) / np.expm1(z) ** 2)
    catch_pull = on_catch[FISHED] + pulls.yields[FISHED, None] * links.yield_shares[FISHED]
    death_pull = (pulls.survivors + on_survey / 2)[FISHED]
    oldest = moved.numbers[:, -2:].copy()
    oldest[FISHED] -= fishing[:, -2:, None] * mortality[:, -2:]
    plus_pull = pulls.survivors[:, -1] * (1 - links.plus_share[:ASSESSED])
    plus_group = _squares(oldest[:, 1] - oldest[:, 0], plus_pull)
    return _squares(mortality, catch_pull * bend - death_pull * fishing) + plus_group


def _squares(moves: Floats, weights: Floats) -> Floats:
    """The weighted sum of the outer product of each sensitivity with itself."""
    rows = moves.reshape(-1, moves.shape[-1])
    return rows.T @ (weights.reshape(-1, 1) * rows)


def _mean(moves: Floats, shares: Floats) -> Floats:
    return (shares[:, None] @ moves)[:, 0]


def _covariances(moves: Floats, sums: list[tuple[Floats, Floats]]) -> Floats:
    """The curvature of logs of sums over ages, each given by its yearly pull and its shares."""
    total = _squares(moves, np.sum([pull[:, None] * shares for pull, shares in sums], axis=0))
    for pull, shares in sums:
        total -= _squares(_mean(moves, shares), pull)
    return total


@compiled
def _push_forward(
    links: Links, selectivity: Floats, log_r0: int, steepness: int, first_deviation: int
) -> tuple[Floats, Floats, Floats]:
    ages, count = selectivity.shape
    years, oldest = count - first_deviation, ages - 1
    numbers = np.zeros((years + 1, ages, count))
    ssb, f = np.zeros((years, count)), np.zeros((years, count))
    numbers[0, 1:, log_r0] = 1
    for t in range(years):
        now, later = numbers[t], numbers[t + 1]
        # Later deviations have had no effect yet.
        known = first_deviation + t + 1
        for age in range(1, ages):
            for p in range(known):
                ssb[t, p] += links.ssb_shares[t, age] * now[age, p]
        now[0] = links.ssb_effect[t] * ssb[t]
        now[0, log_r0] += 1 - links.ssb_effect[t]
        now[0, steepness] += links.steepness_effect[t]
        now[0, known - 1] += 1
        if links.fishing[t, oldest] > 0:
            # F moves so that the yield does not.
            slope = (links.yield_shares[t] * links.catch_effect[t]).sum()
            for age in range(ages):
                share, effect = links.yield_shares[t, age] / slope, links.catch_effect[t, age]
                for p in range(known):
                    f[t, p] -= share * (now[age, p] + effect * selectivity[age, p])
        for age in range(ages):
            plus = links.plus_share[t]
            share = plus if age == oldest else 1 - plus if age == oldest - 1 else 1.0
            fishing, next_age = links.fishing[t, age], later[min(age + 1, oldest)]
            for p in range(known):
                next_age[p] += share * (now[age, p] - fishing * (f[t, p] + selectivity[age, p]))
    return numbers[:years], ssb, f
