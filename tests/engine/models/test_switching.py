import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from engine.models.switching import SD_FLOOR, fit_switching, smooth
from tests.prerequisites import needs_hmmlearn


@pytest.fixture(scope="module")
def cases(data, groundfish):
    reference = pd.read_csv(data / "groundfish" / "reference" / "hmm.csv").dropna()
    assert len(reference) == 35
    stocks = [groundfish[name] for name in reference.stock]
    return [
        (row, stock.ssb / row.ssb_mean, np.log(stock.recruitment / stock.ssb))
        for row, stock in zip(reference.itertuples(), stocks, strict=True)
    ]


def table_of(row):
    return np.array(
        [
            [row.initial_1, row.p11, row.intercept_1, row.slope_1, row.sd_1],
            [row.initial_2, row.p22, row.intercept_2, row.slope_2, row.sd_2],
        ]
    )


def test_the_likelihood_matches_depmixs4_at_its_parameters(cases):
    for row, s, y in cases:
        log_likelihood, *_ = smooth(s, y, table_of(row), np.empty(len(y)), np.empty((5, len(y))))
        assert log_likelihood == pytest.approx(row.log_likelihood, abs=1e-6)


def test_fits_are_at_least_as_likely_as_the_best_of_depmixs4(cases):
    for row, s, y in cases:
        fit = fit_switching(s, y)
        assert fit.log_likelihood >= row.log_likelihood - 0.01, row.stock
        if fit.log_likelihood < row.log_likelihood + 0.01:
            ours = np.column_stack([fit.initial, fit.stay, fit.intercept, fit.slope, fit.sd])
            assert ours == pytest.approx(table_of(row), abs=0.02), row.stock


@needs_hmmlearn
def test_state_probabilities_agree_with_hmmlearn_across_a_gap():
    from hmmlearn.base import BaseHMM

    rng = np.random.default_rng(3)
    s, state = rng.uniform(0.5, 1.5, 60), np.arange(60) // 15 % 2
    y = 1.5 * state - s + rng.normal(0, 0.3, 60)
    y[20] = np.nan
    fit = fit_switching(s, y)

    class Oracle(BaseHMM):
        def _compute_log_likelihood(self, _):
            centre = fit.intercept + fit.slope * s[:, None]
            return np.nan_to_num(norm.logpdf(y[:, None], centre, fit.sd))

    oracle = Oracle(n_components=2)
    oracle.startprob_ = fit.initial
    oracle.transmat_ = np.array([[fit.stay[0], 1 - fit.stay[0]], [1 - fit.stay[1], fit.stay[1]]])
    log_likelihood, posterior = oracle.score_samples(s[:, None])
    assert fit.log_likelihood == pytest.approx(log_likelihood)
    assert fit.high == pytest.approx(posterior[:, 1], abs=1e-9)
    assert (fit.high.round() == state).all()


def test_a_state_that_is_never_left_still_has_transition_probabilities():
    rng = np.random.default_rng(0)
    fit = fit_switching(rng.uniform(0.5, 1.5, 20), np.append(rng.normal(0, 0.1, 19), 8))
    assert ((fit.stay >= 0) & (fit.stay <= 1)).all()
    assert fit.sd.min() >= SD_FLOOR
