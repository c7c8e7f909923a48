"""Bringing, checking and editing stocks."""

import numpy as np
import pytest

from workspace import library

expect = pytest.importorskip("playwright.sync_api", reason="playwright is not installed").expect
RECRUITS = np.random.default_rng(0).integers(500, 900, 20)


def paste(visit, text):
    visit.open("/")
    visit.page.get_by_text("Or paste cells").click()
    visit.page.get_by_label("Pasted cells").fill(text)
    visit.page.get_by_role("button", name="Read the cells").click()


def test_pasted_cells_are_paired_checked_remedied_and_edited(visit):
    page, name = visit.page, "<img src=x> Côd"
    rows = [f"{name}\t{2000 + n}\t{r if n < 17 else 777}\t{10 + n}" for n, r in enumerate(RECRUITS)]
    paste(visit, "\n".join(["stock\tYr\tRec\tSSB", *rows]))
    page.get_by_label("Recruitment age").first.fill("3")
    page.get_by_label("Unit of recruitment").fill("<b>millions")
    expect(page.locator("#preview-pairing tbody tr").nth(3)).to_contain_text("200010.0")
    page.get_by_role("button", name="Save to library").click()

    expect(page.locator(".eyebrow")).to_have_text(name)
    expect(page.locator(".ytitle").first).to_have_text("Recruitment (<b>millions)")
    stock_id = next(entry.id for entry in library.entries() if entry.name == name)
    page.get_by_role("button", name="Leave out these years").click()
    page.get_by_role("button", name="Undo").wait_for()
    assert library.get(stock_id).stock.excluded_years == (2017, 2018, 2019)
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("main")).to_contain_text("identical in 2017-2019")

    visit.settle()
    page.get_by_role("button", name="Edit stock").click()
    page.get_by_label("Name").fill("Cod")
    page.get_by_label("First year used").fill("2002")
    page.get_by_role("button", name="Save changes").click()
    expect(page.locator(".eyebrow")).to_have_text("Cod")
    assert library.get(stock_id).stock.excluded_years == (2000, 2001)

    visit.settle()
    page.get_by_role("button", name="Edit stock").click()
    page.get_by_role("button", name="Delete stock").click()
    page.get_by_text("1 deleted stock").click()
    page.get_by_role("button", name="Restore").click()
    expect(page.get_by_role("link", name="Cod", exact=True)).to_be_visible()


def test_an_unclear_table_is_settled_with_the_column_picker(visit):
    page = visit.page
    rows = [f"{2000 + n},{r},{2 * r},{10 + n}" for n, r in enumerate(RECRUITS)]
    paste(visit, "\n".join(["year,alpha,beta,ssb", *rows]))
    expect(page.get_by_role("dialog")).to_contain_text("One thing is unclear")
    expect(page.get_by_role("button", name="Save to library")).to_be_disabled()
    page.get_by_role("dialog").get_by_label("Recruitment column").first.click()
    page.get_by_role("option", name="beta").click()
    expect(page.locator("#preview-pairing tbody tr").first).to_contain_text("1,680")


def test_bad_input_is_explained_by_stock_and_year(visit):
    paste(visit, "stock,year,recruitment\nling,2000,5\nling,2000,6\nhake,2000,5\nhake,2001,lots")
    expect(visit.page.get_by_role("dialog")).to_contain_text("ling: duplicate year 2000")


def test_a_file_past_the_limit_is_refused_before_it_is_sent(visit, tmp_path):
    with (tmp_path / "huge.sso").open("wb") as file:
        file.truncate(2**29 + 1)
    visit.upload(tmp_path / "huge.sso")
    expect(visit.page.get_by_role("alert")).to_contain_text("huge.sso: over the limit of 512 MB")
