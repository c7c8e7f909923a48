from itertools import islice

import numpy as np
import pytest
import statsmodels.api as sm

from engine.covariates import futures
from engine.covariates.covariate import Covariate
from engine.covariates.ricker import fit_covariate_ricker
from engine.errors import FitError, InputError
from engine.history import History
from tests.driven import changed, driven_stock

HISTORY = History.of(driven_stock())
SST = HISTORY.covariates[0]


def paths(future, years=4, draws=2000):
    return np.array(list(islice(future(draws, np.random.default_rng(0)), years)))


def test_a_known_value_is_read_and_the_rest_come_from_the_chosen_period():
    first, *later = paths(futures.resampled(SST, HISTORY, 1987, 1996).future)
    assert (first == SST.values[-1]).all()
    assert set(np.ravel(later)) == set(SST.values[17:27])
    assert set(paths(futures.resampled(SST, HISTORY, None, None).future)[1]) == {*SST.values[-10:]}


def test_a_period_after_the_issue_date_is_never_read():
    history = History.of(driven_stock(), origin=1990)
    drawn = paths(futures.resampled(history.covariates[0], history, 1987, 1996).future)
    assert set(drawn[1]) == set(SST.values[17:21])
    with pytest.raises(FitError, match="no value from 1995 to 1999 that was known in 1990"):
        futures.resampled(history.covariates[0], history, 1995, 1999)


def test_a_trend_adds_its_step_each_year_after_the_last_known():
    plain, rising = (paths(futures.resampled(SST, HISTORY, None, None, t).future) for t in (0, 0.1))
    assert (rising - plain).mean(axis=1) == pytest.approx([0, 0.1, 0.2, 0.3])


def test_a_held_value_is_in_the_covariates_own_unit_even_if_it_is_logged():
    held = paths(futures.held(SST.replace(log=True), HISTORY, 12).future)
    assert np.exp(held[:, 0]) == pytest.approx([SST.values[-1], 12, 12, 12])


@pytest.mark.parametrize("text", ["11, 12.5", "2015=11,2016=12.5", "2015\t11\n2016\t12.5"])
def test_a_supplied_series_starts_at_the_first_unknown_year_and_is_then_held(text):
    assert paths(futures.supplied(SST, HISTORY, text).future)[1:, 0].tolist() == [11, 12.5, 12.5]


def test_a_dated_series_cannot_hand_a_backtest_its_future():
    history = History.of(driven_stock(), origin=1990)
    with pytest.raises(FitError, match="must start in 1991"):
        futures.supplied(history.covariates[0], history, "1990=9,1991=10,1992=11")


@pytest.mark.parametrize("text", ["warm", "9,8 10,1", "2015=9,2017=10", "nan", "2015=9,10", ","])
def test_a_series_that_could_be_misread_is_refused(text):
    with pytest.raises(InputError, match="Future series"):
        futures.parse_series(text)


def test_unknown_values_persist_from_the_last_and_keep_their_correlation():
    rng, years = np.random.default_rng(0), np.arange(1615, 2015)
    z = np.zeros((2, 400))
    for year in range(1, 400):
        z[:, year] = 0.7 * z[:, year - 1] + rng.normal(size=2) * 0.5 + rng.normal()
    z[0, -1] = 4
    pair = [Covariate(name=str(lag), years=years, values=z[lag], lag=lag) for lag in (0, 1)]
    drawn = paths(futures.persisting(pair, HISTORY), years=25, draws=5000)
    assert drawn[0, 1] == pytest.approx(z[1, -1])
    assert drawn[0, 0].mean() == pytest.approx(0.7 * 4, abs=0.3)
    assert np.corrcoef(drawn[0, 0], drawn[1, 1])[0, 1] == pytest.approx(0.8, abs=0.05)
    assert drawn[-1, 0].std() == pytest.approx(z[0].std(), rel=0.05)


def test_the_ricker_effect_and_its_interval_are_those_of_least_squares():
    pairs, fit = HISTORY.pairs, fit_covariate_ricker(HISTORY, SST)
    columns = sm.add_constant(np.column_stack([pairs.ssb, SST.values[:-1]]))
    ols = sm.OLS(pairs.log_recruitment - np.log(pairs.ssb), columns).fit()
    assert (-fit.b, fit.effect) == pytest.approx(ols.params[1:])
    assert fit.interval == pytest.approx(ols.conf_int()[2])
    assert fit.p_value == pytest.approx(ols.pvalues[2])


def test_a_covariate_that_follows_ssb_is_refused():
    stock = driven_stock()
    history = History.of(changed(stock, "sst", values=stock.ssb / 7))
    with pytest.raises(FitError, match="sst is collinear with SSB"):
        fit_covariate_ricker(history, history.covariates[0])
