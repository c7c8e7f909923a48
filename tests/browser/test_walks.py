"""The tutorial's three jobs, by the links and buttons that a new user sees."""

import re

import docx
import pandas as pd
import pytest

from tests.browser.inspection import inspect

expect = pytest.importorskip("playwright.sync_api", reason="playwright is not installed").expect


def bring(visit, file, walk):
    visit.upload(file)
    expect(visit.page.get_by_role("dialog")).to_contain_text("understood")
    inspect(visit, f"{walk}-preview")
    visit.page.get_by_role("dialog").get_by_role("button", name="Save").click()


def test_a_stock_synthesis_report_becomes_an_assumption_and_a_document(visit, data):
    page = visit.page
    visit.open("/")
    inspect(visit, "library")
    folder = data / "formats" / "stock_synthesis" / "bothnian_herring_3.30.15"
    bring(visit, folder / "Report.sso.gz", "herring")
    expect(visit.card("Fitted curves")).to_be_visible()
    inspect(visit, "herring-stock")

    page.get_by_role("link", name="Backtest it").click()
    page.get_by_role("button", name="Run backtest").click()
    expect(visit.card("Leaderboard")).to_be_visible()
    inspect(visit, "herring-backtest")
    page.get_by_role("link", name="Forecast with").click()
    expect(page.locator("h1")).to_contain_text("puts recruitment in")
    inspect(visit, "herring-forecast")
    page.get_by_role("link", name="Project it").click()
    expect(visit.card("Risk table")).to_be_visible()

    page.get_by_role("link", name="Write the report").click()
    page.get_by_role("button", name="Write the report").click()
    expect(page.locator("h1")).to_contain_text("as the recruitment assumption")
    expect(visit.card("The assumptions compared").locator("tbody tr")).to_have_count(4)
    inspect(visit, "herring-report")
    word = docx.Document(str(visit.download(page.get_by_text("Word document"))))
    assert page.locator("h1").inner_text() in " ".join(each.text for each in word.paragraphs)


def test_north_sea_cod_at_age_gives_the_f_for_a_risk_of_five_percent(visit, data, tmp_path):
    page, rows = visit.page, pd.read_csv(data / "age_structured" / "at_age.csv")
    rows = rows.query("stock == 'cod.27.47d20'").assign(stock="North Sea cod")
    rows.to_csv(tmp_path / "cod.csv", index=False)
    bring(visit, tmp_path / "cod.csv", "cod")
    expect(page.locator(".eyebrow")).to_have_text("North Sea cod")
    visit.follow("Projection")
    visit.enter("Blim", "70000")
    inspect(visit, "cod-projection")

    visit.show("Risk over F")
    expect(page.locator("h1")).to_contain_text(
        re.compile(r"5% risk of SSB below Blim .* depending")
    )
    inspect(visit, "cod-profile")
    solved = visit.table("F for the accepted risk").dropna(subset="f")
    assert len(solved) > 2 and solved["f"].is_unique
    assert solved["achieved"].between(0.045, 0.05).all()


def test_the_sandeel_table_gives_a_verdict_on_acting(visit, data):
    page = visit.page
    bring(visit, data / "covariates" / "north_sea_sandeel.csv", "sandeel")
    page.get_by_role("link", name="san.sa.1r").click()
    expect(page.locator(".eyebrow")).to_have_text("san.sa.1r")
    visit.follow("Covariates")
    inspect(visit, "sandeel-covariates")
    visit.follow("Value")
    page.get_by_role("button", name="Run backtest").click()
    expect(page.locator("#verdict")).to_contain_text("paid")
    inspect(visit, "sandeel-value")
    page.get_by_role("link", name="Open the outlook sheet").click()
    expect(page.locator("h1")).to_contain_text("Recruitment in 2021")
    inspect(visit, "sandeel-outlook")


@pytest.mark.parametrize(
    "title", ["Regimes", "Hindcast", "Compare", "Experiments", "Runs", "Methods"]
)
def test_the_other_pages_are_accessible(visit, title):
    visit.open(f"/{title.lower()}?stock=regime-shift-simulated&simulations=19")
    inspect(visit, title.lower())
