from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from engine.errors import InputError
from engine.forecasters.registry import METHODS
from engine.hindcast import summary
from engine.hindcast.findings import finding
from engine.hindcast.past import past_of
from engine.hindcast.settings import HindcastSettings
from engine.hindcast.traits import traits
from engine.hindcast.unit import NO_BASELINE, hindcast_unit
from engine.history import History
from engine.stock import Stock
from tests.age_structured import assessed_stocks, exact, example, with_matrices

QUICK = HindcastSettings(draws=50)


def oracle(stock, factor):
    """A method that is told the true recruitment, times a factor."""

    def fit(history, _settings):
        true = iter(stock.recruitment[stock.years > history.origin])
        return exact(lambda ssb: factor * next(true) + 0 * ssb).fit()

    return replace(METHODS["mean"], key=f"times {factor}", fit=fit)


def test_the_baseline_is_every_assessments_own_ssb(data):
    for stock in assessed_stocks(data).values():
        past = past_of(stock, QUICK)
        for origin in past.starts:
            assessed = stock.ssb[past.row(origin) :][:11]
            assert past.baseline(origin).ssb[:, 0] == pytest.approx(assessed, rel=1e-5), stock.name


def test_true_recruitment_has_no_error_and_too_much_has_a_growing_one():
    true = hindcast_unit(example(), oracle(example(), 1), QUICK)
    assert true[["origin", "horizon"]].to_numpy().tolist() == [
        [origin, horizon] for origin in (2005, 2015) for horizon in (3, 5, 10)
    ]
    assert true["error"].max() < 1e-8
    assert (summary.by_stock(true)["coverage50"] == 1).all()
    hopeful = hindcast_unit(example(), oracle(example(), 1.2), QUICK).query("origin == 2015")
    assert 0 < hopeful["bias"].iloc[0] < hopeful["bias"].iloc[1] < hopeful["bias"].iloc[2]


def test_too_little_recruitment_cannot_give_the_known_catch():
    starved = hindcast_unit(example(), oracle(example(), 0.01), QUICK).query("horizon == 10")
    assert (starved["unmet"] == 1).all()
    assert np.isfinite(starved["log_error"]).all()


def test_a_method_sees_nothing_after_the_origin_and_pools_one_year_more_than_the_horizon():
    seen = []

    def fit(history, settings):
        seen.append((history.origin, history.pending_ssb[-1], settings.pool_years))
        return METHODS["random"].fit(history, settings)

    hindcast_unit(example(), replace(METHODS["random"], fit=fit), QUICK.replace(starts=[10]))
    assert seen == [(2015, example().ssb[44], pool) for pool in (4, 6, 11)]


def test_every_year_starts_wherever_there_is_enough_before_and_after():
    starts = past_of(example().replace(assumed_years=[2025]), QUICK.replace(every_year=True)).starts
    assert list(starts) == list(range(1980, 2022))
    assert (starts[2014], starts[2015], starts[2021]) == ((3, 5, 10), (3, 5), (3,))
    with pytest.raises(InputError, match="complete in 1971-2025"):
        past_of(example(), QUICK.replace(starts=[50]))


def test_without_assessed_survival_an_impossible_baseline_is_a_failure():
    numbers = example().at_age.numbers.copy()
    numbers[46:, 1:] *= 100
    stock = with_matrices(example(), numbers=numbers)
    settings = QUICK.replace(starts=[10])
    assert (hindcast_unit(stock, METHODS["mean"], settings)["status"] == "ok").all()
    plain = hindcast_unit(stock, METHODS["mean"], settings.replace(process_error=False))
    assert (plain["status"] == NO_BASELINE).all()
    tables = summary.tables(plain)
    assert tables["ranking"]["failed"].tolist() == [1, 1, 1]
    assert finding(tables["ranking"], tables["sensitivity"], 3)[0].startswith("No method")


def test_the_ranking_finds_the_better_method_and_sensitivity_is_the_iqr_of_bias():
    settings, factors = QUICK.replace(every_year=True, horizons=[3]), (0.9, 1.02, 1.3)
    forecasts = pd.concat(hindcast_unit(example(), oracle(example(), k), settings) for k in factors)
    tables = summary.tables(forecasts)
    assert tables["ranking"]["method"].tolist() == ["times 1.02", "times 0.9", "times 1.3"]
    assert tables["ranking"]["best_set"].tolist() == [True, False, False]
    bias = forecasts.query("origin == 2000")["bias"]
    spread = tables["sensitivity"].query("origin == 2000")["sensitivity"].item()
    assert spread == pytest.approx((bias.max() - bias.min()) / 2)
    assert "by more than luck" in finding(tables["ranking"], tables["sensitivity"], 3)[1]


def test_traits_follow_their_definitions():
    history = History.of(Stock.from_rows("s", [1, 2, 3], [1, 2, 4]))
    found = traits(history, np.array([1, 2, 3]), np.array([0, 0.5, 1]))
    expected = {"a50": 2, "autocorrelation": -1 / 42, "variability": (0.5 + 0.5 + 0.75) / 3}
    assert found == pytest.approx(expected, rel=1e-4)
