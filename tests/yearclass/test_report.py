"""The command, and that the command printed in a report reproduces it."""

import shlex
import shutil
import sys
from base64 import b64decode

import numpy as np
import pandas as pd
import pytest

import yearclass
from components.report import html, word
from components.report.static import image
from engine.report.settings import ReportSettings
from engine.series import series_table
from server.build import build_app
from server.settings import Settings
from tests.age_structured import example
from tests.reports import QUICK, Page, sheets
from tests.runs import computed
from tests.stocks import simulated_stock
from workspace import library, start_numbers
from workspace.home import folder
from workspace.readers import File
from workspace.runs import report
from yearclass.cli import main


@pytest.fixture(autouse=True)
def one_figure_for_all(monkeypatch):
    """Drawing would take most of these tests' time, and the writers' own tests cover it."""
    drawn = {}

    def first(figure, kind, _stamp):
        return drawn.get(kind) or drawn.setdefault(kind, image(figure, kind))

    for writer in (html, word):
        monkeypatch.setattr(writer, "image", first)


@pytest.fixture
def run_line(monkeypatch, tmp_path):
    def run(line):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(sys, "argv", shlex.split(line))
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code or 0

    return run


def test_the_command_in_a_report_on_an_edited_stock_gives_the_same_tables(
    run_line, tmp_path, monkeypatch
):
    (added,) = library.add([example()])
    edited = example().replace(name="Côd 'IV' & co", excluded_years=(1980, 1981))
    library.update(added.id, library.get(added.id).revision, edited, "Edited")
    numbers = example().at_age.numbers[-1] * np.random.default_rng(0).lognormal(0, 0.2, (20, 10))
    rows = "\n".join(" ".join(map(str, row)) for row in numbers)
    settings = ReportSettings(
        **QUICK | {"methods": "mean,random,ar1", "simulations": 3},
        horizons=(1, 2),
        min_train=42,
        seed=7,
        harvest="catch:1234.5,multiplier:0.8",
        blim=1e4 / 3,
        p_star=(0.25, 0.4),
        pelt="mean_and_variance",
        compare="random",
        method_settings={"pool_years": 6, "bias_correction": True, "cohort_smooth": False},
    )
    key = start_numbers.keep(File("start.bsn", rows.encode()))
    run = computed(report.submit(added.id, report.ReportRequest(settings=settings, bootstrap=key)))
    library.update(added.id, library.get(added.id).revision, example(), "Edited again")
    shutil.rmtree(folder("bootstraps"))
    client = build_app(Settings.from_environment()).server.test_client()
    first = sheets(client.get(f"/report/{run.id}.xlsx").data)

    # All that the reader has is the HTML file, on another machine.
    page = Page(client.get(f"/report/{run.id}.html").data)
    for _, link in page.tags:
        if "download" in link:
            (tmp_path / link["download"]).write_bytes(b64decode(link["href"].partition(",")[2]))
    (line,) = [each for each in page.text.splitlines() if each.startswith("yearclass report")]
    monkeypatch.setenv("YEARCLASS_HOME", str(tmp_path / "elsewhere"))
    assert run_line(line) == 0

    again = sheets(next((tmp_path / "reproduced").glob("*.xlsx")).read_bytes())
    assert list(again) == list(first)
    assert {"leaderboard", "forecast", "risk", "p_star", "detectors", "curves"} <= set(first)
    assert (first["data"]["use"] == "left out").sum() == 2
    for name, table in first.items():
        pd.testing.assert_frame_equal(again[name], table, check_exact=True)


def test_a_stock_synthesis_report_gives_an_assumption_and_its_wording(data, tmp_path):
    model = data / "formats" / "stock_synthesis" / "bothnian_herring_3.30.15"
    made = yearclass.report(model, out=tmp_path / "new", **QUICK | {"f_multiplier": 0.5})
    assert sorted(made.files) == ["docx", "html", "json", "xlsx"]
    assert made.recommendation.startswith("Use ")
    assert made.tables["omitted"].empty
    text = Page(made.files["html"].read_bytes()).text
    assert "Wording for the assessment report" in text
    assert "0.5 × recent F" in text
    assert "imulated data" not in text
    assert list(sheets(made.files["xlsx"].read_bytes())) == list(made.tables)


def test_a_file_of_several_stocks_needs_one_to_be_named(run_line, tmp_path, capsys):
    stocks = [simulated_stock(3, name=name) for name in ("cod", "ling")]
    series_table(stocks).iloc[:, :4].to_csv(tmp_path / "two.csv", index=False)
    assert run_line("yearclass report two.csv --out folder") == 2
    assert "Choose one with --stock: cod, ling." in capsys.readouterr().err
    assert not (tmp_path / "folder").exists()
    assert run_line("yearclass report two.csv --stock ling --out folder") == 0
    assert all((tmp_path / line).is_file() for line in capsys.readouterr().out.splitlines())
    assert len(list((tmp_path / "folder").glob("ling_*"))) == 4
