import re
import subprocess
import sys

import pytest

from engine.errors import InputError
from server.access import require_protection
from server.build import ASSETS, build_app
from server.settings import Settings
from tests.prerequisites import ROOT
from tests.runs import computed, submitted
from tests.servers import free_port
from workspace import accounts, identity, tokens

PASSWORD = "a long password"
REMOTE = {"REMOTE_ADDR": "192.0.2.7"}
PROXY = {"USER_HEADER": "X-User", "TRUSTED_PROXY": "192.0.2.0/28"}


@pytest.fixture
def serve(monkeypatch):
    """Flask's test client, which opens no socket."""

    def client(**variables):
        for name, value in variables.items():
            monkeypatch.setenv(f"YEARCLASS_{name}", value)
        return build_app(Settings.from_environment()).server.test_client()

    yield client
    identity.user.set("")


def log_in(client, name="user1", password=PASSWORD, path="/login", **options):
    return client.post(path, data={"name": name, "password": password}, **options)


def every_route(client):
    for rule in client.application.url_map.iter_rules():
        for method in rule.methods:
            yield method, re.sub(r"<[^>]+>", "x", rule.rule)
    yield from (("GET", f"/assets/{path.name}") for path in ASSETS.iterdir())


@pytest.mark.parametrize("login", ["accounts", "proxy", "none"])
def test_every_route_refuses_a_visitor_who_is_not_logged_in(serve, login):
    if login == "accounts":
        accounts.add("user1", PASSWORD)
    client = serve(**(PROXY if login == "proxy" else {}))
    routes = list(every_route(client))
    admitted = {
        path
        for method, path in routes
        if client.open(path, method=method, environ_base=REMOTE).status_code not in (401, 403)
    }
    assert ("POST", "/_dash-update-component") in routes
    assert admitted == {"/health", "/login"}


def test_on_loopback_there_is_no_login_but_a_relayed_request_is_refused(serve):
    client = serve()
    assert client.get("/").status_code == 200
    assert client.get("/", headers={"X-Forwarded-For": "192.0.2.7"}).status_code == 403


def test_the_operator_may_open_it(serve):
    assert serve(OPEN="1").get("/", environ_base=REMOTE).status_code == 200


def test_logging_in_leads_back_to_the_page_and_logging_out_ends_it(serve):
    accounts.add("user1", PASSWORD)
    client = serve()
    form = client.get("/stock?stock=cod&log=true", headers={"Accept": "text/html"}).location
    response = log_in(client, path=form)
    assert response.location == "/stock?stock=cod&log=true"
    assert {"HttpOnly", "SameSite=Lax"} <= set(response.headers["Set-Cookie"].split("; "))
    assert client.get("/_dash-layout").status_code == 200
    client.post("/logout")
    assert client.get("/_dash-layout").status_code == 401


@pytest.mark.parametrize("onward", ["https://a.example", "//a.example", "/\\a.example", "/%09/a"])
def test_logging_in_never_leads_to_another_site(serve, onward):
    accounts.add("user1", PASSWORD)
    assert re.match(r"/[\w%]", log_in(serve(), path=f"/login?next={onward}").location)


def test_passwords_are_hashed_and_guesses_throttled(serve, home):
    accounts.add("user1", PASSWORD)
    assert PASSWORD.encode() not in (home / "yearclass.sqlite").read_bytes()
    client = serve()
    guesses = [log_in(client, "USER1", "wrong", environ_base=REMOTE) for _ in range(6)]
    assert [each.status_code for each in guesses] == [401] * 5 + [429]
    assert log_in(client, environ_base=REMOTE).status_code == 429
    assert log_in(client).status_code == 302


def test_a_name_in_the_form_stays_text(serve):
    accounts.add("user1", PASSWORD)
    assert "<b>" not in log_in(serve(), '"><b>').text


def test_a_token_opens_one_runs_tables_until_the_password_changes(serve):
    accounts.add("user1", PASSWORD)
    mine, other = computed(submitted()).id, computed(submitted(2)).id
    client, token = serve(), tokens.issue(mine, "user1")

    def status(path, token=token):
        return client.get(path, query_string={"token": token}).status_code

    assert status(f"/runs/{mine}/summary.csv") == 200
    assert {status(f"/runs/{other}/summary.csv"), status("/download/draws.csv")} == {401}
    assert {status(f"/runs/{mine}/summary.csv", bad) for bad in ("", "é.é", token[:-3])} == {401}
    log_in(client)
    accounts.set_password("user1", "another long one")
    assert {status(f"/runs/{mine}/summary.csv"), status("/_dash-layout")} == {401}


def test_the_identity_header_is_believed_only_from_the_named_proxy(serve):
    client, header = serve(**PROXY), {"X-User": "user1"}
    assert client.get("/", headers=header).status_code == 403
    assert client.get("/", headers=header, environ_base=REMOTE).status_code == 200
    assert identity.user.get() == "user1"


def test_a_header_without_a_proxy_is_refused(serve):
    with pytest.raises(InputError, match="needs YEARCLASS_TRUSTED_PROXY"):
        serve(USER_HEADER="X-User")


def test_a_strange_host_or_origin_is_refused(serve):
    client = serve(OPEN="1", HOSTS="fish.example")
    assert client.get("/", headers={"Host": "other.example"}).status_code == 400
    assert client.get("/", headers={"Host": "fish.example:8050"}).status_code == 200
    for origin, status in (("http://localhost", 200), ("http://localhost:99", 403), ("null", 403)):
        headers = {"Origin": origin, "X-Requested-With": "a"}
        assert client.post("/uploads", headers=headers).status_code == status


def test_under_https_and_a_prefix_the_cookie_keeps_to_them(serve):
    accounts.add("user1", PASSWORD)
    response = log_in(serve(URL="https://fish.example/yc"), path="/yc/login")
    assert {"Secure", "Path=/yc/"} <= set(response.headers["Set-Cookie"].split("; "))
    assert response.location == "/yc/"


def test_a_fault_shows_no_traceback_and_every_response_has_the_headers(serve, monkeypatch):
    monkeypatch.setattr("workspace.runs.store.get", lambda _run: 1 / 0)
    response = serve().get("/runs/a/b.csv")
    assert response.status_code == 500
    assert "division" not in response.text and "Traceback" not in response.text
    assert "default-src 'self'" in response.headers["Content-Security-Policy"]
    assert response.headers["Cache-Control"] == "no-store"


def test_it_does_not_start_beyond_loopback_without_a_login():
    with pytest.raises(InputError, match=r"will not serve on 0\.0\.0\.0 without a login"):
        require_protection(Settings(), ["127.0.0.1", "::1", "0.0.0.0"])
    accounts.add("user1", PASSWORD)
    require_protection(Settings(), ["0.0.0.0"])


@pytest.mark.parametrize(
    "command", ["app.py --host 0.0.0.0 --port {}", "-m gunicorn --bind 0.0.0.0:{} app:server"]
)
def test_no_way_of_starting_gets_round_that(command):
    if "gunicorn" in command and sys.platform == "win32":
        pytest.skip("gunicorn does not run on Windows")
    arguments = [sys.executable, *command.format(free_port()).split()]
    done = subprocess.run(arguments, cwd=ROOT, capture_output=True, text=True, timeout=180)
    assert done.returncode != 0
    assert "yearclass user add" in done.stderr and "Traceback" not in done.stderr
