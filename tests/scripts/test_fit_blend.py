from dataclasses import asdict, replace
from functools import partial
from itertools import islice

import numpy as np
import pandas as pd
import pytest
from scipy.stats import logistic

from benchmarks.skill import skill_table
from engine.backtest.scores import crps
from engine.backtest.settings import BacktestSettings
from engine.backtest.unit import backtest_unit
from engine.forecasters.blend.learned import LEARNED
from engine.forecasters.blend.posterior import posterior_of
from engine.forecasters.registry import METHODS
from engine.history import History
from scripts.blend_cases import FIRST_WINDOW, forecasts, outcomes, rolling_cases
from scripts.blend_search import LOG_SCORE_WEIGHT, Search, score
from scripts.fit_blend import PROVISIONAL, SETTLED, as_module, fits_without_each_species
from tests.stocks import simulated_stock


def search_of(stocks, **guesses):
    cases = rolling_cases(stocks)
    return Search(guesses, partial(forecasts, cases), outcomes(cases))


def three_species():
    return [simulated_stock(40, seed, f"S{seed}", species="abc"[seed % 3]) for seed in range(9)]


def test_the_loss_is_crps_with_some_log_score_and_its_slope_is_right():
    observed, forecast = np.array([1.3]), np.array([[0.4], [np.log(0.7)]])
    shape = logistic(0.4, 0.7 * np.sqrt(3) / np.pi)
    draws = shape.ppf((np.arange(20_000) + 0.5) / 20_000)[None]
    loss, slope, _ = score(observed, forecast)
    expected = crps(observed, draws) - LOG_SCORE_WEIGHT * shape.logpdf(observed)
    assert loss == pytest.approx(expected, rel=1e-4)
    nudged = [score(observed, forecast + 1e-7 * way[:, None])[0] for way in np.eye(2)]
    assert slope == pytest.approx((nudged - loss) / 1e-7, rel=1e-4)


def test_one_pass_over_a_stock_forecasts_as_each_origin_would_alone():
    stock = simulated_stock(30)
    cases = rolling_cases([stock])
    found, scored = forecasts(cases, LEARNED), outcomes(cases)
    first = np.flatnonzero(scored.horizon == 5)[0]
    for later in (0, 7):
        history = History.of(stock, stock.years[FIRST_WINDOW - 1 + later])
        posterior = posterior_of(history, LEARNED)
        fifth = next(islice(posterior.candidates.ahead(), 4, None))
        (mean,), (sd,) = posterior.moments(*fifth, history.future_ssb(5)[-1:])
        assert found[:, first + later] == pytest.approx([mean, np.log(sd)])
        assert scored.observed[first + later] == np.log(stock.recruitment[FIRST_WINDOW + later + 4])


def test_the_search_recovers_the_numbers_that_made_the_outcomes():
    search = search_of(three_species()[:5] * 2, first_lag=1.0, widening=0.0)
    centre, log_sd = search.forecasts(replace(LEARNED, first_lag=0.5, widening=-0.6))
    errors = np.random.default_rng(0).logistic(0, np.sqrt(3) / np.pi, len(centre) // 2)
    # Each forecast is there twice, with opposite errors, which keeps chance out of the centre.
    errors = np.r_[errors, -errors]
    drawn = search.outcomes.assign(observed=centre + np.exp(log_sd) * errors)
    best = replace(search, outcomes=drawn).best(LEARNED)
    assert (best.first_lag, best.widening) == pytest.approx((0.5, -0.6), abs=0.15)


def test_leaving_a_species_out_equals_a_fit_that_never_saw_its_outcomes():
    search = search_of(three_species(), widening=0.0)
    best = search.best(LEARNED)
    priors = fits_without_each_species([search], best)
    table = search.outcomes
    spoiled = table.assign(observed=table.observed + 5 * (table.species == "b"))
    afresh = replace(search, outcomes=spoiled).without("b").best(LEARNED)
    assert list(priors) == ["a", "b", "c"]
    assert asdict(priors["b"]) == pytest.approx(asdict(afresh), abs=0.01)
    assert asdict(priors["b"]) != pytest.approx(asdict(best), abs=0.01)


def test_every_number_is_fitted_and_can_be_written():
    assert [*SETTLED, *PROVISIONAL] == list(asdict(LEARNED))
    written = {}
    exec(as_module(LEARNED), written)
    assert written["LEARNED"] == LEARNED


def test_skill_weighs_stocks_alike_and_skips_a_methods_failures():
    settings = BacktestSettings(horizons=(1,), draws=10)
    short, long = (
        backtest_unit(simulated_stock(years, name=f"S{years}"), METHODS["mean"], settings)
        for years in (22, 30)
    )
    reference = pd.concat([short.assign(crps_log=[2, 100]), long.assign(crps_log=6)])
    other = pd.concat([short.assign(crps_log=1, status=["ok", "no"]), long.assign(crps_log=1)])
    table = skill_table(pd.concat([reference, other.assign(method="x")], ignore_index=True), "mean")
    assert table[["CRPS 1", "failed"]].to_dict("index") == {
        "x": {"CRPS 1": 0.25, "failed": 1},
        "mean": {"CRPS 1": 1, "failed": 0},
    }
