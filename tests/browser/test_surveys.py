import pytest

import yearclass
from tests.browser.test_environment import pick

expect = pytest.importorskip("playwright.sync_api").expect


def test_haddock_is_given_its_surveys_which_sharpen_the_next_year_class(visit, data):
    page, indices = visit.page, data / "surveys" / "survey_indices.csv"
    haddock = yearclass.read(data / "age_structured" / "at_age.csv", stock="had.27.5a")
    stock_id = yearclass.import_stocks(haddock.query("year <= 2012"), recruitment_age=1).id[0]
    visit.open(f"/surveys?stock={stock_id}")
    upload = page.locator("#indices-upload input")
    upload.set_input_files({"name": "notes.txt", "mimeType": "text/plain", "buffer": b"many"})
    expect(page.get_by_role("dialog")).to_contain_text("no table was found")
    page.keyboard.press("Escape")

    upload.set_input_files(indices)
    expect(page.locator("#indices-preview")).to_contain_text("Spring survey, age 1")
    page.click("#indices-save")
    expect(page.locator("h1")).to_contain_text("With the surveys, the 2012 year class is put at")
    assert visit.table("RCT3 table").year_class.unique().tolist() == [2012, 2013, 2014]

    pick(visit, "Issue date", "End of May 2013")
    page.click("#surveys-save")
    expect(page.locator(".heading")).to_contain_text("issued in May 2013")
    assert visit.table("Surveyed year classes").indices.tolist() == [1]
    visit.open(f"/forecast?stock={stock_id}&methods=blend,rct3")
    assert visit.table("RCT3 table").series[0] == "Spring survey, age 1"
