import numpy as np
import pandas as pd
import pytest

import yearclass
from engine.projection.dynamics import survivors
from tests.age_structured import example
from tests.workspace.test_at_age_entry import SERIES, last_year_as_cells
from workspace import library
from workspace.readers import read_paths

expect = pytest.importorskip("playwright.sync_api").expect


@pytest.fixture
def cod(data, tmp_path):
    rows = pd.read_csv(data / "age_structured" / "at_age.csv").query("stock == 'cod.27.47d20'")
    rows.assign(stock="North Sea cod").to_csv(tmp_path / "cod.csv", index=False)
    return tmp_path / "cod.csv"


@pytest.fixture
def simulated(visit):
    return library.add([example()])[0].id


def test_a_risk_says_what_it_includes_and_links_to_its_record(visit, simulated):
    page = visit.page
    visit.open(f"/projection?stock={simulated}&methods=mean")
    expect(page.locator(".risk-note")).to_contain_text("past revisions")
    assert visit.table("Where the doubt about SSB comes from")["share"][0] > 0.99
    page.get_by_role("combobox", name="Doubt about the stock").click()
    page.get_by_role("option", name="None").click()
    expect(page.locator(".risk-note")).to_contain_text("Taken as exact: the starting numbers")
    assert set(visit.table("Risk table")["uncertainty"]) == {"none"}
    page.get_by_role("link", name="How far to trust a risk").click()
    expect(page.locator("h1")).to_contain_text("of later estimates")


def test_north_sea_cod_goes_from_file_to_risk_table(visit, cod):
    page = visit.page
    visit.upload(cod)
    page.get_by_role("dialog").get_by_role("button", name="Save").click()
    expect(page.locator(".eyebrow")).to_have_text("North Sea cod")
    visit.follow("Projection")
    expect(page.locator("h1")).to_contain_text("on the recruitment method")

    visit.enter("Blim", "70000")
    risks = visit.table("Risk table")
    methods = risks["method"].unique().tolist()
    scripted = yearclass.project(cod, methods, table="risk", blim=70_000)
    assert risks["probability"].tolist() == pytest.approx(scripted["probability"].tolist())
    expect(visit.card("Risk table").locator("tbody tr")).to_have_count(2 * len(methods))

    page.get_by_role("slider").press("Home")
    page.wait_for_url("**multiplier=0*")
    assert visit.table("Risk table")["probability"].sum() < risks["probability"].sum()
    page.go_back()
    assert visit.table("Risk table").equals(risks)

    page.get_by_role("button", name="Save Blim with the stock").click()
    expect(page.get_by_role("button", name="Save Blim")).to_have_count(0)
    assert library.get("north-sea-cod").stock.reference_points == {"blim": 70_000}


def test_a_typed_catch_is_kept_exactly_and_flagged_when_out_of_reach(visit, simulated):
    visit.open(f"/projection?stock={simulated}&methods=mean")
    visit.page.locator(".harvest label", has_text="Catch").click()
    visit.enter("Catch (t)", "9876543")
    expect(
        visit.page.get_by_role("alert").filter(has_text="cannot always be taken")
    ).to_be_visible()
    assert visit.table("Projection table", "Table CSV")["asked"].max() == 9_876_543

    visit.enter("First years", "nonsense")
    expect(visit.page.locator(".lead")).to_contain_text("'nonsense' is not a step")


def test_one_stocks_limits_do_not_follow_to_another(visit, simulated):
    visit.open(f"/projection?stock={simulated}&methods=mean&blim=123&years=5")
    visit.page.locator("#stock-picker").click()
    visit.page.get_by_role("option", name="Dome").click()
    expect(visit.page.locator(".eyebrow")).to_contain_text("Dome")
    assert "years=5" in visit.page.url
    assert "blim" not in visit.page.url


def test_every_view_has_its_table_and_a_bootstrap_widens_p_star(visit, simulated, tmp_path):
    visit.open(f"/projection?stock={simulated}&methods=mean,ar1&draws=200&uncertainty=none")
    for view, card, rows in (
        ("Risk over F", "F for the accepted risk", 2),
        ("deterministic", "SSB in 2035", 2),
        ("Export", "FLR", 10),
        ("Rebuilding", "Rebuilding F", 2),
    ):
        visit.show(view)
        assert len(visit.table(card)) == rows

    narrow, at_age = visit.table("Catch at P*")["catch"], example().at_age
    start = survivors(at_age.numbers[-1], at_age.f[-1] + at_age.m[-1], plus_group=True)
    np.savetxt(tmp_path / "start.bsn", np.linspace(0.5, 1.5, 50)[:, None] * start)
    visit.page.locator("#bootstrap-file input").set_input_files(tmp_path / "start.bsn")
    expect(visit.page.get_by_text("from 50 bootstrap replicates")).to_be_visible()
    assert visit.table("Catch at P*")["catch"][0] < 0.8 * narrow[0]


def test_a_stock_without_ages_is_given_them_by_table_or_by_file(visit, cod):
    page, series = visit.page, read_paths([cod]).stocks[0].replace(at_age=None, name="Cod series")
    pasted, uploaded = library.add([SERIES, series])
    visit.open(f"/projection?stock={pasted.id}&methods=mean")
    expect(page.locator("h1")).to_have_text("This stock has no at-age data yet.")
    page.get_by_label("Table of ages").fill(last_year_as_cells())
    page.get_by_role("button", name="Add these ages").click()
    expect(visit.card("Risk table")).to_be_visible()

    visit.open(f"/projection?stock={uploaded.id}&methods=mean")
    page.locator("#upload-files").set_input_files(cod)
    expect(visit.card("Risk table")).to_be_visible()


def test_a_hindcast_runs_and_leads_back_to_the_projection(visit, simulated):
    visit.open(f"/hindcast?stock={simulated}&methods=mean,ar1,random")
    visit.page.get_by_role("button", name="Run hindcast").click()
    expect(visit.page.locator("h1")).to_contain_text("Median SSB 5 years ahead")
    assert len(visit.table("Errors by method")) == 3
    visit.page.locator("label", has_text="Bias").last.click()
    expect(visit.card("Bias by stock and method").locator(".heatmaplayer")).to_be_visible()
    visit.page.get_by_role("link", name="Project them").click()
    expect(visit.page.locator(".lead")).to_contain_text("Across 3 methods")
