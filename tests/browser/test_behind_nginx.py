"""Accounts and a path prefix, behind a real nginx with the configuration that the docs give."""

import io
import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest

from tests.browser.site import Visit
from tests.prerequisites import ROOT, require
from tests.servers import client, free_port, gunicorn, running

expect = pytest.importorskip("playwright.sync_api", reason="playwright is not installed").expect
NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
SERVER = """daemon off; master_process off; pid nginx.pid; events {}
http { access_log off; client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path f;
uwsgi_temp_path u; scgi_temp_path s; server { listen 127.0.0.1:PORT; LOCATION } }"""


@pytest.fixture
def site(home, tmp_path):
    require(NGINX, "nginx is not installed")
    adding = [sys.executable, "-m", "yearclass", "user", "add", "user1"]
    subprocess.run(adding, input="a long password\n", text=True, cwd=ROOT, check=True)
    docs = (ROOT / "docs" / "deployment.md").read_text("utf-8")
    location, port = re.search(r"```nginx\n(.*?)```", docs, re.S)[1], free_port()
    url = f"http://127.0.0.1:{port}/yearclass"
    with gunicorn(home, workers=2, YEARCLASS_URL=url) as upstream:
        location = location.replace("http://127.0.0.1:8050", upstream)
        configuration = tmp_path / "nginx.conf"
        configuration.write_text(SERVER.replace("PORT", str(port)).replace("LOCATION", location))
        with running([NGINX, "-p", tmp_path, "-c", configuration, "-e", "stderr"], port):
            yield url


def test_log_in_upload_run_and_read_a_table_as_r_would(browser, site, data):
    visit = Visit(browser, site)
    page = visit.page
    page.goto(f"{site}/")
    page.get_by_label("Name").fill("user1")
    page.get_by_label("Password").fill("a long password")
    page.get_by_role("button", name="Log in").click()
    page.locator("#upload").wait_for()
    page.locator("#upload-files").set_input_files(data / "groundfish" / "groundfish.csv")
    page.get_by_role("button", name="Save to library").click()
    page.get_by_role("link", name="dusky_goa").click()
    expect(page.locator(".eyebrow")).to_have_text("dusky_goa")
    visit.follow("Backtest")
    page.get_by_role("button", name="Run backtest").click()
    visit.card("Leaderboard").wait_for()
    visit.follow("Runs")
    expect(page.locator("#run-list")).to_contain_text("user1")
    page.get_by_text("Details").click()
    address = re.search(r'summary <- read.csv\("(.*?)"', page.locator("pre").inner_text())[1]
    assert set(pd.read_csv(io.StringIO(client().get(address).text)).stock) == {"dusky_goa"}
    assert client().get(address.partition("?")[0]).status_code == 401

    page.keyboard.press("Escape")
    assert visit.faults == []
    page.get_by_role("button", name="Log out").click()
    expect(page.get_by_label("Password")).to_be_visible()
    visit.context.close()
