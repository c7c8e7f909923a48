"""Every front door gives the projection's own numbers."""

import io

import pandas as pd
import pytest
from plotly.io.json import to_json_plotly
from typer.testing import CliRunner

import yearclass
from components.query import Query
from engine.numbers import amount
from engine.projection.settings import ProjectionSettings
from pages.page import View
from pages.projection import page
from server.build import build_app
from server.settings import Settings
from tests.age_structured import example
from tests.reports import analysed
from workspace import library
from workspace.analyses import projection
from workspace.readers.stock_file import stock_file
from yearclass.cli import cli

METHODS = ["mean", "ar1"]
SETTINGS = {
    "years": 4,
    "draws": 50,
    "seed": 3,
    "blim": 20_000,
    "rebuild_target": 40_000,
    "start_cv": 0.2,
}
TABLES = ["projection", "risk", "profile", "f_at_risk", "catch_options", "rebuilding", "p_star"]


@pytest.fixture(scope="module")
def result():
    return projection.run(example(), ProjectionSettings(harvest="f:0.3", **SETTINGS), METHODS)


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "simulated.stock.json"
    path.write_bytes(stock_file(example()))
    return path


def assert_same(tables, result):
    for name in TABLES:
        pd.testing.assert_frame_equal(tables[name], result.tables[name], check_dtype=False)


def test_the_function_and_the_command(result, file, tmp_path, caplog):
    assert_same(yearclass.projection_tables(file, METHODS, f=0.3, **SETTINGS), result)
    assert all(each in caplog.text for each in (*result.findings, *result.cautions))
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in SETTINGS.items()]
    words = ["project", str(file), "--method=mean,ar1", "--f=0.3", f"--out={tmp_path}", *flags]
    CliRunner().invoke(cli, words, catch_exceptions=False)
    assert_same({name: pd.read_csv(tmp_path / f"{name}.csv") for name in TABLES}, result)


def test_the_page_and_its_downloads(result):
    client = build_app(Settings.from_environment()).server.test_client()
    (added,) = library.add([example()])
    query = {"stock": added.id, "methods": "mean,ar1", "by": "f", "f": 0.3, **SETTINGS}
    replies = {name: client.get(f"/projection/{name}.csv", query_string=query) for name in TABLES}
    assert_same({name: pd.read_csv(io.BytesIO(replies[name].data)) for name in TABLES}, result)
    shown = page.content(View(Query({name: str(value) for name, value in query.items()})))
    assert shown.detail.lower() in result.findings[0].lower()
    medians = result.tables["projection"].query("quantity == 'ssb'")["q50"]
    body = to_json_plotly(shown.body)
    assert all(f'"{amount(each)}"' in body for each in medians)


def test_the_report(result):
    report = analysed(
        example(), methods="mean", use="mean", compare="ar1", harvest="f:0.3", **SETTINGS
    )
    assert_same(report.tables, result)
    assert report.tables["projection_notes"]["note"][0] == result.findings[0]


def test_a_profile_is_carried_on_to_an_f_for_the_accepted_risk_that_lies_beyond_it():
    low = projection.run(example(), ProjectionSettings(years=3, draws=50, blim=2000), ["mean"])
    (solved,) = low.tables["f_at_risk"]["f"]
    assert low.tables["profile"]["f"].max() < solved < low.profile_beyond()["f"].max()
