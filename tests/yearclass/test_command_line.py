"""The flags and columns that scripts rely on."""

import io
import subprocess
import sys

import pandas as pd
import pytest

import yearclass
from engine.series import series_table
from tests.prerequisites import ROOT
from tests.stocks import simulated_stock
from workspace import library
from yearclass.cli import main

QUANTILES = ["mean", "q025", "q10", "q25", "q50", "q75", "q90", "q975"]
TABLE = series_table([simulated_stock(30, n, name) for n, name in enumerate(["Côd", "ling"])])
TABLE = TABLE[["stock", "year", "recruitment", "ssb"]]


@pytest.fixture
def file(tmp_path):
    TABLE.to_csv(tmp_path / "stocks.csv", index=False)
    return tmp_path / "stocks.csv"


@pytest.fixture
def command(monkeypatch, capsysbinary):
    def run(*arguments, code=0):
        monkeypatch.setattr(sys, "argv", ["yearclass", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        out, error = capsysbinary.readouterr()
        assert (ended.value.code or 0) == code
        return pd.read_csv(io.BytesIO(out)) if out else error.decode()

    return run


def test_read_gives_what_the_file_holds(command, file):
    pd.testing.assert_frame_equal(command("read", file).iloc[:, :4], TABLE)


def test_import_fills_the_library(command, file):
    command("import", file, "--stock", "Côd", "--recruitment-age", 2, "--ssb-unit", "t")
    stock = library.get("cod").stock
    assert (len(library.entries()), stock.lag, stock.ssb_unit) == (1, 2, "t")


def test_diagnose_has_its_columns(command, file):
    assert list(command("diagnose", file))[:4] == ["stock", "shape", "driver", "shift_years"]


def test_forecast_equals_the_python_function(command, file):
    table = command("forecast", file, "--methods", "mean,window", "--years", 3, "--pool-years", 5)
    assert list(table)[:11] == ["stock", "method", "year", *QUANTILES]
    assert table.year.unique().tolist() == [2010, 2011, 2012]
    same = yearclass.forecast(TABLE, ["mean", "window"], years=3, pool_years=5)
    pd.testing.assert_frame_equal(table, same)


def test_backtest_writes_its_tables_and_says_what_to_use(command, file, tmp_path):
    flags = "--methods mean,ar1 --horizons 1,5 --min-train 20 --draws 100 --seed 1 --jobs 1"
    said = command("backtest", file, *flags.split(), "--out", tmp_path / "out")
    forecasts, summary = (
        pd.read_csv(tmp_path / "out" / f"{n}.csv") for n in ("forecasts", "summary")
    )
    assert list(forecasts)[:6] == ["stock", "method", "origin", "year", "horizon", "observed"]
    assert {*QUANTILES, "crps_log", "pit", "mase", "status"} <= set(forecasts)
    assert (forecasts.origin.min(), len(summary)) == (1999, 8)
    assert "5 years ahead" in said


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("forecast {} --methods arr1", "no method 'arr1'. Did you mean ar1?"),
        ("forecast {} --years 0", "Years: should be greater than or equal to 1"),
        ("forecast {} --stock haddock", "haddock"),
        ("backtest {} --horizons soon", "Horizons"),
        ("backtest {} --min-train 30", "too few years to backtest"),
        ("read {}.missing", "stocks.csv.missing"),
        ("read {} --colour red", "--colour"),
        ("user remove nobody", "no account 'nobody'"),
        ("worker", "Set YEARCLASS_BROKER_URL"),
    ],
)
def test_a_mistake_is_one_line_and_exit_code_2(command, file, arguments, message):
    (line,) = command(*arguments.format(file).split(), code=2).splitlines()
    assert message in line


def test_bad_stocks_are_named_with_their_years_and_never_stop_the_others(tmp_path):
    good = TABLE[TABLE.stock == "ling"].astype({"recruitment": object})

    def spoilt(name, **columns):
        return good.assign(stock=name, **columns)

    stocks = [
        good,
        spoilt("short").head(4),
        spoilt("twice", year=good.year.replace(1985, 1984)),
        spoilt("worded", recruitment=good.recruitment.mask(good.year == 1990, "lots")),
        spoilt("flat", recruitment=5),
        spoilt("holed", recruitment=good.recruitment.mask(good.year == 1991, 0)),
    ]
    pd.concat(stocks).to_csv(tmp_path / "mixed.csv", index=False)
    arguments = [sys.executable, "-m", "yearclass", "forecast", tmp_path / "mixed.csv"]
    done = subprocess.run(
        [*arguments, "--methods", "mean"], cwd=ROOT, capture_output=True, check=True
    )
    assert set(pd.read_csv(io.BytesIO(done.stdout)).stock) == {"ling", "holed"}
    lines = done.stderr.decode().splitlines()
    for name, year in {
        "short": 1983,
        "twice": 1984,
        "worded": 1990,
        "flat": 2009,
        "holed": 1991,
    }.items():
        assert any(name in line and str(year) in line for line in lines), name
    assert "paired with the same year's SSB" in lines[-1]
