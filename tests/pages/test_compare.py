import json

import numpy as np
import plotly
import pytest

from components.query import Query
from engine.backtest.settings import BacktestSettings
from engine.errors import InputError
from engine.regimes.settings import RegimeSettings
from pages import regimes
from pages.compare.page import PAGE
from pages.page import View
from server.build import build_app
from server.settings import Settings
from tests.runs import computed
from tests.stocks import simulated_stock
from workspace import library
from workspace.runs import backtest, compare

QUICK = RegimeSettings(simulations=19)
PARTS = ("stocks", "drivers", "skill", "errors")


@pytest.fixture(autouse=True)
def app():
    """Links need an app, for its prefix."""
    return build_app(Settings())


def drawn(page=PAGE, **settings):
    view = View(Query(settings))
    content = page.content(view)
    body = json.dumps([page.controls(view), content.body], cls=plotly.utils.PlotlyJSONEncoder)
    assert "nan" not in f"{content.finding} {content.detail}".replace("variance", "")
    return content, body


def added(stocks):
    return [each.id for each in library.add(stocks)]


def test_awkward_stocks_are_drawn_in_every_part():
    ids = added(
        [
            simulated_stock(30, name="<b>bare</b>").replace(ssb=None),
            simulated_stock(12, name="brief", excluded_years=(1984,)).replace(ssb=None),
            simulated_stock(5, name="too short"),
        ]
    )
    run = computed(compare.submit(ids, QUICK))
    assert run.message.startswith("too short: too few years")
    for part in PARTS:
        drawn(stock=ids[0], part=part)
    assert "None of these stocks has the SSB" in drawn(part="drivers")[0].finding
    assert "cannot be compared" in drawn(stock=ids[2])[0].finding

    computed(backtest.submit(ids[:2], ["mean", "hmm"], BacktestSettings(draws=20, min_train=10)))
    for stock in ids:
        for part in PARTS:
            drawn(stock=stock, part=part)
    assert "at least 10 stocks" in drawn(part="errors")[0].detail
    assert "&lt;b&gt;bare" in drawn(stock=ids[1])[1]


def test_a_backtest_is_matched_by_id_and_peers_leave_the_stock_itself_out():
    ids = added(simulated_stock(28 + n, n, f"s{n}", region="AB"[n % 2]) for n in range(12))
    computed(backtest.submit(ids, ["mean", "ar1", "geomean10"], BacktestSettings(draws=20)))
    stored = library.get(ids[0])
    library.update(ids[0], stored.revision, stored.stock.restated(name="renamed"), "Rename")
    computed(compare.submit(ids, QUICK))
    assert "of 12 stocks" in drawn(part="skill")[0].finding
    assert "Over 12 stocks" in drawn(part="errors")[0].detail
    for against in ("years", "driver", "shape", "shifts", "first_shift"):
        assert "renamed" in drawn(part="skill", against=against, score="mase")[1]
    peers = drawn(stock=ids[0])[1].partition("Most alike first")[2].partition("What worked")[0]
    assert (peers.count("/stock?stock="), "renamed" in peers) == (6, False)


def test_a_very_long_series_is_drawn_without_holding_up_the_server_for_its_null():
    body = drawn(regimes.PAGE, stock=added([simulated_stock(220)])[0])[1]
    assert "at most 413 no-shift series" in body
    assert "regime-asked" not in body


def test_one_stock_is_no_comparison():
    with pytest.raises(InputError, match="at least two"):
        compare.submit(added([simulated_stock()]), QUICK)


@pytest.mark.parametrize(
    "stock",
    [
        simulated_stock(10),
        simulated_stock(excluded_years=(1985, 1986), recruitment_age=3),
        simulated_stock().replace(ssb=None),
        simulated_stock().replace(ssb=[5] * 40),
        simulated_stock().replace(recruitment=3 * simulated_stock().ssb),
        simulated_stock().replace(recruitment=np.repeat([1.0, 9.0], 20)),
    ],
    ids=["short", "gaps and a lag", "no SSB", "constant SSB", "on a curve", "tied values"],
)
def test_the_regimes_page_and_its_null_are_drawn_for_an_awkward_stock(stock):
    (stock_id,) = added([stock])
    assert "detector" in drawn(regimes.PAGE, stock=stock_id)[0].finding
    verdict, _ = regimes.show_null({"stock": stock_id, "settings": {"simulations": 9}})
    assert "Of 9 simulated series" in str(verdict)
