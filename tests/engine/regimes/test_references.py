from itertools import pairwise, product

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, special, stats

from engine.history import History
from engine.models.switching import smooth
from engine.regimes.barry_hartigan import change_points
from engine.regimes.boxes import VARIANCE_FLOOR, Change, find_regimes, penalty
from engine.regimes.local_level import fit_local_level
from engine.regimes.pelt import segment
from engine.regimes.registry import HMM, PELT
from engine.regimes.settings import RegimeSettings


@pytest.fixture
def reference(data, groundfish):
    def cases(file):
        stocks = pd.read_csv(data / "groundfish" / "reference" / file).groupby("stock")
        assert len(stocks) == 36
        return [(History.of(groundfish[name]), rows) for name, rows in stocks]

    return cases


def test_barry_hartigan_matches_r_bcp(reference):
    for history, rows in reference("bcp.csv"):
        ours = change_points(history.observed)
        # bcp dates a change to the last year before it.
        assert ours.probability[1:] == pytest.approx(rows.probability[:-1], abs=0.07)
        assert ours.mean == pytest.approx(rows.posterior_mean, abs=0.07)


@pytest.mark.parametrize(("p0", "w0"), [(0.2, 0.2), (1, 0.9), (0.01, 0.01)])
def test_barry_hartigan_equals_the_sum_over_every_partition(p0, w0):
    n = 11
    x = np.random.default_rng(3).normal(size=n) + 2.5 * (np.arange(n) > 5)
    cuts = np.array([each for each in product([0, 1], repeat=n - 1) if sum(each) < n - 5])
    weights, means = [], []
    for cut in cuts:
        edges, b = [0, *np.flatnonzero(cut) + 1, n], cut.sum() + 1
        fitted = np.concatenate([np.full(j - i, x[i:j].mean()) for i, j in pairwise(edges)])
        within, between = ((x - fitted) ** 2).sum(), ((fitted - x.mean()) ** 2).sum()

        def density(w, power, within=within, between=between):
            return w ** (power / 2) / (within + between * w) ** ((n - 1) / 2)

        mass, first = (
            integrate.quad(density, 0, w0, (power,), epsabs=0)[0] for power in (b - 1, b + 1)
        )
        weights.append(mass * special.betainc(b, n - b + 1, p0) * special.beta(b, n - b + 1))
        means.append(fitted + first / mass * (x.mean() - fitted))
    ours = change_points(x, p0, w0)
    assert ours.probability[1:] == pytest.approx(np.average(cuts, 0, weights), abs=1e-3)
    assert ours.mean == pytest.approx(np.average(means, 0, weights), abs=1e-3)


def test_the_local_level_matches_marss(reference):
    for history, rows in reference("local_level.csv"):
        ours, theirs = fit_local_level(history.years, history.observed), rows.iloc[0]
        assert ours.log_likelihood == pytest.approx(theirs.log_likelihood, abs=1e-4)
        assert [ours.q, ours.r, ours.x0] == pytest.approx([theirs.q, theirs.r, theirs.x0], abs=1e-3)
        assert ours.level == pytest.approx(rows.level, abs=1e-3)
        assert ours.residual[1:] == pytest.approx(rows.state_residual[:-1], abs=0.01)
        assert ("q_zero" if ours.q == 0 else "r_zero" if ours.r == 0 else "none") == theirs.boundary


def test_the_local_level_across_gaps_is_the_multivariate_normal():
    rng, years = np.random.default_rng(1), np.delete(np.arange(1, 41), [4, 20, 21, 22])
    x = np.cumsum(rng.normal(0, 0.4, 40))[years - 1] + rng.normal(0, 0.4, 36)
    fit = fit_local_level(years, x)
    assert min(fit.q, fit.r) > 0
    walk = fit.q * np.minimum.outer(years, years)
    covariance = walk + fit.r * np.eye(36)
    exact = stats.multivariate_normal(np.full(36, fit.x0), covariance).logpdf(x)
    assert fit.log_likelihood == pytest.approx(exact)
    assert fit.level == pytest.approx(fit.x0 + walk @ np.linalg.solve(covariance, x - fit.x0))


@pytest.mark.parametrize(
    ("file", "pelt"), [("pelt.csv", "mean_and_variance"), ("pelt_mean.csv", "mean")]
)
def test_compiled_pelt_matches_r_changepoint(reference, file, pelt):
    for history, rows in reference(file):
        for min_years, segments in rows.groupby("min_length"):
            found = PELT.detect(history, RegimeSettings(pelt=pelt, min_years=min_years))
            assert list(found.shifts) == segments.first_year.tolist()[1:]


@pytest.mark.parametrize("change", Change)
def test_compiled_pelt_takes_the_steps_of_ruptures(ram, change):
    for name, stock in ram.items():
        history = History.of(stock)
        starts, gain = segment(history.observed, change, 6)
        theirs = [regime.first_year for regime in find_regimes(history, change)[1:]]
        assert history.observed_years[starts].tolist() == theirs, name
        parts, n = np.split(history.observed, starts), len(history.observed)
        whole, *each = (
            len(x) * (x.var() if change is Change.MEAN else np.log(max(x.var(), VARIANCE_FLOOR)))
            for x in (history.observed, *parts)
        )
        assert gain == pytest.approx(whole - sum(each) - len(starts) * penalty(n, change), abs=1e-5)


def test_state_probabilities_match_those_at_depmix_parameters(reference):
    compared = 0
    for history, rows in reference("hmm.csv"):
        theirs, s = rows.iloc[0], history.parent_ssb / history.parent_ssb.mean()
        y = history.observed - np.log(history.parent_ssb)
        if np.isnan(theirs.log_likelihood):
            continue
        ours = HMM.detect(history, RegimeSettings())
        rss = np.polyfit(s, y, 1, full=True)[1][0]
        one_state = -len(y) / 2 * (np.log(2 * np.pi * rss / len(y)) + 1)
        excess = one_state + ours.strength / 2 - theirs.log_likelihood
        assert excess > -0.01, theirs.stock
        if excess < 0.01:
            names = ("initial_{0}", "p{0}{0}", "intercept_{0}", "slope_{0}", "sd_{0}")
            table = np.array([[theirs[name.format(k)] for name in names] for k in (1, 2)])
            high = np.empty(len(y))
            smooth(s, y, table, high, np.empty((5, len(y))))
            assert ours.evidence == pytest.approx(high, abs=0.02), theirs.stock
            compared += 1
    assert compared >= 18
