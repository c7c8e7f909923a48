import pytest

from engine.numbers import whole
from tests.browser.inspection import inspect
from workspace import library

expect = pytest.importorskip("playwright.sync_api").expect


def test_rows_are_edited_in_the_grid_and_saved_with_the_stock(visit):
    page = visit.page
    visit.open("/advice?methods=mean&draws=100&options=f:0.1,f:0.2")
    page.get_by_text("Edit the rows").click()

    def cell(row, column):
        return page.locator(f"#advice-grid [row-index='{row}'] [col-id={column}]")

    page.get_by_role("button", name="Add a row").click()
    cell(2, "target").locator("select").select_option("Catch")
    expect(visit.card("Catch options")).to_contain_text("Catch(2027) =")
    visit.settle()
    cell(2, "value").click()
    cell(2, "value").locator("input").fill("5000")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Put first: Catch(2027) = 5,000").click()
    expect(page.locator("h1")).to_contain_text("A catch of 5,000 t in 2027 means an F of")
    page.get_by_role("button", name="Remove: F = 0.1").click()
    expect(visit.card("Catch options")).not_to_contain_text("F = 0.1")

    page.locator("#advice-intermediate").click()
    page.get_by_role("option", name="A given catch").click()
    page.get_by_role("textbox", name="Catch", exact=True).fill("6000")
    page.keyboard.press("Enter")
    expect(visit.card("Assumptions of the forecast")).to_contain_text("6,000")
    table = visit.table("Catch options")
    assert table["option"].tolist() == ["catch:5000", "f:0.2"]
    expect(visit.card("Catch options")).to_contain_text(whole(table["catch"][1]))

    page.get_by_role("button", name="Save these settings").click()
    expect(page.get_by_text("The report has this table.")).to_be_visible()
    remembered = library.get(library.entries()[0].id).stock.advice
    assert remembered == {"options": "catch:5000,f:0.2", "intermediate": "catch:6000"}
    page.get_by_text("Edit the rows").click()
    inspect(visit, "advice")
