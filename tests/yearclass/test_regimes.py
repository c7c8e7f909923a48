import io

import pandas as pd
import pytest
import typer
from typer.testing import CliRunner

import yearclass
from engine.errors import InputError
from engine.series import series_table
from tests.prerequisites import needs_hmmlearn
from tests.stocks import simulated_stock
from workspace.export import to_csv
from yearclass import compare
from yearclass.commands import compare as compare_command
from yearclass.commands import regimes as regimes_command


@pytest.fixture
def file(tmp_path):
    stocks = [simulated_stock(30, seed, f"-{seed}" if seed else "NA1") for seed in range(11)]
    table = series_table([*stocks, simulated_stock(6, name="short")])
    table[["stock", "year", "recruitment", "ssb"]].to_csv(tmp_path / "stocks.csv", index=False)
    return tmp_path / "stocks.csv"


def printed(command, *arguments):
    cli = typer.Typer()
    cli.command()(command)
    result = CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
    return result.stdout


def test_regimes_prints_a_row_a_detector_and_follows_its_flags(file):
    flags = ["--stock", "NA1", "--simulations", 19, "--pelt", "mean_and_variance", "--jobs", 1]
    table = pd.read_csv(io.StringIO(printed(regimes_command.regimes, file, *flags)), dtype=str)
    assert " ".join(table.detector) == "pelt barry_hartigan local_level hmm agreement step any"
    assert table.null_rho.notna().all()
    diagnosis = yearclass.diagnose(file, stock="NA1", regimes="mean_and_variance")
    assert table.shift_years[0] == diagnosis.shift_years[0]


def test_compare_agrees_with_diagnose_and_names_what_it_leaves_out(file, caplog):
    stocks = compare(file, simulations=0).stocks
    assert "short: too few years" in caplog.text
    shared = ["stock", "shape", "driver", "shift_years", "spearman", "dcca"]
    pd.testing.assert_frame_equal(stocks[shared], yearclass.diagnose(file)[shared])


def test_compare_reads_back_the_folder_of_a_backtest(file, tmp_path):
    backtest = yearclass.backtest(file, "mean,ar1,geomean10", horizons=1, draws=50, jobs=1)
    (tmp_path / "forecasts.csv").write_bytes(to_csv(backtest.forecasts))
    out = tmp_path / "out"
    printed(
        compare_command.compare, file, "--forecasts", tmp_path, "--simulations", 0, "--out", out
    )
    assert len(pd.read_csv(out / "scores.csv")) == 33
    direct = compare(file, backtest.forecasts, simulations=0).regressions
    assert set(direct.stocks) == {11}
    assert pd.read_csv(out / "regressions.csv").effect.tolist() == pytest.approx(direct.effect)


def test_mistakes_are_named(file, tmp_path):
    for options, reason in (
        ({"forecasts": file}, "has no column method"),
        ({"forecasts": tmp_path / "absent"}, "cannot be read"),
        ({"threshold": 2}, "Probability threshold"),
        ({"stock": "short"}, "too few years"),
    ):
        with pytest.raises(InputError, match=reason):
            compare(file, **options)


@needs_hmmlearn
def test_a_stock_with_no_ssb_gets_the_gaussian_detector_beside_stocks_that_have_it(tmp_path):
    stocks = [simulated_stock(30, 0, "full"), simulated_stock(30, 1, "bare").replace(ssb=None)]
    table = series_table(stocks)[["stock", "year", "recruitment", "ssb"]]
    table.loc[table.year >= 1995, "recruitment"] /= 20
    table.to_csv(file := tmp_path / "stocks.csv", index=False)
    rows = pd.read_csv(
        io.StringIO(printed(regimes_command.regimes, file, "--simulations", 5)), dtype=str
    )
    (gaussian,) = rows[rows.detector == "gaussian_hmm"].itertuples()
    assert (gaussian.stock, gaussian.shift_years, gaussian.status) == ("bare", "1995", "ok")
    compared = compare(file, simulations=0)
    assert compared.stocks.set_index("stock").gaussian_hmm_years.dropna().to_dict() == {
        "bare": "1995"
    }
    assert compared.detectors.set_index("detector").with_shift["gaussian_hmm"] == 1
