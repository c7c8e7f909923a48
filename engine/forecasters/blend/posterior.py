"""What a history says of each candidate, and the mean and sd of the forecast that follows."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, softmax

from engine.forecasters.blend.candidates import LEVEL, Candidates, candidates_of
from engine.forecasters.blend.kalman import run_filters
from engine.forecasters.blend.prior import Prior
from engine.forecasters.blend.spawners import Spawners, log_curve
from engine.history import History
from engine.records import Floats

REASSESSED_YEARS = 25


@dataclass(frozen=True, eq=False)
class Posterior:
    """The last four arrays have a row an origin, the history's own last, and a column a candidate.

    A state's covariance is `variance` times `covariance`.
    """

    candidates: Candidates
    spawners: Spawners
    # The variance of the error in a later assessment's estimate of a future year.
    reassessment: float
    weight: Floats
    variance: Floats
    mean: Floats
    covariance: Floats

    def moments(self, loading: Floats, added: Floats, ssb: Floats) -> tuple[Floats, Floats]:
        """The mean and sd of estimated log recruitment in one year after each origin.

        `loading` and `added` are that year's item of `Candidates.ahead`, and `ssb` its parents.
        """
        curve = log_curve(self.spawners.or_last(ssb)[:, None], self.spawners.half_saturation)
        means = np.einsum("oki,ki->ok", self.mean, loading) + curve
        pairs = loading[:, :, None] * loading[:, None, :]
        unknown = np.einsum("okij,kij->ok", self.covariance, pairs)
        within = self.variance * (unknown + added) + self.reassessment
        centre = np.vecdot(self.weight, means)
        return centre, np.sqrt(np.vecdot(self.weight, within + (means - centre[:, None]) ** 2))


def posterior_of(history: History, prior: Prior, origins: int = 1) -> Posterior:
    """Filter the history. Earlier `origins` than the last serve only to fit the prior."""
    candidates = candidates_of(prior)
    spawners = Spawners.of(history, candidates.half_saturation)
    curve = log_curve(spawners.ssb[:, None], spawners.half_saturation)
    # Filtering about a value of the stock's own keeps its unit out of the result.
    offset = history.log_recruitment[0] - curve[0]
    series = history.log_recruitment[:, None] - curve - offset
    mean, covariance, variance, evidence = filtered(series, history.provisional, prior, origins)
    mean[:, :, LEVEL] += offset
    # Not the filter's variance, which shrinks when an assessment smooths its last years.
    recent_variance = history.observed[-REASSESSED_YEARS:].var()
    return Posterior(
        candidates,
        spawners,
        reassessment=np.exp(prior.reassessment) * recent_variance if history.provisional else 0.0,
        weight=softmax(evidence, axis=1),
        variance=variance * np.exp(prior.widening),
        mean=mean,
        covariance=covariance,
    )


def filtered(
    series: Floats, provisional: bool, prior: Prior, origins: int = 1
) -> tuple[Floats, Floats, Floats, Floats]:
    """`run_filters` under a prior. Provisional estimates have errors that grow towards the last."""
    candidates = candidates_of(prior)
    unsettled = provisional * expit(prior.revision_fade) ** np.arange(len(series))[::-1]
    return run_filters(
        series,
        candidates.noise + np.exp(prior.revision) * unsettled[:, None],
        candidates.transition,
        candidates.shocks,
        candidates.start,
        np.exp(prior.variance),
        np.exp(prior.variance_years),
        expit(prior.variance_memory),
        expit(prior.evidence_memory),
        origins,
    )
