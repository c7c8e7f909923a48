import re

import pandas as pd
import pytest

import yearclass
from tests.yearclass.test_value import SANDEEL
from workspace import library

expect = pytest.importorskip("playwright.sync_api").expect


def type_in(visit, label, text):
    visit.page.get_by_label(label).and_(visit.page.locator("input")).fill(text)
    visit.page.keyboard.press("Enter")
    visit.settle()


def pick(visit, label, *options):
    visit.page.get_by_label(label).and_(visit.page.locator("input")).click()
    for option in options:
        visit.page.get_by_role("option", name=option, exact=True).click()
    visit.page.keyboard.press("Tab")
    visit.settle()


def test_cod_is_given_a_temperature_whose_effect_is_negative(visit, data):
    page, folder = visit.page, data / "covariates"
    cod = pd.read_csv(folder / "north_sea_cod.csv").query("series == 'ICES, data to 2012'")
    stock_id = yearclass.import_stocks(cod.iloc[:, :4], recruitment_age=1).id[0]
    visit.open(f"/covariates?stock={stock_id}")
    expect(page.locator("h1")).to_have_text("This stock has no covariates yet.")
    upload = page.locator("#attach-upload input")
    upload.set_input_files({"name": "notes.txt", "mimeType": "text/plain", "buffer": b"warm"})
    expect(page.get_by_role("alert")).to_contain_text("no covariate was found")

    upload.set_input_files(folder / "north_sea_sst_annual.csv")
    expect(page.locator("#attach-preview")).to_contain_text("1940")
    page.click("#attach-save")
    expect(page.locator("h1")).to_contain_text("sst_annual_ersst covers all 50 recruitments")

    upload.set_input_files(folder / "north_sea_sst_monthly.csv")
    for label, option in (("Series", "north_sea"), ("Mean from", "Feb"), ("Mean to", "Jun")):
        page.get_by_role("dialog").get_by_label(label).and_(page.locator("input")).click()
        page.get_by_role("option", name=option, exact=True).click()
        page.get_by_text("Attach from").click()
    expect(page.locator("#attach-preview")).to_contain_text("north_sea Feb-Jun")
    page.click("#attach-save")
    expect(page.locator("h1")).to_contain_text("north_sea Feb-Jun covers only 22 of the 50")
    spring = library.get(stock_id).stock.covariates[1]
    assert spring.values[:23] == pytest.approx(cod.sst_feb_jun_ahoi.dropna(), abs=0.001)
    page.get_by_role("button", name="Remove north_sea Feb-Jun").click()
    expect(page.locator("h1")).to_contain_text("One covariate is in use")

    page.get_by_role("link", name="See the effects").click()
    expect(page.locator("h1")).to_contain_text("Recruitment is lower when sst_annual_ersst is high")
    page.get_by_text("What if", exact=True).click()
    expect(page.locator("h1")).to_contain_text(re.compile(r"sst_annual_ersst goes with \d+% less"))
    pick(visit, "Its future", "Hold a value")
    medians = []
    for temperature in ("10", "11"):
        type_in(visit, "Value held", temperature)
        medians.append(visit.table(re.compile("^Forecast")).q50.iloc[-1])
    assert 0.5 < medians[1] / medians[0] < 0.75


def test_the_sandeel_table_its_verdict_and_its_outlook_come_from_the_pages(visit, data):
    page, file = visit.page, data / "covariates" / "north_sea_sandeel.csv"
    stocks = yearclass.import_stocks(file, recruitment_age=0)
    visit.open(f"/covariates?stock={stocks.id[0]}")
    for quarter in range(1, 5):
        page.get_by_label(f"sst_q{quarter}: used").uncheck()
    for name in ("tsb_age1plus_approx", "n1", "total_n_age1plus"):
        page.get_by_label(f"{name}: delay", exact=True).fill("-1")
    page.get_by_label("sst_annual_ersst: lag").fill("1")
    pick(visit, "Also apply to other stocks", *stocks.stock[1:])
    page.click("#covariates-save")
    expect(page.get_by_text("Saved for 4 stocks.")).to_be_visible()

    everything = ",".join(stocks.id)
    visit.open(f"/value?stock={stocks.id[0]}&stocks={everything}&methods=gam_ensemble&min_train=14")
    page.click("#value-run")
    page.wait_for_selector("#verdict")
    expect(page.get_by_text("make skill look better than it is")).to_be_visible()
    page.locator(".judging summary", has_text="More settings").click()
    type_in(visit, "First year scored", "2007")
    pick(visit, "Portfolio", *stocks.stock[:2])
    expect(page.locator(".eyebrow")).to_have_text("san.sa.1r + san.sa.2r")
    expected = yearclass.value(file, "gam_ensemble", portfolio=stocks.stock[:2], **SANDEEL).skill
    pd.testing.assert_frame_equal(visit.table("Skill by stock"), expected, check_dtype=False)

    type_in(visit, "My loss", "90000")
    type_in(visit, "My cost", "100000")
    expect(page.locator("#verdict")).to_contain_text("costs at least as much as the loss")
    type_in(visit, "My cost", "40000")
    expect(page.locator("#verdict")).to_contain_text(re.compile(r"\d,\d00 a year.*14 .* too few"))

    page.get_by_role("link", name="Open the outlook sheet").click()
    expect(page.locator("h1")).to_contain_text("Recruitment in 2021")
    outlook = visit.table(re.compile("^Forecast")).iloc[0]
    expect(page.locator(".chances strong").first).to_have_text(f"{outlook.p_low:.0%}")
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 1
