"""The path from a real file to a backtest's result."""

import re

import pandas as pd
import pytest

from tests.runs import eventually
from workspace.runs import store

expect = pytest.importorskip("playwright.sync_api", reason="playwright is not installed").expect


def test_from_the_groundfish_file_to_a_downloaded_backtest(visit, data):
    page = visit.page
    visit.upload(data / "groundfish" / "groundfish.csv")
    expect(page.get_by_role("dialog")).to_contain_text("36 stocks understood")
    page.get_by_role("button", name="Save to library").click()
    expect(page.locator("h1")).to_contain_text("36 real stocks")
    page.get_by_label("Search the library").fill("pop_g")
    page.get_by_role("link", name="pop_goa").click()

    expect(page.locator("h1")).to_contain_text("in 1985. Spawning biomass")
    expect(visit.card("Fitted curves").locator("tbody tr")).to_have_count(5)
    expect(page.locator(".js-plotly-plot")).to_have_count(4)
    figure = visit.card("Stock and recruitment")
    assert visit.download(figure.get_by_text("SVG")).read_text().startswith("<svg")
    assert visit.download(figure.get_by_text("PNG")).read_bytes().startswith(b"\x89PNG")

    visit.follow("Forecast")
    expect(page.locator("h1")).to_contain_text("recruitment in 2021")
    table = pd.read_csv(visit.download(page.get_by_text("Table CSV")))
    draws = pd.read_csv(visit.download(page.get_by_text("Draws CSV")))
    assert {"mean", "ar1", "beverton_holt", "simplex", "hmm", "pelt"} <= set(table.method)
    medians = draws.groupby(["method", "year"], sort=False).recruitment.median()
    assert medians.tolist() == pytest.approx(table.q50.tolist())

    visit.follow("Backtest")
    page.get_by_role("button", name="Run backtest").click()
    expect(page.get_by_role("button", name="Cancel")).to_be_visible()
    page.reload()
    expect(visit.card("Leaderboard").locator("tbody tr")).to_have_count(table.method.nunique())
    forecasts = pd.read_csv(visit.download(page.get_by_text("Forecasts CSV")))
    assert set(forecasts.stock) == {"pop_goa"} and set(forecasts.status) == {"ok"}
    assert (forecasts.origin.min(), forecasts.year.max()) == (1996, 2020)

    page.get_by_text("Design a new backtest").click()
    page.get_by_role("button", name="Run backtest").click()
    expect(page.locator("main")).to_contain_text("7 of 7 stock-method pairs came from the cache")


def test_a_run_is_cancelled_named_deleted_and_restored(visit):
    page = visit.page
    visit.open("/backtest?stock=dome-simulated&stocks=set:all&methods=all&draws=100000")
    page.get_by_role("button", name="Run backtest").click()
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("h1")).to_have_text("The backtest was cancelled.")
    eventually(lambda: not store.recent()[0].computing)

    visit.follow("Runs")
    latest = page.locator("#run-list tbody tr").first
    latest.get_by_text("Details").click()
    page.get_by_label("Name").fill("<b>Mine</b>")
    page.get_by_role("button", name="Rename").click()
    expect(latest).to_contain_text("<b>Mine</b>")
    visit.settle()
    latest.get_by_text("Delete").click()
    page.get_by_text("1 deleted run").click()
    page.get_by_text("Restore", exact=True).click()
    expect(latest).to_contain_text("<b>Mine</b>")


def test_settings_live_in_the_address_and_back_undoes_them(visit):
    page = visit.page
    visit.open("/forecast?stock=dome-simulated&methods=mean")
    rows = visit.card("Forecast table").locator("tbody tr")
    years = page.get_by_role("textbox", name=re.compile("^Years"))
    years.fill("3")
    page.keyboard.press("Enter")
    expect(rows).to_have_count(3)
    assert "years=3" in page.url
    page.locator("#stock-picker").click()
    page.keyboard.type("spasm")
    page.get_by_role("option", name="Spasmodic").click()
    expect(page.locator(".eyebrow")).to_contain_text("Spasmodic")
    expect(rows).to_have_count(3)
    page.go_back()
    expect(page.locator(".eyebrow")).to_contain_text("Dome")
    page.go_back()
    expect(rows).to_have_count(10)
    expect(years).to_have_value("10")
