import pytest
from scipy.stats import gmean

from engine.numbers import brief
from workspace import library

expect = pytest.importorskip("playwright.sync_api").expect


def test_the_groups_assumption_is_entered_checked_shown_first_and_removed(visit):
    page = visit.page
    visit.open("/forecast?methods=mean")
    stock = library.get(library.entries()[0].id).stock
    page.get_by_role("button", name="Enter it").click()
    dialogue = page.get_by_role("dialog")
    dialogue.get_by_label("First year").fill("2090")
    expect(dialogue).to_contain_text("needs 2 estimates")
    dialogue.get_by_label("The latest years").check()
    dialogue.get_by_role("textbox", name="Last years dropped").fill("2")
    number = brief(gmean(stock.recruitment[stock.usable][-10:-2]), 6)
    expect(dialogue).to_contain_text(number)
    dialogue.get_by_role("button", name="Save with the stock").click()
    expect(page.locator("h1")).to_contain_text("The group's assumption puts recruitment")
    expect(page.locator(".assumption")).to_contain_text(number)

    page.get_by_role("button", name="Change it").click()
    dialogue.get_by_label("Typed values").check()
    dialogue.get_by_label("Year 1").fill("1234.5")
    expect(dialogue).to_contain_text("Fixed at 1,234.5")
    dialogue.get_by_role("button", name="Remove").click()
    expect(page.locator("h1")).to_contain_text("Long-term mean puts recruitment")
