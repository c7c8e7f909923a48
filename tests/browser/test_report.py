"""From a projection's settings to the documents, with one button."""

import docx
import pytest

from tests.age_structured import example
from tests.browser.site import Visit
from tests.reports import sheets
from workspace import library

expect = pytest.importorskip("playwright.sync_api", reason="playwright is not installed").expect


def test_one_button_gives_the_three_files_with_the_projections_settings(visit, browser, tmp_path):
    page = visit.page
    stock = next(entry.id for entry in library.entries() if entry.name == example().name)
    quick = "methods=mean&tested=mean,ar1&draws=50&simulations=0"
    visit.open(f"/report?stock={stock}&blim=4321&by=f&f=0.25&years=4&{quick}")
    page.get_by_role("button", name="Write the report").click()
    expect(page.locator("h1")).to_contain_text("as the recruitment assumption")
    expect(visit.card("Wording for the assessment report")).to_contain_text("F = 0.25")

    tables = sheets(visit.download(page.get_by_text("Excel workbook")).read_bytes())
    assert tables["f_at_risk"]["value"].iloc[0] == 4321
    word = docx.Document(str(visit.download(page.get_by_text("Word document"))))
    saved = tmp_path / "report.html"
    saved.write_bytes(visit.download(page.get_by_text("HTML document")).read_bytes())

    reader = Visit(browser, tmp_path.as_uri())
    reader.open(saved.as_uri())
    widths = reader.page.locator("img").evaluate_all("all => all.map(each => each.naturalWidth)")
    assert len(widths) == len(word.inline_shapes) == 13
    assert min(widths) > 0
    expect(reader.page.locator("table")).to_have_count(len(word.tables))
    assert reader.faults == []
