import numpy as np
import pytest

from engine.checks import check, require_analysable
from engine.errors import InputError
from engine.history import History
from engine.stock import Stock
from tests.stocks import simulated_stock


def test_zero_negative_and_missing_values_are_named_and_stay_gaps():
    stock = simulated_stock(15)
    recruitment = stock.recruitment.copy()
    recruitment[1:4] = 0, np.nan, -999
    stock = stock.replace(recruitment=recruitment)
    assert [finding.message.split(":")[0] for finding in check(stock)] == [
        "recruitment is zero in 1981",
        "recruitment is negative in 1983",
        "recruitment is missing in 1982",
    ]
    np.testing.assert_array_equal(
        History.of(stock).log_recruitment[:4], [np.log(recruitment[0]), np.nan, np.nan, np.nan]
    )


@pytest.mark.parametrize(
    ("recruitment", "message"),
    [
        ([5, 6, 7], r"cod: too few years: 3 with a usable recruitment \(2000-2002\)"),
        ([5] * 12, "cod: recruitment is constant in 2000-2011"),
        (np.sin(np.arange(1, 41)), "cod: recruitment is negative in 2003-2005.*logs"),
    ],
)
def test_a_series_that_cannot_be_analysed_is_refused_by_stock_and_year(recruitment, message):
    with pytest.raises(InputError, match=message):
        require_analysable(Stock.from_rows("cod", 2000 + np.arange(len(recruitment)), recruitment))
