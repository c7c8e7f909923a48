"""Picking recruitment and SSB from a model's own report."""

import pytest

from tests.workspace.readers.test_named_series import RECRUITS, SSB, YEARS, admb
from workspace import library

expect = pytest.importorskip("playwright.sync_api", reason="playwright is not installed").expect


def test_series_are_picked_by_clicking_and_the_choice_serves_the_next_file(visit, tmp_path):
    page, dialogue = visit.page, visit.page.get_by_role("dialog")
    (tmp_path / "first.rep").write_text(admb())
    (tmp_path / "second.rep").write_text(admb(YEARS + 1))
    visit.upload(tmp_path / "first.rep")
    expect(page.locator(".series .plot")).to_have_count(2)
    expect(page.get_by_role("button", name="Save to library")).to_be_disabled()
    page.get_by_role("button", name="young is Recruitment").click()
    expect(dialogue).to_contain_text("which series is SSB")
    page.get_by_role("button", name="mature is SSB").click()
    expect(dialogue).to_contain_text("1 stock understood")
    page.get_by_role("button", name="Save to library").click()
    expect(page.locator(".eyebrow")).to_have_text("first")
    stock = library.get(next(each.id for each in library.entries() if each.name == "first")).stock
    assert (stock.recruitment[0], stock.ssb[0]) == (RECRUITS[0], SSB[0])

    visit.upload(tmp_path / "second.rep")
    expect(dialogue).to_contain_text("as picked for an earlier file")
    expect(page.get_by_role("button", name="mature is SSB", pressed=True)).to_be_visible()
