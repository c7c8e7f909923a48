"""Every front door gives the value analysis's own numbers."""

import pandas as pd
import pytest

import yearclass
from engine.backtest.settings import BacktestSettings
from engine.value.settings import Stakes, ValueSettings
from engine.value.total import Portfolio
from tests.front_doors import Site, assert_same, command
from tests.runs import computed
from tests.stocks import simulated_stock
from workspace import library
from workspace.analyses import value
from workspace.analyses.track_record import TrackRecord
from workspace.runs import backtest

STOCKS = [simulated_stock(seed=n, name=f"s{n}") for n in (0, 1)]
DESIGN = {"horizons": (1,), "min_train": 22, "draws": 50, "seed": 3}
SCORING = {"reference": "geomean10", "since": 2004}
STAKES = {"event": "high", "cost": 2, "loss": 5}


@pytest.fixture
def result():
    judging = ValueSettings(**SCORING), Stakes(**STAKES), Portfolio.of(STOCKS)
    return value.run(STOCKS, BacktestSettings(**DESIGN), ["ar1"], *judging)


def test_the_function_and_the_command(result, tmp_path, caplog):
    file, out = tmp_path / "simulated.csv", tmp_path / "out"
    series = [{"stock": s.name, "year": s.years, "recruitment": s.recruitment} for s in STOCKS]
    pd.concat(map(pd.DataFrame, series)).to_csv(file, index=False)
    settings = {"methods": "ar1", "portfolio": "all", **DESIGN, **SCORING, **STAKES}
    called = yearclass.value(file, **settings).tables()
    assert all(each in caplog.text for each in result.cautions)
    assert_same(command("value", file, **settings, out=out), result.tables["skill"])
    assert list(called) == list(result.tables)
    for name, table in result.tables.items():
        assert_same(called[name], table)
        assert_same(pd.read_csv(out / f"{name}.csv"), table)


@pytest.mark.parametrize(("row", "members"), [(1, ["s1"]), (2, ["s0", "s1"])])
def test_the_page_shows_a_row_of_it(result, row, members):
    library.add(STOCKS)
    run = computed(backtest.submit(["s0", "s1"], ["ar1"], BacktestSettings(**DESIGN)))
    query = {"run": run.id, "stock": "s1", "portfolio": members, **SCORING, **STAKES}
    heading, body = Site().page("/value", **query)
    assert heading == result.findings[row]
    assert result.tables["decisions"]["verdict"][row] in body
    stocks = [each for each in STOCKS if each.name in members]
    record = TrackRecord(backtest.result_of(run), stocks, "ar1", 1, result.settings)
    assert_same(record.by_stock(), result.tables["skill"][: len(members) + 1])
