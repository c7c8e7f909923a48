"""A series that switches between two hidden Markov levels, fitted by hmmlearn."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from hmmlearn.hmm import GaussianHMM

from engine.models.switching import SD_FLOOR, TINY
from engine.records import Floats

# EM stops when the log-likelihood gains less than this in a step: in a trial, and in the best one.
TRIAL_TOLERANCE, TOLERANCE = 0.02, 0.001
MAX_STEPS = 200
# Scaled densities are twice as fast as logs, but in a longer series an outlier's can round to zero.
MAX_SCALED_YEARS = 200
# Each start: the quantiles of the two means, the chance of staying, and the sd over the series's.
STARTS = (
    ((0.25, 0.75), 0.98, 1.0),  # Long regimes.
    ((0, 0.5), 0.95, 0.5),  # A few poor years.
    ((0.4, 0.95), 0.6, 0.5),  # Scattered good years.
    ((0.5, 1), 0.95, 0.5),  # One enormous year class.
)


@dataclass(frozen=True, eq=False)
class TwoLevels:
    """x = mean[k] + N(0, sd²) in state k, which lasts another year with probability stay[k].

    State 0 is the lower. `high` is the probability of state 1 in each year, given all the data.
    """

    mean: Floats
    sd: float
    stay: Floats
    log_likelihood: float
    high: Floats


class _SharedSd(GaussianHMM):
    """One sd for both states, so that they differ in level. hmmlearn's own has no floor."""

    def _do_mstep(self, stats: dict[str, Any]) -> None:
        super()._do_mstep(stats)
        pooled = stats["post"] @ self._covars_[:, 0] / stats["post"].sum()
        self._covars_[:] = max(pooled, SD_FLOOR**2)


def fit_two_levels(x: Floats) -> TwoLevels:
    """The best fit by EM from `STARTS`, with nothing random. The values count as consecutive."""
    centred = (x - x.mean())[:, None]
    fits = [_fit_from(centred, *start) for start in STARTS]
    best = max(fits, key=lambda fit: round(fit.monitor_.history[-1], 6))
    best.monitor_.tol = TOLERANCE
    log_likelihood, states = best.fit(centred).score_samples(centred)
    order = np.argsort(best.means_[:, 0])
    return TwoLevels(
        mean=x.mean() + best.means_[order, 0],
        sd=float(np.sqrt(best.covars_[0, 0, 0])),
        stay=np.diag(best.transmat_)[order],
        log_likelihood=float(log_likelihood),
        high=states[:, order[1]],
    )


def _fit_from(x: Floats, quantiles: tuple[float, float], stay: float, spread: float) -> _SharedSd:
    model = _SharedSd(
        n_components=2,
        n_iter=MAX_STEPS,
        tol=TRIAL_TOLERANCE,
        init_params="",
        # One series says next to nothing of the first year's odds, so they stay even.
        params="tmc",
        implementation="scaling" if len(x) <= MAX_SCALED_YEARS else "log",
        # No priors, but for a trace that keeps an unvisited state from dividing by zero.
        covars_prior=0,
        means_weight=TINY,
        transmat_prior=1 + TINY,
    )
    model.n_features = 1
    model.startprob_ = [0.5, 0.5]
    model.transmat_ = [[stay, 1 - stay], [1 - stay, stay]]
    model.means_ = np.quantile(x, quantiles, axis=0)
    model.covars_ = np.full((2, 1), max(spread * x.std(), SD_FLOOR) ** 2)
    return model.fit(x)
