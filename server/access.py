"""Who may use the server. One check stands before every route, callback and download."""

from collections.abc import Iterable
from enum import StrEnum
from urllib.parse import quote

from flask import Flask, Response, redirect, request
from flask_login import current_user
from werkzeug.wrappers import Response as AnyResponse

from engine.errors import InputError
from server import login
from server.guards import host_name, refusal
from server.settings import Settings, is_loopback
from workspace import accounts, identity, tokens

# The health check says only "ok", and the login form must be reachable.
_PUBLIC = ("yearclass.health", "login.form")
_RELAYED = ("X-Forwarded-For", "X-Forwarded-Host", "X-Real-IP", "Forwarded")
_CHOICES = (
    "Make an account with `yearclass user add NAME`, or set YEARCLASS_USER_HEADER and "
    "YEARCLASS_TRUSTED_PROXY, or set YEARCLASS_OPEN=1 to let in everyone who can reach it."
)


class Mode(StrEnum):
    """How visitors are told apart, in order of precedence."""

    PROXY = "a header from the proxy"
    ACCOUNTS = "accounts"
    OPEN = "no login: whoever can reach it sees every stock"
    LOCAL = "no login: this machine only"


def mode(settings: Settings) -> Mode:
    """It is read afresh each time, so the first account closes a running server."""
    if settings.user_header:
        return Mode.PROXY
    return Mode.ACCOUNTS if accounts.names() else Mode.OPEN if settings.open else Mode.LOCAL


def require_protection(settings: Settings, addresses: Iterable[str]) -> None:
    """Refuse to start where others could reach a server that has no login."""
    exposed = [each for each in (settings.url, *addresses) if each and not is_loopback(each)]
    if exposed and mode(settings) is Mode.LOCAL:
        raise InputError(f"Yearclass will not serve on {exposed[0]} without a login. {_CHOICES}")


def protect(app: Flask, settings: Settings) -> None:
    """Put the check before every request."""
    login.install(app, settings)

    @app.before_request
    def admit() -> AnyResponse | None:
        identity.user.set("")
        if request.endpoint in _PUBLIC:
            return None
        now = mode(settings)
        if now is Mode.LOCAL:
            return _unless_local(settings)
        if now is Mode.OPEN or _has_token(now):
            return None
        return _unless_named(settings) if now is Mode.PROXY else _unless_logged_in(settings)


def _has_token(now: Mode) -> bool:
    if request.endpoint != "yearclass.run_download" or "token" not in request.args:
        return False
    user = tokens.holder(request.args["token"], (request.view_args or {})["run_id"])
    return bool(user and (now is Mode.PROXY or accounts.stamp_of(user)))


def _unless_local(settings: Settings) -> Response | None:
    relayed = settings.url or any(header in request.headers for header in _RELAYED)
    if is_loopback(request.remote_addr) and is_loopback(host_name()) and not relayed:
        return None
    return refusal(403, f"This server has no login, so it serves its own machine only. {_CHOICES}")


def _unless_named(settings: Settings) -> Response | None:
    name = request.headers.get(settings.user_header, "").strip()
    if not name or not settings.trusts(request.remote_addr):
        return refusal(403, "This server is reached through its proxy, after logging in there.")
    # WSGI hands over a header's bytes as Latin-1.
    identity.user.set(name.encode("latin-1").decode(errors="replace"))
    return None


def _unless_logged_in(settings: Settings) -> AnyResponse | None:
    if current_user.is_authenticated:
        identity.user.set(current_user.account.name)
        return None
    # A browser is sent to the form. A script must get an error, not the form as its table.
    if request.method == "GET" and "text/html" in request.headers.get("Accept", ""):
        return redirect(f"{settings.prefix}login?next={quote(request.full_path.rstrip('?'))}")
    return refusal(401, "Log in first. A script needs the address with a token from the Runs page.")
