"""What every request and response passes through, whoever is asking."""

import logging
import time
from collections.abc import Callable, Iterable
from typing import Any
from urllib.parse import urlsplit

from flask import Flask, Response, g, request
from werkzeug.exceptions import HTTPException

from engine.errors import InputError
from server.settings import Settings, parse_address

SLOW_SECONDS = 3
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}
# Plotly and Mantine write styles into the page, so those cannot be narrowed.
_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "font-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; "
    "script-src 'self' "
)

_log = logging.getLogger("yearclass.server")


def refusal(status: int, message: str) -> Response:
    """A message as plain text, so that nothing in it can be read as a page."""
    return Response(f"{message}\n", status, mimetype="text/plain")


def guard(app: Flask, settings: Settings, script_hashes: Callable[[], Iterable[str]]) -> None:
    """Check Host and Origin, add the security headers, and keep faults out of responses."""
    _accept_paths_without_prefix(app, settings.prefix)

    @app.before_request
    def check() -> Response | None:
        g.began = time.monotonic()
        return _wrong_host(settings) or _wrong_origin(settings)

    @app.after_request
    def finish(response: Response) -> Response:
        response.headers.update(_HEADERS)
        response.headers.setdefault("Content-Security-Policy", _POLICY + " ".join(script_hashes()))
        if "max-age" in response.headers.get("Cache-Control", ""):
            response.cache_control.public, response.cache_control.private = False, True
        else:
            response.headers.setdefault("Cache-Control", "no-store")
        seconds = time.monotonic() - g.get("began", time.monotonic())
        if seconds > SLOW_SECONDS:
            _log.info("%s %r took %.1f s", request.method, request.path, seconds)
        return response

    @app.errorhandler(Exception)
    def fail(error: Exception) -> Response | HTTPException:
        if isinstance(error, HTTPException):
            return error
        if isinstance(error, InputError):
            return refusal(400, str(error))
        _log.error("%s %r failed", request.method, request.path, exc_info=error)
        return refusal(500, "Something went wrong in Yearclass. The server's log has details.")


def host_name() -> str:
    """The name or address by which the request reached the server."""
    try:
        return urlsplit(f"//{request.host}").hostname or ""
    except ValueError:
        return ""


def _wrong_host(settings: Settings) -> Response | None:
    # Another site can point a name of its own at this server, but never a bare address.
    if host_name() in settings.hosts or parse_address(host_name()):
        return None
    return refusal(400, "This server does not know that host name. Add it to YEARCLASS_HOSTS.")


def _wrong_origin(settings: Settings) -> Response | None:
    origin = request.headers.get("Origin")
    own = (request.host, urlsplit(settings.url).netloc or request.host)
    foreign = origin is not None and origin.partition("://")[2].lower() not in map(str.lower, own)
    if request.method in ("GET", "HEAD") or not foreign:
        return None
    return refusal(403, "The request came from another site. Behind a proxy, set YEARCLASS_URL.")


def _accept_paths_without_prefix(app: Flask, prefix: str) -> None:
    """Serve a proxy that strips the prefix as well as one that keeps it."""
    inner = app.wsgi_app

    def prefixed(environ: dict[str, Any], start_response: Any) -> Any:
        path = environ.get("PATH_INFO", "")
        if not f"{path}/".startswith(prefix):
            environ["PATH_INFO"] = prefix + path.lstrip("/")
        return inner(environ, start_response)

    app.wsgi_app = prefixed  # type: ignore[method-assign]
