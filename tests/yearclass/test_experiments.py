import io

import pandas as pd
import pytest
from typer.testing import CliRunner

import yearclass
from engine.series import series_table
from tests.stocks import simulated_stock
from yearclass.cli import cli

TINY = {"rhos": 0.5, "replicates": 2, "later_starts": "", "less_informative": False}
FLAGS = ["--replicates", 1, "--later-starts", "", "--no-less-informative"]


def printed(*arguments):
    arguments = ["experiment", *map(str, arguments)]
    return CliRunner().invoke(cli, arguments, catch_exceptions=False).stdout


def test_the_summary_has_its_fixed_columns_and_a_row_for_each_rho_and_estimator(tmp_path):
    printed("autocorrelation", "--preset", "quick", "--rhos", "-0.25,0", *FLAGS, "--out", tmp_path)
    summary = pd.read_csv(tmp_path / "summary.csv")
    fixed = "rho,estimator,converged,rho_estimate,aare_data,aare_forecast,coverage50"
    assert ",".join(summary.columns[:7]) == fixed
    assert summary["rho"].tolist() == [-0.25] * 5 + [0] * 5
    assert " ".join(summary["estimator"][:5]) == "true zero internal external marginal"
    assert summary["rho_estimate"][:2].tolist() == [-0.25, 0]
    written = {path.stem for path in tmp_path.glob("*.csv")}
    assert written == {"summary", "replicates", "years", "example"}


def test_a_result_depends_on_its_seed_and_not_on_what_else_is_in_the_design():
    def external(**changes):
        fits = yearclass.experiment("autocorrelation", cache=False, **TINY | changes)["replicates"]
        return fits.query("rho == 0.5 and estimator == 'external'")["aare_forecast"].tolist()

    alone = external(estimators="external")
    assert external(rhos=[0, 0.5], estimators=["internal", "external"]) == alone
    assert external(estimators="external", seed=2) != alone


def test_more_replicates_reuse_those_in_the_cache():
    yearclass.experiment("autocorrelation", estimators="zero", **TINY)
    seen, more = [], TINY | {"replicates": 3, "estimators": "zero"}
    yearclass.experiment("autocorrelation", progress=lambda *now: seen.append(now), **more)
    assert seen == [(2, 3), (3, 3)]


def test_a_design_is_set_from_one_stock_of_a_file(tmp_path):
    stocks = [simulated_stock(name=name) for name in "ab"]
    file = tmp_path / "stocks.csv"
    series_table(stocks)[["stock", "year", "recruitment", "ssb"]].to_csv(file, index=False)
    with pytest.raises(yearclass.InputError, match="one stock, not 2"):
        printed("autocorrelation", file)
    text = printed("autocorrelation", file, "--stock", "b", "--estimators", "zero", *FLAGS)
    assert len(pd.read_csv(io.StringIO(text))) == 2


@pytest.mark.parametrize(
    ("name", "options", "reason"),
    [
        ("nothing", {}, "no experiment 'nothing': only detection, regimes, autocorrelation"),
        ("autocorrelation", {"preset": "slow"}, "should be quick or full, not 'slow'"),
        ("autocorrelation", {"rho": 0.5}, "has no setting 'rho'"),
        ("autocorrelation", {"stock": "cod"}, "'stock' needs a file"),
        ("autocorrelation", {"jobs": 0}, "Jobs: should be at least 1"),
    ],
)
def test_a_mistake_is_named(name, options, reason):
    with pytest.raises(yearclass.InputError, match=reason):
        yearclass.experiment(name, **options)
