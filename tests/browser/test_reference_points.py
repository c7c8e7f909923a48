import pandas as pd
import pytest

import yearclass
from tests.browser.inspection import inspect
from workspace import library

expect = pytest.importorskip("playwright.sync_api").expect


def test_a_regimes_points_are_estimated_and_adopted(visit, data, tmp_path):
    page, file = visit.page, tmp_path / "cod.csv"
    rows = pd.read_csv(data / "reference_points" / "eqsim_at_age.csv").query("stock == 'codNS'")
    rows.assign(stock="cod").to_csv(file, index=False)
    yearclass.import_stocks(file)
    visit.open("/projection?stock=cod&methods=mean")
    page.get_by_role("link", name="Estimate reference points").click()
    expect(page.locator("h1")).to_contain_text("What are FMSY and Blim")
    visit.enter("Ages of F", "2-4")
    page.get_by_text("More settings").click()
    visit.enter("Replicates", "100")
    page.get_by_role("button", name="Estimate").click()
    expect(page.locator("h1")).to_contain_text("the recruitment assumption matters")
    inspect(visit, "reference-points")

    page.get_by_role("group", name="Recruitment assumption").get_by_text("Regime since").click()
    expect(visit.card("Adopt for the stock")).to_contain_text("Regime since")
    shown = visit.table("ICES points").query("assumption == 'current_regime'")
    page.get_by_role("button", name="Adopt the ICES points").click()
    expect(page.get_by_role("button", name="These ICES points are in use")).to_be_disabled()
    stock, points = library.get("cod").stock, dict(zip(shown["point"], shown["value"], strict=True))
    assert stock.reference_points["blim"] == pytest.approx(points["blim"])
    assert stock.reference_points["fpa"] == pytest.approx(points["fp05"])
    assert stock.at_age.fbar_ages == (2, 4)

    page.get_by_role("link", name="Project", exact=True).click()
    expect(visit.card("Risk table")).to_be_visible()
    expect(page.get_by_text("stand-ins")).to_have_count(0)
