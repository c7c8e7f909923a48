import numpy as np
import pytest

from tests.stocks import simulated_stock
from workspace import library

expect = pytest.importorskip("playwright.sync_api").expect


def test_a_shift_is_dated_and_tested_and_the_settings_are_in_the_url(visit):
    stock, page = simulated_stock(name="Simulated collapse"), visit.page
    stock = stock.replace(recruitment=stock.recruitment * np.where(stock.years < 2001, 1, 0.02))
    visit.open(f"/regimes?stock={library.add([stock])[0].id}&simulations=199")
    expect(page.locator("h1")).to_contain_text("All four detectors agree on a shift in 2001")
    expect(page.locator("#regime-null")).to_contain_text("Autocorrelation alone is unlikely")
    assert visit.table("Dates").set_index("year").detectors[2001] == 4

    page.get_by_text("More settings").click()
    field = page.locator(".field", has_text="Residual limit").locator("input")
    field.fill("9")
    field.press("Enter")
    expect(page.locator("h1")).to_contain_text("Three of four")
    expect(page.locator("#regime-null")).to_contain_text("Of 199 simulated series")
    assert "residual_limit=9" in page.url
    page.go_back()
    expect(page.locator("h1")).to_contain_text("All four")


def test_stocks_are_compared_backtested_and_opened_from_a_point(visit):
    stocks = [simulated_stock(26, n, f"Simulated {n}", region="Test Sea") for n in range(11)]
    ids, page = [each.id for each in library.add(stocks)], visit.page
    visit.open(f"/compare?stock={ids[0]}&stocks=region:Test Sea")
    page.get_by_role("button", name="Compare stocks").click()
    expect(page.locator("h1")).to_contain_text("10 other stocks")
    table = visit.table("All stocks", "Stocks CSV")
    page.get_by_role("columnheader", name="Sd", exact=True).click()
    first = page.locator(".ag-row[row-index='0'] a")
    expect(first).to_have_text(table.stock[table.sd_log.idxmin()])

    page.get_by_role("button", name="Backtest these stocks").click()
    expect(visit.card("What worked for the 5 stocks most like it")).to_be_visible()
    for part, card in (
        ("Forecast skill", "MASE by period"),
        ("Error and sensitivity", "Effects on the log error"),
        ("Drivers and shifts", "DCCA against Spearman"),
    ):
        page.locator(".views label", has_text=part).click()
        expect(visit.card(card).locator(".cartesianlayer")).to_be_attached()

    visit.open(f"/compare?stock={ids[0]}")
    # The third panel is of sd, and its first trace has every stock but the chosen one.
    point = visit.card("Where it sits").locator(".x3y3 .scatterlayer .point").nth(3)
    point.hover(force=True)
    expect(page.locator(".hoverlayer .hovertext")).to_be_visible()
    name = page.locator(".hoverlayer .hovertext tspan.line").first.text_content()
    point.click(force=True)
    page.wait_for_url("**/stock?stock=*")
    expect(page.locator(".eyebrow")).to_have_text(name)
    expect(page.locator(".lead")).to_contain_text("DCCA")
