import numpy as np
import pandas as pd
import pytest

from engine.backtest.settings import BacktestSettings
from engine.errors import InputError
from engine.forecast import SUMMARY_COLUMNS, ForecastSettings
from engine.forecasters.registry import METHODS
from engine.stock import Stock
from engine.value.portfolio import portfolio_backtest, portfolio_forecast
from engine.value.terciles import VALUE_COLUMNS
from engine.value.total import Portfolio

SETTINGS = BacktestSettings(horizons=(1, 2), min_train=20, draws=400)
MEAN = METHODS["mean"]


def pair(correlation, years=40, units=("", "")):
    covariance = 0.09 * np.array([[1, correlation], [correlation, 1]])
    x = np.random.default_rng(0).multivariate_normal([7, 7], covariance, years).T
    return [
        Stock.from_rows(name, 1800 + np.arange(years), np.exp(row), recruitment_unit=unit)
        for name, row, unit in zip("ab", x, units, strict=True)
    ]


@pytest.mark.parametrize("correlation", [-0.8, 0, 0.9])
def test_the_sum_is_calibrated_however_the_errors_are_correlated(correlation):
    rows = portfolio_backtest(Portfolio.of(pair(correlation, 200)), MEAN, SETTINGS)
    assert rows.observed.between(rows.q10, rows.q90).mean() == pytest.approx(0.8, abs=0.07)
    assert rows.correlation.iloc[-1] == pytest.approx(correlation, abs=0.12)


def test_nothing_after_the_origin_changes_a_portfolio_forecast():
    a, b = pair(0.5)
    later = a.replace(recruitment=np.where(a.years > 1828, b.recruitment * 9, a.recruitment))
    before, after = (portfolio_backtest(Portfolio.of([s, b]), MEAN, SETTINGS) for s in (a, later))
    early, columns = before.origin <= 1828, [*SUMMARY_COLUMNS, *VALUE_COLUMNS, "correlation"]
    pd.testing.assert_frame_equal(before[early][columns], after[early][columns], check_exact=True)
    assert not before[columns].equals(after[columns])


def test_counts_in_other_units_are_converted():
    a, b = pair(0.5, units=("thousands", "thousands"))
    millions = b.replace(recruitment=b.recruitment / 1000, recruitment_unit="Millions of fish")
    same, mixed = (portfolio_backtest(Portfolio.of([a, s]), MEAN, SETTINGS) for s in (b, millions))
    pd.testing.assert_frame_equal(same, mixed, rtol=1e-6)
    assert same.observed.iloc[0] == pytest.approx(a.recruitment[20] + b.recruitment[20])


@pytest.mark.parametrize("unit", ["tonnes", ""])
def test_units_that_cannot_be_added_are_named(unit):
    with pytest.raises(InputError, match=f"a is in thousands and b is in {unit or 'no stated'}"):
        Portfolio.of(pair(0, units=("thousands", unit)))


def test_the_outlook_starts_after_the_last_year_of_any_member_and_keeps_the_correlation():
    spreads = []
    for correlation in (-0.8, 0.9):
        a, b = pair(correlation)
        past = pd.DataFrame(columns=["stock", "year", "horizon", "pit"])
        portfolio = Portfolio.of([a, b.trimmed(1800, 1837)])
        made = portfolio_forecast(portfolio, MEAN, ForecastSettings(years=2), past)
        assert made.years.tolist() == [1840, 1841]
        spreads.append(np.log(made.draws[0]).std())
    assert spreads[1] > 2 * spreads[0]
