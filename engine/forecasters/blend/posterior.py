"""What a history says of each candidate, and the mean and sd of the forecast that follows."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, softmax

from engine.forecasters.blend.candidates import LEVEL, Candidates, candidates_of
from engine.forecasters.blend.kalman import run_filters
from engine.forecasters.blend.lattice import CHANCE, DEPENDENCE, PERIOD, PERIODS, STEADY
from engine.forecasters.blend.prior import Prior
from engine.forecasters.blend.provisional import reassessment_variance, revision_variance
from engine.forecasters.blend.spawners import Spawners, log_curve
from engine.history import History
from engine.records import Floats

# Which of eight bands of dependence on SSB each candidate is in: a row a candidate.
_BANDS = np.eye(8)[(8 * DEPENDENCE).astype(np.int64)]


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

    @property
    def cycle(self) -> tuple[int, float] | None:
        """The period and weight of the cycle, if one has more than half the weight."""
        weights = {period: float(self.weight[-1, period == PERIOD].sum()) for period in PERIODS}
        return next(((period, weight) for period, weight in weights.items() if weight > 0.5), None)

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
    mean, covariance, variance, recent, whole = filtered(series, history, prior, origins)
    weight = softmax(recent + np.log(CHANCE), axis=1)
    if spawners.by_steepness:
        # A stock's steepness does not change, so on that every year's evidence counts alike.
        lasting = softmax(whole + np.log(CHANCE), axis=1) @ _BANDS
        weight *= (lasting / np.maximum(weight @ _BANDS, np.finfo(float).tiny)) @ _BANDS.T
    mean[:, :, LEVEL] += offset
    return Posterior(
        candidates,
        spawners,
        reassessment=reassessment_variance(history, prior),
        weight=weight,
        variance=variance * np.exp(prior.widening),
        mean=mean,
        covariance=covariance,
    )


def filtered(
    series: Floats, history: History, prior: Prior, origins: int = 1
) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """`run_filters` under a prior. `series` stands for the history's recruitment."""
    candidates = candidates_of(prior)
    return run_filters(
        series,
        candidates.noise + revision_variance(history, prior)[:, None],
        candidates.transition,
        candidates.shocks,
        candidates.start,
        np.exp(prior.variance),
        np.exp(prior.variance_years),
        np.where(STEADY, 1, expit(prior.variance_memory)),
        expit(prior.evidence_memory),
        origins,
    )
