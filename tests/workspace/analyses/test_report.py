"""A report's analyses are the product's own, and say what they could not do."""

from dataclasses import replace

import pandas as pd
import pytest

from engine.backtest.leaderboard import leaderboard
from engine.backtest.recommendation import recommend
from engine.backtest.settings import BacktestSettings
from engine.errors import InputError
from engine.forecast import ForecastSettings, forecast, forecast_table
from engine.forecasters.registry import METHODS
from engine.projection.tables import projection_table
from engine.report.choice import Ground
from engine.report.settings import ReportSettings
from tests.age_structured import example, projector
from tests.prerequisites import needs_hmmlearn
from tests.reports import QUICK, analysed, with_memory
from tests.stocks import awkward_stocks, simulated_stock
from workspace.analyses import backtest
from workspace.analyses.report import Part
from workspace.analyses.report import run as run_report


def test_the_method_forecast_is_the_one_that_the_backtest_recommends():
    stock = with_memory(0.8)
    analysis = analysed(stock, horizons="1,15")
    design = BacktestSettings(draws=50, horizons=(1, 15))
    board = leaderboard(backtest.run([stock], design, ["mean", "ar1"], use_cache=False).forecasts)
    pd.testing.assert_frame_equal(analysis.tables["leaderboard"], board)
    assert analysis.choice.method == recommend(board, 1).method == "ar1"
    alone = forecast_table([forecast(stock, METHODS["ar1"], ForecastSettings(years=4, draws=50))])
    pd.testing.assert_frame_equal(analysis.tables["forecast"].head(4), alone)
    assert analysed(stock, horizons="1,15", horizon=15).choice.method == "mean"


def test_the_projection_is_that_of_the_projection_page():
    settings = {"harvest": "catch:500,f:0.2", "blim": 4000, "years": 4, "draws": 50}
    settings["uncertainty"] = "none"
    tables = analysed(example(), use="mean", min_train=50, **settings).tables
    alone = projection_table([projector(**settings).project()])
    pd.testing.assert_frame_equal(tables["projection"].head(len(alone))[list(alone)], alone)
    assert tables["f_at_risk"]["value"].iloc[0] == 4000
    assert "p_star" not in tables


def test_a_finished_backtest_is_reused_only_while_the_stock_is_unchanged():
    stock = simulated_stock()
    backtest.run([stock], BacktestSettings(draws=50), ["mean", "ar1"])
    for each, cached in ((stock, 2), (stock.replace(excluded_years=(1985,)), 0)):
        told = []
        run_report(each, ReportSettings(**QUICK), on_progress=told.append)
        assert told[-1].cached == cached
        assert [now.done for now in told] == sorted(now.done for now in told)
        assert told[-1].done == told[-1].total


def test_a_series_too_short_to_test_gets_the_default_and_says_so():
    analysis = analysed(awkward_stocks()["12 years"])
    assert (analysis.choice.method, analysis.choice.ground) == ("blend", Ground.DEFAULT)
    assert "Too few years to backtest: 12" in analysis.omitted[Part.BACKTEST]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"advice_year": 1900}, "advice year 1900 is outside"),
        ({"harvest": "f:9"}, "above the highest F"),
        ({"horizon": 3}, "3 is not one of 1, 5"),
        ({"use": "blnd"}, "Did you mean blend"),
        ({"compare": "all"}, "at most 8"),
    ],
)
def test_a_mistaken_setting_is_an_error_and_not_a_missing_part(settings, message):
    with pytest.raises(InputError, match=message):
        analysed(example(), **settings)


def test_a_fault_of_the_machine_is_not_blamed_on_the_data(monkeypatch):
    def killed(*_):
        raise InputError("A computing process was killed")

    monkeypatch.setattr(backtest, "run", killed)
    with pytest.raises(InputError, match="killed"):
        analysed(simulated_stock())


@needs_hmmlearn
def test_a_stored_report_shows_only_the_detectors_that_it_ran():
    analysis = analysed(with_memory(0.5))
    assert "gaussian_hmm" in analysis.regimes.survey.ran
    earlier = analysis.tables["detectors"].query("detector != 'gaussian_hmm'")
    stored = replace(analysis, tables={**analysis.tables, "detectors": earlier})
    assert list(stored.regimes.survey.ran) == ["pelt", "barry_hartigan", "local_level"]
