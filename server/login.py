"""Logging in and out."""

import logging
from datetime import timedelta
from urllib.parse import quote

from flask import Blueprint, Flask, redirect, render_template, request, session
from flask.typing import ResponseReturnValue
from flask_login import LoginManager, UserMixin, login_user, logout_user

from server.settings import Settings
from workspace import accounts

SESSION_DAYS = 7

_log = logging.getLogger("yearclass.server")


class _User(UserMixin):
    def __init__(self, account: accounts.Account) -> None:
        self.account, self.id = account, account.stamp


def install(app: Flask, settings: Settings) -> None:
    """Add the session cookie and the routes."""
    app.config.update(
        SECRET_KEY=accounts.secret_key(),
        SESSION_COOKIE_NAME="yearclass",
        SESSION_COOKIE_PATH=settings.prefix,
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=settings.url.startswith("https"),
        # Or a slow response from before logging out would log the user in again.
        SESSION_REFRESH_EACH_REQUEST=False,
        PERMANENT_SESSION_LIFETIME=timedelta(days=SESSION_DAYS),
    )
    manager = LoginManager(app)
    manager.session_protection = None
    manager.user_loader(lambda stamp: (found := accounts.with_stamp(stamp)) and _User(found))
    routes = Blueprint("login", __name__, template_folder="templates")

    @routes.route("/login", methods=["GET", "POST"])
    def form() -> ResponseReturnValue:
        if not accounts.names() or settings.user_header:
            return redirect(settings.prefix)
        if request.method == "GET":
            return render_template("login.html")
        return _attempt(settings)

    @routes.post("/logout")
    def leave() -> ResponseReturnValue:
        logout_user()
        session.clear()
        return redirect(f"{settings.prefix}login")

    app.register_blueprint(routes, url_prefix=settings.prefix)


def _attempt(settings: Settings) -> ResponseReturnValue:
    request.max_content_length = 10_000
    name, address = request.form.get("name", "").strip(), _visitor(settings)
    try:
        account = accounts.authenticate(name, request.form.get("password", ""), address)
    except accounts.Throttled as error:
        _log.warning("Login of %r from %s was throttled", name, address)
        return render_template("login.html", name=name, error=str(error)), 429
    if account is None:
        _log.warning("Login of %r from %s failed", name, address)
        return render_template("login.html", name=name, error="Wrong name or password."), 401
    session.clear()
    session.permanent = True
    login_user(_User(account))
    _log.info("%s logged in from %s", account.name, address)
    # Built on the prefix, so that the address cannot lead to another site.
    onward = request.args.get("next", "").removeprefix(settings.prefix).lstrip("/")
    return redirect(settings.prefix + quote(onward, safe="/?=&,%+:"))


def _visitor(settings: Settings) -> str:
    """The visitor's address. A proxy's word is taken only if the proxy was named."""
    relayed = request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()
    peer = request.remote_addr or ""
    return relayed[:60] if relayed and settings.trusts(peer) else peer
