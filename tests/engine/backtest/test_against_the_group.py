"""The leaderboard says whether anything beats the group's assumption, and by how much."""

import pandas as pd
import pytest

from engine.assumption import Assumption
from engine.backtest.leaderboard import leaderboard
from engine.backtest.recommendation import recommend
from engine.backtest.settings import BacktestSettings
from engine.backtest.unit import backtest_unit
from engine.forecasters.registry import METHODS
from engine.numbers import percent
from tests.reports import with_memory

DESIGN = BacktestSettings(horizons=(1,), draws=100)


def scored(rho, keys):
    stock = with_memory(rho).replace(assumption=Assumption(method="geomean"))
    return pd.concat([backtest_unit(stock, METHODS[key], DESIGN) for key in ("group", *keys)])


def test_a_method_that_knows_the_memory_beats_a_geometric_mean():
    forecasts = scored(0.9, ["mean", "ar1"])
    board, crps = leaderboard(forecasts), forecasts.groupby("method")["crps_log"].mean()
    row, advice = board.set_index("method").loc["ar1"], recommend(board, 1)
    assert row.reference == "group"
    assert 0 < row.gain_low < row.gain < row.gain_high
    assert row.gain == row.skill == pytest.approx(1 - crps["ar1"] / crps["group"])
    assert advice.method == "ar1"
    assert advice.finding.endswith(
        f"beats the group's assumption by {percent(row.gain)} 1 year ahead (95% interval "
        f"{percent(row.gain_low)} to {percent(row.gain_high)})."
    )
    assert recommend(leaderboard(forecasts, "mean"), 1) == advice


def test_with_no_memory_the_group_keeps_its_assumption():
    advice = recommend(leaderboard(scored(0, ["mean", "ar1", "geomean10"])), 1)
    assert advice.method == "group"
    assert advice.finding.startswith("Nothing")
    assert "95% interval" in advice.reasons.partition(". ")[0]


def test_a_steady_lead_of_a_hair_is_no_reason_to_change():
    own = scored(0, [])
    twin = own.assign(method="mean", crps_log=own["crps_log"] * 0.999)
    assert recommend(leaderboard(pd.concat([own, twin])), 1).method == "group"


def test_an_assumption_that_few_stocks_have_is_not_the_reference():
    forecasts = scored(0, ["mean"])
    others = forecasts[forecasts["method"] == "mean"].assign(stock="Another")
    board = leaderboard(pd.concat([forecasts, others]))
    assert board[["method", "reference", "skill"]].iloc[0].tolist() == ["mean", "mean", 0]
