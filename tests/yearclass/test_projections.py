import io

import numpy as np
import pandas as pd
import pytest
import typer
from typer.testing import CliRunner

import yearclass
from engine.errors import InputError
from engine.projection.assessed import BIOLOGY
from tests.age_structured import example
from tests.agepro_files import BOOTSTRAP, input_text
from yearclass.commands import project as commands
from yearclass.commands.hindcast import hindcast


@pytest.fixture
def table(tmp_path):
    at_age = example().at_age
    years, ages = np.meshgrid(at_age.years, at_age.ages, indexing="ij")
    columns = {name: getattr(at_age, name).ravel() for name in ("numbers", "f", *BIOLOGY)}
    path = tmp_path / "simulated.csv"
    pd.DataFrame({"year": years.ravel(), "age": ages.ravel(), **columns}).to_csv(path, index=False)
    return path


@pytest.fixture
def agepro(tmp_path):
    (tmp_path / "case.bsn").write_text(BOOTSTRAP)
    (tmp_path / "case.inp").write_text(input_text(REFPOINT="300 0 0 0"))
    return tmp_path / "case.inp"


def run(command, *arguments):
    cli = typer.Typer()
    cli.command()(command)
    result = CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return pd.read_csv(io.StringIO(result.stdout)) if result.stdout else None


def test_project_prints_the_fixed_columns(table, caplog):
    printed = run(commands.project, table, "--method", "mean", "--years", 4, "--f-multiplier", 0)
    assert ",".join(printed.columns).startswith("stock,method,year,quantity,mean,q05,q50,q95")
    assert printed["quantity"].tolist() == ["recruitment", "ssb", "catch", "f"] * 4
    assert printed["year"].unique().tolist() == [2026, 2027, 2028, 2029]
    assert (printed.query("quantity == 'catch'")["q95"] == 0).all()
    assert "stand-ins are used: Blim" in caplog.text


def test_out_holds_every_table(table, tmp_path):
    flags = ["--method", "mean,ar1", "--catch", "9000,8000", "--start-cv", 0.2, "--draws", 50]
    run(commands.project, table, *flags, "--out", tmp_path / "out")
    written = {path.stem: pd.read_csv(path) for path in (tmp_path / "out").iterdir()}
    assert len(written) == 9
    assert all(set(each["method"]) == {"mean", "ar1"} for each in written.values())
    catches = written["projection"].query("quantity == 'catch' and method == 'ar1'")["q50"]
    assert catches.tolist() == pytest.approx([9000] + [8000] * 9)


def test_an_export_is_printed(table):
    assert run(commands.project, table, "--export", "flr", "--draws", 20).shape == (10, 21)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"f": 0.2, "catch": 5}, "one of --f and --catch"),
        ({"table": "nothing"}, "no table 'nothing'"),
        ({"bootstrap": "absent.bsn"}, "absent.bsn: there is no such file"),
        ({"f": ""}, "not a step"),
    ],
)
def test_mistakes_are_named(table, options, message):
    with pytest.raises(InputError, match=message):
        yearclass.project(table, "mean", **options)


def test_an_agepro_file_is_run_as_written(agepro):
    printed = run(commands.project, agepro)
    assert printed.query("quantity == 'ssb'")["mean"].iloc[0] == pytest.approx(320)
    assert yearclass.project(agepro, table="thresholds")["probability"].iloc[0] == 1
    with pytest.raises(InputError, match="--f-multiplier does not apply"):
        yearclass.project(agepro, f_multiplier=1)
    with pytest.raises(InputError, match="--years does not apply"):
        yearclass.project(agepro, years=10)


def test_a_hindcast_is_cached_and_the_same_from_the_cache(table):
    def hindcast():
        seen = []
        tables = yearclass.hindcast(
            table, "mean,random", draws=20, progress=lambda done, _: seen.append(done)
        )
        return seen[0], tables["forecasts"]

    (before, computed), (after, cached) = hindcast(), hindcast()
    assert (before, after) == (0, 2)
    pd.testing.assert_frame_equal(computed, cached)


def test_hindcast_prints_the_ranking(table):
    flags = ["--methods", "mean,ar1", "--starts", "all", "--horizons", 3, "--draws", 20]
    assert run(hindcast, table, *flags)[["rank", "n"]].to_numpy().tolist() == [
        [1, 43],
        [2, 43],
    ]
