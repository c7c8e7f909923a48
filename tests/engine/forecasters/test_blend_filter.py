"""The blend's filter and simulation against the same model written as one covariance matrix."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from scipy.special import expit, softmax
from scipy.stats import t as student
from statsmodels.tsa.arima_process import arma_acovf

from engine.forecasters.blend import paths
from engine.forecasters.blend.candidates import DIFFUSE, MEMORY, REGIME, candidates_of
from engine.forecasters.blend.lattice import CHANCE, COUNT, STEADY
from engine.forecasters.blend.learned import LEARNED
from engine.forecasters.blend.posterior import posterior_of
from engine.forecasters.blend.provisional import reassessment_variance, revision_variance
from engine.history import History
from tests.stocks import simulated_stock

YEARS, AHEAD = 24, 6
CANDIDATES = candidates_of(LEARNED)
either = pytest.mark.parametrize("provisional", [False, True])


def history_with_gaps(provisional):
    stock = simulated_stock(YEARS, excluded_years=(1985, 1986, 2001))
    return History.of(stock, provisional=provisional)


def covariance_of(k, history):
    """Candidate k's relative covariance of the past and future years."""
    years = np.arange(YEARS + AHEAD)
    apart = np.abs(years[:, None] - years)
    ar = np.r_[1, -CANDIDATES.transition[k, MEMORY, MEMORY:]]
    memory = arma_acovf(ar, [1], len(years), CANDIDATES.shocks[k, MEMORY, MEMORY])[apart]
    regime = CANDIDATES.start[k, REGIME, REGIME] * expit(LEARNED.persistence) ** apart
    noise = CANDIDATES.noise[k] + np.pad(revision_variance(history, LEARNED), (0, AHEAD))
    return DIFFUSE + regime + memory + np.diag(noise)


def by_matrices(history):
    """The mean and covariance of the years ahead, at the last SSB, and the candidates' weights."""
    seen, future = np.flatnonzero(~np.isnan(history.log_recruitment)), YEARS + np.arange(AHEAD)
    ssb, typical_years = history.parent_ssb, np.exp(LEARNED.variance_years)
    means, covariances, evidence = [], [], []
    for k in range(COUNT):
        half = CANDIDATES.half_saturation[k] * np.exp(np.log(ssb[:10]).mean())
        curve = np.log(ssb / (ssb + half))
        x = (history.log_recruitment - curve)[seen]
        whole = covariance_of(k, history)
        past = whole[np.ix_(seen, seen)]
        root = np.linalg.cholesky(past)
        errors = np.linalg.solve(root, x - x[0])

        def variance(year, used, errors=errors, k=k):
            weights = (1.0 if STEADY[k] else expit(LEARNED.variance_memory)) ** (
                year - seen[1:used]
            )
            squares = typical_years * np.exp(LEARNED.variance) + weights @ errors[1:used] ** 2
            return squares / (typical_years + weights.sum()), typical_years + weights.sum()

        spread, freedom = np.array([variance(seen[i], i) for i in range(1, len(x))]).T
        density = student.logpdf(errors[1:], freedom, scale=np.sqrt(spread))
        density -= np.log(np.diag(root)[1:])
        evidence.append(density[::-1] @ expit(LEARNED.evidence_memory) ** np.arange(len(x) - 1))
        gain = np.linalg.solve(past, whole[np.ix_(seen, future)]).T
        means.append(x[0] + gain @ (x - x[0]) + curve[-1])
        left = whole[np.ix_(future, future)] - gain @ whole[np.ix_(seen, future)]
        covariances.append(left * variance(seen[-1], len(x))[0] * np.exp(LEARNED.widening))
    weight = softmax(evidence + np.log(CHANCE))
    covariance = np.tensordot(weight, covariances, 1) + np.cov(
        means, None, False, ddof=0, aweights=weight
    )
    reassessment = reassessment_variance(history, LEARNED)
    return weight @ means, covariance + reassessment * np.eye(AHEAD), weight


@either
def test_the_filter_equals_conditioning_on_all_years_at_once(provisional):
    history = history_with_gaps(provisional)
    mean, covariance, weight = by_matrices(history)
    posterior = posterior_of(history, LEARNED)
    ahead = islice(CANDIDATES.ahead(), AHEAD)
    found = np.array([posterior.moments(*year, history.parent_ssb[-1:]) for year in ahead])[..., 0]
    assert posterior.weight[-1] == pytest.approx(weight, rel=1e-3)
    assert found[:, 0] == pytest.approx(mean, abs=1e-4)
    assert found[:, 1] ** 2 == pytest.approx(np.diag(covariance), rel=1e-4)


@either
def test_paths_have_the_models_mean_and_covariance_between_years(provisional, monkeypatch):
    monkeypatch.setattr(paths, "BEND", 1e6)
    history = history_with_gaps(provisional)
    mean, covariance, _ = by_matrices(history)
    posterior = posterior_of(history, LEARNED)
    step = paths.start_paths(posterior, 100_000, np.random.default_rng(0))
    drawn = np.array([step(np.full(100_000, history.parent_ssb[-1])) for _ in range(AHEAD)])
    assert drawn.mean(axis=1) == pytest.approx(mean, abs=0.005)
    assert np.cov(drawn) == pytest.approx(covariance, abs=0.015 * covariance.max())


def test_every_candidate_is_stationary_with_the_stocks_whole_variance():
    candidates = candidates_of(replace(LEARNED, first_lag=0.2, second_lag=0.4))
    later = candidates.transition @ candidates.start @ candidates.transition.mT + candidates.shocks
    assert later == pytest.approx(candidates.start)
    total = later[:, REGIME, REGIME] + later[:, MEMORY, MEMORY] + candidates.noise
    assert total == pytest.approx(np.ones(COUNT))
