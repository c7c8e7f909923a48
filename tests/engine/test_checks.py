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


def altered(stock, rows, values, series="recruitment"):
    changed = getattr(stock, series).copy()
    changed[rows] = values
    return stock.replace(**{series: changed})


STOCK = simulated_stock(30)
R, S = STOCK.recruitment, STOCK.ssb


@pytest.mark.parametrize(
    ("stock", "message", "unused"),
    [
        (altered(STOCK, -1, np.exp(np.log(R[-11:-1]).mean())), "2009 equals an average", [2009]),
        (STOCK.replace(assessment_year=2009), "2009 is not before the assessment", [2009]),
        (altered(STOCK, [5, 6, 7], 5000), "identical in 1985-1987", [1985, 1986, 1987]),
        (altered(STOCK, 3, 0), "zero in 1983", [1983]),
        (altered(STOCK, 3, np.nan), "missing in 1983", range(1980, 1984)),
        (altered(STOCK, range(9), (S / (1 + S / 400))[:9]), "1980-1988 lies on", range(1980, 1989)),
    ],
)
def test_a_suspect_stretch_is_flagged_and_its_remedy_stops_it_being_fitted(stock, message, unused):
    (finding,) = check(stock)
    assert message in finding.message
    remedied = finding.remedy.apply(stock)
    assert remedied.years[~remedied.usable].tolist() == list(unused)
    np.testing.assert_array_equal(remedied.recruitment, stock.recruitment)


@pytest.mark.parametrize("series", ["recruitment", "ssb"])
def test_a_change_of_units_is_flagged_and_mended(series):
    values = getattr(STOCK, series)
    stock = altered(STOCK, range(12), values[:12] / 1000, series)
    (finding,) = check(stock)
    assert "1,000-fold in 1992" in finding.message
    np.testing.assert_allclose(getattr(finding.remedy.apply(stock), series), values)


def test_recruitment_read_off_a_curve_throughout_is_flagged():
    (finding,) = check(STOCK.replace(recruitment=np.round(9 * S * np.exp(-S / 3000))))
    assert "almost exact function of SSB" in finding.message


def test_no_real_stock_is_taken_for_a_change_of_units(groundfish, ram):
    stocks = [*groundfish.values(), *ram.values()]
    assert [s.name for s in stocks for each in check(s) if "other units" in each.message] == []
