from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from statsmodels.tsa.stattools import acf

from engine.comparison.metrics import age_at_half_maturity, metrics_by_origin
from engine.comparison.peers import nearest, percentile
from engine.comparison.profile import characteristics, profile
from engine.comparison.tallies import area_table, detector_tally, driver_table
from engine.regimes.settings import RegimeSettings
from tests.age_structured import example
from tests.prerequisites import needs_hmmlearn
from tests.stocks import simulated_stock

AGES = np.arange(1, 7)
NO_NULL = RegimeSettings(simulations=0)


def test_characteristics_follow_their_definitions():
    stock = simulated_stock()
    r, mean = stock.recruitment, np.exp(np.log(stock.recruitment).mean())
    expected = {
        "years": 40,
        "depletion": np.percentile(stock.ssb, 5) / np.percentile(stock.ssb, 95),
        "sd_log": np.log(r).std(ddof=1),
        "autocorrelation": acf(r)[1],
        "autocorrelation_log": acf(np.log(r))[1],
        "proportional_variability": np.mean(
            [abs(a - b) / max(a, b) for a, b in combinations(r, 2)]
        ),
        "distance": abs(mean - r[-1]) / mean,
        "a50": np.nan,
    }
    assert characteristics(stock) == pytest.approx(expected, nan_ok=True)
    rescaled = stock.replace(recruitment=r * 1e-12, ssb=stock.ssb * 1e9)
    assert characteristics(rescaled) == pytest.approx(expected, nan_ok=True)


def test_metrics_at_an_origin_see_nothing_later():
    stock = example()
    origin = stock.years[20]
    altered = stock.replace(recruitment=np.where(stock.years > origin, 7, stock.recruitment))
    ours, theirs = (
        metrics_by_origin(each).query("origin <= @origin", local_dict={"origin": origin})
        for each in (stock, altered)
    )
    assert ours.a50.notna().all()
    pd.testing.assert_frame_equal(ours, theirs)


def test_a50_is_the_midpoint_of_a_logistic_regression():
    maturity = np.array([0.02, 0.1, 0.55, 0.8, 0.97, 1])
    a, b = sm.GLM(maturity, sm.add_constant(AGES), sm.families.Binomial()).fit().params
    rows = np.array([maturity, maturity / 2, [0, 0, 0, 1, 1, 1], [1] * 6, [np.nan] * 6])
    expected = [-a / b, -a / b, 3.5, np.nan, np.nan]
    assert age_at_half_maturity(AGES, rows) == pytest.approx(expected, abs=1e-3, nan_ok=True)


def test_the_ram_stocks_give_the_published_table_and_sigmas(data, ram):
    ours = pd.DataFrame([profile(stock, NO_NULL) for stock in ram.values()])
    published = pd.read_csv(data / "ram" / "published.csv").set_index("stock").loc[ours.stock]
    theirs = pd.crosstab(published.driver, published["shape"])
    table = driver_table(ours).set_index("driver").loc[theirs.index, theirs.columns]
    assert np.abs(table - theirs).to_numpy().max() <= 2
    sigma = published[["ricker_sigma", "beverton_holt_sigma"]].min(axis=1).to_numpy()
    assert np.median(ours.sigma / sigma) == pytest.approx(1, abs=0.04)
    assert detector_tally(ours).stocks.tolist() == [263] * 5


@needs_hmmlearn
def test_a_stock_without_ssb_or_region_is_counted_as_such():
    stocks = [simulated_stock(region="North"), simulated_stock(name="bare").replace(ssb=None)]
    table = pd.DataFrame([profile(stock, NO_NULL) for stock in stocks])
    assert driver_table(table).stocks.sum() == 1
    tested = detector_tally(table).set_index("detector").stocks
    assert tested[["pelt", "hmm", "gaussian_hmm"]].tolist() == [2, 1, 1]
    assert table.not_applied.tolist() == ["", "hmm"]
    areas = area_table(table, "region").set_index("region")
    assert areas.not_tested.to_dict() == {"North": 0, "Not stated": 1}


def test_peers_are_the_nearest_on_what_both_stocks_have():
    scale = np.arange(10.0)
    others = pd.DataFrame(
        {"sd_log": scale, "autocorrelation_log": scale, "years": scale, "depletion": -scale}
    )
    own = {"sd_log": 7, "autocorrelation_log": 7, "years": 7, "depletion": np.nan}
    assert percentile(others.years, 7) == 0.75
    peers = nearest(others, own).index
    assert (peers[0], set(peers)) == (7, {5, 6, 7, 8, 9})
