import pytest

from tests.workspace.sources.mocks import NOAA_FILE, Reply, closed_port, serving
from workspace import library

expect = pytest.importorskip("playwright.sync_api").expect


@pytest.fixture(scope="module")
def mocks():
    with serving() as services:
        yield services


@pytest.fixture(scope="module")
def server_environment(mocks):
    """Every source is at a closed port unless a mock stands in, so none is ever the live one."""
    with closed_port() as offline:
        yield offline | mocks.environment


@pytest.fixture
def page(visit, mocks):
    """The Stocks page of a library that holds only the examples."""
    mocks.reset()
    library.delete(entry.id for entry in library.entries() if not entry.simulated)
    visit.open("/")
    return visit.page


def real_stocks():
    return {entry.name: entry.vintages for entry in library.entries() if not entry.simulated}


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_a_failure_is_explained_and_a_second_try_loads_ram(page, visit, mocks):
    expect(page.locator(".invitation")).to_be_visible()
    mocks.fail("/ram", Reply(status=403), times=2)
    press(page, "Load RAM Legacy")
    expect(page.get_by_role("alert")).to_contain_text("The library is unchanged")
    assert real_stocks() == {}
    press(page, "Load RAM Legacy")
    expect(page.get_by_role("dialog")).to_contain_text("3 stocks saved")
    expect(page.get_by_role("dialog")).to_contain_text("Licence: CC BY 4.0")
    press(page, "Done")
    expect(page.locator("h1")).to_contain_text("3 real stocks")
    expect(page.locator(".invitation")).to_have_count(0)
    visit.settle()
    assert mocks.count("versions/latest") == 2, "drawing the page again must not fetch again"


def test_an_ices_stock_is_searched_for_and_picked_with_its_vintages(page):
    press(page, "Search ICES SAG")
    page.get_by_label("Search ICES SAG").and_(page.locator("input")).fill("gadus")
    rows = page.locator("#source-offers .ag-row[row-id]:has([col-id=name])")
    expect(rows).to_have_count(1)
    rows.get_by_role("checkbox").check()
    press(page, "Load 1 stock")
    expect(page.get_by_role("dialog")).to_contain_text("1 stock saved")
    page.keyboard.press("Escape")
    expect(page.locator("h1")).to_contain_text("1 real stock")
    assert real_stocks() == {"cod.27.sim": 2}


def test_all_of_noaa_loads_from_the_saved_copy_when_the_service_fails(page, mocks):
    press(page, "Search NOAA Stock SMART")
    expect(page.get_by_role("dialog")).to_contain_text("US Government work")
    press(page, "Close")
    mocks.fail("/noaa", Reply(status=403))
    press(page, "Search NOAA Stock SMART")
    expect(page.get_by_role("dialog")).to_contain_text("The copy saved on")
    page.get_by_label("With past assessments").uncheck()
    press(page, "Load all 2")
    expect(page.get_by_role("dialog")).to_contain_text("2 stocks saved")
    assert list(real_stocks().values()) == [0, 0]


def test_a_download_shows_its_progress_and_can_be_cancelled(page, mocks):
    mocks.fail(NOAA_FILE, Reply(bytes(2**22), cut=2**20, stall=True))
    press(page, "Search NOAA Stock SMART")
    expect(page.locator("#source-label")).to_contain_text("1.0 of 4.0 MB")
    expect(page.get_by_role("button", name="Load RAM Legacy")).to_be_disabled()
    press(page, "Cancel")
    expect(page.locator("#source-outcome")).to_have_text("Cancelled.")
    assert real_stocks() == {}
    expect(page.get_by_role("button", name="Load RAM Legacy")).to_be_enabled(timeout=20_000)
    press(page, "Search NOAA Stock SMART")
    expect(page.get_by_role("button", name="Load all 2")).to_be_visible()


def test_a_load_goes_on_after_the_page_is_left(page, visit, mocks):
    mocks.fail("/ram", Reply(status=429, headers={"Retry-After": "4"}))
    press(page, "Load RAM Legacy")
    expect(page.locator("#source-label")).to_contain_text("Waiting 4 s")
    page.locator("nav a", has_text="Methods").click()
    for _ in range(300):
        if not real_stocks():
            page.wait_for_timeout(200)
    visit.settle()
    assert len(real_stocks()) == 3
