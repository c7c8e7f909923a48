"""What is served keeps its type on a Windows whose registry calls everything plain text."""

import mimetypes
import re

import pytest

from server.build import ASSETS, build_app
from server.media_types import media_type
from server.settings import Settings

EXPECTED = {"js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}


@pytest.fixture(params=["", "/fish"])
def site(request, monkeypatch):
    """A client and the app's prefix."""
    monkeypatch.setenv("YEARCLASS_URL", f"http://localhost{request.param}")
    monkeypatch.setenv("YEARCLASS_OPEN", "1")
    client = build_app(Settings.from_environment()).server.test_client()
    mimetypes.guess_type("loads the registry")
    for extension in EXPECTED:
        monkeypatch.setitem(mimetypes.types_map, f".{extension}", "text/plain")
    assert mimetypes.guess_type("a.js")[0] == "text/plain"
    return client, request.param


def test_all_that_the_page_loads_has_its_own_type(site):
    client, prefix = site
    links = re.findall(r'(?:src|href)="(/[^"?]+\.(js|css|svg))', client.get(f"{prefix}/").text)
    assert {extension for _, extension in links} == set(EXPECTED)
    later = f"{prefix}/_dash-component-suites/dash/dcc/async-graph.js"
    for link, extension in [*links, (later, "js")]:
        response = client.get(link)
        assert (response.status_code, response.mimetype) == (200, EXPECTED[extension]), link


def test_a_page_or_an_error_is_never_called_a_script(site):
    client, prefix = site
    for path in ("page.js", "assets/absent.js", "_dash-component-suites/absent.js"):
        assert client.get(f"{prefix}/{path}").mimetype == "text/html"


def test_every_asset_is_of_a_known_type():
    names = [path.name for path in ASSETS.rglob("*") if path.is_file()]
    assert [name for name in names if media_type(name) == "application/octet-stream"] == []
