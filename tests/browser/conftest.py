import importlib.util

import pytest

from tests.browser.site import CHROMIUM, QUIET, Visit
from tests.prerequisites import require
from tests.runs import PATIENCE_SECONDS
from tests.servers import gunicorn


@pytest.fixture(scope="module")
def browser():
    require(CHROMIUM, "Chromium is not on PATH; set CHROMIUM to its path")
    for package in ("playwright", "axe_playwright_python", "gunicorn"):
        require(importlib.util.find_spec(package), f"{package} is not installed")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=1000 * PATIENCE_SECONDS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@pytest.fixture(scope="module")
def server_environment():
    """Variables for the server. A test module may override this."""
    return {}


@pytest.fixture(scope="module")
def server_home(tmp_path_factory):
    return tmp_path_factory.mktemp("server")


@pytest.fixture(scope="module")
def address(browser, server_home, server_environment):
    """A server for the module's tests, whose library starts with the examples."""
    with gunicorn(server_home, **server_environment) as served:
        yield served


@pytest.fixture
def visit(browser, address, server_home, monkeypatch):
    """A fresh page. The test shares the server's workspace, and fails on any fault in the page."""
    monkeypatch.setenv("YEARCLASS_HOME", str(server_home))
    opened = Visit(browser, address)
    yield opened
    opened.context.close()
    assert opened.faults == []
