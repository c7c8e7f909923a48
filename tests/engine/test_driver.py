import numpy as np
import pandas as pd
import pytest
from scipy.stats import rankdata
from statsmodels.tsa.stattools import ccf

from engine.diagnosis import diagnose, diagnosis_table
from engine.driver import rank_cross_correlation
from engine.history import History
from tests.stocks import simulated_stock


def test_ram_stocks_get_their_published_drivers_and_shifts(data, ram):
    ours = diagnosis_table([diagnose(stock) for stock in ram.values()]).set_index("stock")
    published = pd.read_csv(data / "ram" / "published.csv", dtype=str, index_col="stock").fillna("")
    ours = ours.loc[published.index]
    tested = published.regimes_tested == "True"
    assert (len(published), tested.sum()) == (263, 228)
    assert (ours.driver == published.driver).sum() >= 261
    assert (ours["shape"] == published["shape"]).sum() >= 261
    assert (ours.shift_years == published.shift_years)[tested].sum() >= 226


def test_cross_correlation_agrees_with_statsmodels():
    pairs = History.of(simulated_stock()).pairs
    lags, ours = rank_cross_correlation(pairs)
    recruitment, ssb = rankdata(pairs.log_recruitment), rankdata(pairs.ssb)
    assert ours[lags >= 0] == pytest.approx(ccf(recruitment, ssb, adjusted=False)[:11])
    assert ours[lags <= 0][::-1] == pytest.approx(ccf(ssb, recruitment, adjusted=False)[:11])


def test_recruitment_that_leads_ssb_peaks_at_a_negative_lag():
    stock = simulated_stock()
    follower = stock.replace(ssb=np.roll(stock.recruitment, 4))
    lags, correlation = rank_cross_correlation(History.of(follower).pairs)
    assert lags[correlation.argmax()] == -4


@pytest.mark.parametrize(("ssb", "reason"), [(None, "needs SSB"), ([5] * 40, "SSB is constant")])
def test_regimes_are_found_even_where_ssb_allows_no_verdict(ssb, reason):
    diagnosis = diagnose(simulated_stock().replace(ssb=ssb))
    assert diagnosis.classification is None
    assert diagnosis.status.startswith(reason)
    assert diagnosis.regimes[0].first_year == 1980
