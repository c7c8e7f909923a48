from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from engine.backtest.leaderboard import leaderboard
from engine.backtest.settings import BacktestSettings
from engine.backtest.unit import backtest_unit
from engine.comparison.averaging import averaged_regression
from engine.comparison.metrics import PREDICTORS
from engine.comparison.regressions import regressions
from engine.comparison.skill import coverage_by_area, stock_scores, trend
from engine.forecasters.registry import METHODS
from tests.stocks import simulated_stock


def test_the_average_follows_from_the_normal_equations():
    rng = np.random.default_rng(0)
    x = rng.normal(size=(30, 3)) * [1, 50, 0.01]
    y = 0.5 * x[:, 0] + rng.normal(size=30)
    z = pd.DataFrame((x - x.mean(axis=0)) / x.std(axis=0, ddof=1)).assign(one=1)
    subsets = [used for size in range(4) for used in combinations(range(3), size)]
    rss, effects, errors = [], [], []
    for used in subsets:
        design = z[["one", *used]]
        inverse = np.linalg.inv(design.T @ design)
        beta = inverse @ design.to_numpy().T @ y
        rss.append(((y - design @ beta) ** 2).sum())
        effects.append(pd.Series(beta, design.columns))
        variances = np.diag(inverse) * rss[-1] / (30 - len(beta))
        errors.append(pd.Series(np.sqrt(variances), design.columns))
    k = np.array([len(used) + 2 for used in subsets])
    weights = np.exp(-15 * np.log(rss) - k - k * (k + 1) / (30 - k - 1))
    effects, errors = (pd.DataFrame(each)[[0, 1, 2]] for each in (effects, errors))
    effect = np.average(effects.fillna(0), 0, weights)
    variance = np.average(errors.fillna(0) ** 2 + (effects.fillna(0) - effect) ** 2, 0, weights)
    ours = averaged_regression(x, y)
    assert ours.effect.tolist() == pytest.approx(effect)
    assert ours.se.tolist() == pytest.approx(np.sqrt(variance))
    assert ours.importance.tolist() == pytest.approx(np.average(effects.notna(), 0, weights))


def planted(truth, stocks=60):
    """Forecasts whose log error rises by 0.7 for each sd of autocorrelation, and nothing else."""
    rng = np.random.default_rng(1)
    origins = pd.DataFrame(rng.normal(size=(stocks, 5)), columns=PREDICTORS)
    origins["autocorrelation"] /= origins["autocorrelation"].std()
    origins = origins.assign(stock=[f"s{n}" for n in range(stocks)])
    origins = origins.merge(pd.DataFrame({"origin": range(1990, 2005)}), how="cross")
    methods = pd.DataFrame({"method": ["mean", "ar1", "random"], "side": [1, -1, 0.5]})
    rows = origins.merge(methods, how="cross")
    size = 0.05 * np.exp(0.7 * rows.autocorrelation + rng.normal(0, 0.2, len(rows)))
    forecasts = rows[["stock", "method", "origin"]].assign(
        horizon=3, status="ok", q50=100 * (1 + rows.side * size), **{truth: 100.0}
    )
    return forecasts, origins


@pytest.mark.parametrize(("truth", "points"), [("observed", 60), ("baseline", 120)])
def test_a_planted_effect_is_recovered_from_a_backtest_and_a_hindcast(truth, points):
    table = regressions(*planted(truth))
    real = table.predictor == "autocorrelation"
    assert table[real].outcome.tolist() == ["error"] * 3 + ["sensitivity"]
    assert table[real].effect.tolist() == pytest.approx([0.7] * 4, abs=0.05)
    assert table[~real].effect.abs().max() < 0.05
    assert set(table.n) == {points}
    assert table[table.predictor == "years"].method.tolist() == ["mean", "ar1", ""]


def test_a_predictor_that_most_stocks_lack_is_dropped_and_few_stocks_give_nothing():
    forecasts, origins = planted("observed")
    table = regressions(forecasts, origins.assign(a50=origins.a50.where(origins.stock < "s2")))
    assert "a50" not in set(table.predictor)
    assert set(table.stocks) == {60}
    assert regressions(*planted("observed", stocks=9)).empty


def test_a_stocks_skill_and_coverage_are_the_leaderboards():
    settings = BacktestSettings(horizons=(1, 18), draws=100)
    forecasts = pd.concat(
        [backtest_unit(simulated_stock(), METHODS[key], settings) for key in ("ar1", "mean")],
        ignore_index=True,
    )
    ours = stock_scores(forecasts).set_index("method")
    theirs = leaderboard(forecasts).query("horizon == 1").set_index("method").loc[ours.index]
    # Three forecasts at 18 years are too few.
    assert ours.horizon.tolist() == [1, 1]
    for score in ("skill", "coverage95"):
        assert ours[score].tolist() == pytest.approx(theirs[score].tolist())


def test_the_ideal_band_is_counted_by_area_with_both_ends_inside():
    stocks = pd.DataFrame({"stock": list("abcd"), "region": ["", "North", "North", "North"]})
    scores = stocks[["stock"]].assign(
        method="mean", horizon=1, n=5, coverage95=[0.79, 0.8, 0.957, 1], mase_below_1=0.5
    )
    table = coverage_by_area(scores, stocks, "region")
    assert table.area.tolist() == ["All stocks", "North", "Not stated"]
    assert table.ideal.tolist() == pytest.approx([0.5, 2 / 3, 0])
    # Only four of five is inside the band.
    assert table.ideal_if_calibrated[0] == pytest.approx(5 * 0.95**4 * 0.05)
    assert table.too_narrow.tolist() == [0.25, 0, 1]


def test_the_trend_is_the_least_squares_line_with_the_band_of_its_mean():
    x, y = np.random.default_rng(0).normal(size=(2, 12))
    grid, fitted, reach = trend(x, y)
    line = stats.linregress(x, y)
    assert fitted == pytest.approx(line.intercept + line.slope * grid)
    errors = line.stderr * np.sqrt(x.var() + (grid - x.mean()) ** 2)
    assert reach == pytest.approx(stats.t.ppf(0.975, 10) * errors)
