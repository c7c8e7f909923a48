import numpy as np
import pandas as pd
import pytest

import yearclass
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.stock import Stock
from engine.surveys.attaching import with_indices
from engine.surveys.rct3 import MEAN, estimate
from tests.stocks import simulated_stock
from tests.surveys import assessed_to, index_of
from workspace.readers import ReadOptions, read_paths
from workspace.surveys.options import attach_surveys


def test_the_mackerel_table_is_that_of_cefas(data):
    path = data / "surveys" / "rct3" / "mackerel_input.txt"
    (stock,) = read_paths([path], ReadOptions(logged_surveys="all")).stocks
    found = estimate(History.of(stock), 2012, MethodSettings(rct3_min_se=0))
    index, mean = found.predictions
    regression = [index.slope, index.intercept, index.se, index.n, index.log_prediction]
    assert regression == pytest.approx([1.77, 14.33, 0.37, 14, 15.80], abs=0.005)
    errors = [index.rsquare, index.se_prediction, mean.se_prediction, *found.weights]
    assert errors == pytest.approx([0.544, 0.433, 0.400, 0.461, 0.539], abs=0.001)
    assert [found.internal_se, found.external_se] == pytest.approx([0.29, 0.18], abs=0.005)
    # Cefas prints 6,009,598, as its port lets the mean's weights go negative beyond 20 years.
    assert found.recruitment == pytest.approx(6_009_208, abs=1)
    forecast = yearclass.forecast(path, "rct3", years=1, logged_surveys="IBTS.index")
    assert forecast.q50[0] == pytest.approx(6_009_598, rel=0.002)


def test_the_example_of_the_cran_package_is_matched_within_its_own_differences(data):
    path = data / "surveys" / "rct3" / "cran_example_input.csv"
    rows, published = pd.read_csv(path), pd.read_csv(path.with_name("cran_example_output.csv"))
    for year, expected in published.groupby("yearclass"):
        earlier = rows[rows.yearclass < year]
        stock = Stock.from_rows("Haddock", earlier.yearclass, earlier.recruitment)
        (stock,), _ = attach_surveys([stock], {"survey_file": path}, ReadOptions())
        found = estimate(History.of(stock), year, MethodSettings())
        expected = expected.set_index("series").rename({"VPA Mean": MEAN})
        assert found.log_prediction == pytest.approx(expected.log_prediction["combined"], abs=0.002)
        slopes = {each.series: each.slope for each in found.from_surveys}
        assert slopes == pytest.approx(expected.slope.dropna().to_dict(), rel=1e-6)


def test_an_index_of_small_numbers_is_rescaled_unless_that_is_turned_off():
    truth = simulated_stock(31)
    index = index_of(truth, sd=0.1)

    def slope(scale, **settings):
        stock = with_indices(assessed_to(truth, 2009), [index.replace(values=index.values * scale)])
        return estimate(History.of(stock), 2010, MethodSettings(**settings)).predictions[0].slope

    assert slope(1e-4) == pytest.approx(slope(1), rel=0.01)
    assert slope(1e-4, rct3_rescale="none") > 50


def test_without_shrinkage_a_lone_index_has_all_the_weight_and_later_years_the_mean():
    truth = simulated_stock(31)
    history = History.of(with_indices(assessed_to(truth, 2009), [index_of(truth, sd=0.01)]))
    surveyed, later = (
        estimate(history, y, MethodSettings(rct3_shrink=False)) for y in (2010, 2040)
    )
    assert surveyed.recruitment == pytest.approx(truth.recruitment[-1], rel=0.03)
    assert [each.series for each in later.predictions] == [MEAN]
    assert np.log(later.recruitment) == pytest.approx(history.observed[-15:].mean(), abs=0.2)
