"""One download over HTTP: time-outs, retries that honour Retry-After, and a limit on size."""

import hashlib
import io
import logging
import os
import time
from collections.abc import Callable
from dataclasses import dataclass
from http import HTTPStatus

import requests
from urllib3.exceptions import HTTPError, InvalidHeader, ReadTimeoutError
from urllib3.util import Retry

from engine.errors import InputError
from engine.numbers import fixed
from workspace.readers.limits import MEGABYTE
from workspace.sources.service import Absent, Progress, Unavailable, Unreachable

# Seconds before each further attempt, unless the service asks for longer.
PAUSES = (0.5, 1.0, 2.0)
LONGEST_WAIT = 120
CONNECT_SECONDS = 10
SILENCE_SECONDS = 60
LONGEST_DOWNLOAD = 3600
PASSING_FAULTS = (408, 429, 500, 502, 503, 504)

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Download:
    """An address, the most bytes to accept from it, and their MD5 if the service gives one."""

    url: str
    limit: int
    md5: str = ""
    # Shown with the megabytes received. A small reply needs none.
    label: str = ""


class _Again(Exception):
    """A failure that may pass."""

    def __init__(self, failure: Unavailable, wait: float = 0) -> None:
        self.failure, self.wait = failure, wait


def md5_of(content: bytes) -> str:
    return hashlib.md5(content, usedforsecurity=False).hexdigest()


def download(session: requests.Session, wanted: Download, progress: Progress) -> bytes:
    """The whole of a reply, or `Unavailable` with the reason."""
    pauses = iter(PAUSES)
    while True:
        try:
            return _attempt(session, wanted, progress)
        except _Again as again:
            if (pause := next(pauses, None)) is None:
                raise again.failure from None
            if again.wait > pause:
                waiting = f"The service is busy. Waiting {fixed(again.wait, 0)} s, as it asks."
                _log.warning(waiting)
                progress(waiting, 0, 0)
            time.sleep(max(pause, again.wait))


def _attempt(session: requests.Session, wanted: Download, progress: Progress) -> bytes:
    def received(size: int, total: int) -> None:
        if wanted.label:
            whole = f" of {total / MEGABYTE:,.1f}" if total else ""
            progress(f"{wanted.label}: {size / MEGABYTE:,.1f}{whole} MB", size, total)

    silence = _silence()
    timeout = (min(CONNECT_SECONDS, silence), silence)
    try:
        with session.get(wanted.url, stream=True, timeout=timeout) as reply:
            _require_success(reply)
            content = _body(reply, wanted.limit, received)
    except requests.exceptions.SSLError:
        raise Unreachable(
            "its certificate could not be verified. If your network inspects traffic, name its "
            "certificate file in REQUESTS_CA_BUNDLE"
        ) from None
    except requests.TooManyRedirects:
        raise Unavailable("it redirects without end") from None
    except (requests.RequestException, HTTPError) as error:
        causes = (error, *error.args)
        if any(isinstance(each, requests.Timeout | ReadTimeoutError) for each in causes):
            raise _Again(Unreachable("it did not answer in time")) from None
        if isinstance(error, requests.ConnectionError):
            raise _Again(Unreachable("no connection could be made. Are you offline?")) from None
        raise _Again(Unavailable("the download broke off")) from None
    if wanted.md5 and md5_of(content) != wanted.md5:
        raise Unavailable("the download does not match its published checksum")
    return content


def _require_success(reply: requests.Response) -> None:
    status = reply.status_code
    if status == HTTPStatus.OK:
        return
    reason = f"it answered with HTTP status {status}"
    if status in (HTTPStatus.NO_CONTENT, HTTPStatus.NOT_FOUND):
        raise Absent(reason)
    if status not in PASSING_FAULTS:
        raise Unavailable(reason)
    try:
        wait = Retry().parse_retry_after(reply.headers.get("Retry-After", "0"))
    except InvalidHeader:
        wait = 0
    if wait > LONGEST_WAIT:
        raise Unreachable(f"it is busy, and asks for a wait of {wait / 60:,.0f} minutes")
    if status == HTTPStatus.TOO_MANY_REQUESTS:
        raise _Again(Unreachable("it is busy (HTTP status 429). Try again in a few minutes"), wait)
    raise _Again(Unavailable(reason), wait)


def _body(reply: requests.Response, limit: int, received: Callable[[int, int], None]) -> bytes:
    stated = reply.headers.get("Content-Length", "")
    total = int(stated) if stated.isdecimal() else 0
    too_large = Unavailable(f"its reply is over the limit of {limit // MEGABYTE:,} MB")
    if total > limit:
        raise too_large
    content, deadline = io.BytesIO(), time.monotonic() + LONGEST_DOWNLOAD
    for chunk in reply.iter_content(MEGABYTE // 4):
        content.write(chunk)
        if content.tell() > limit:
            raise too_large
        if time.monotonic() > deadline:
            raise Unreachable(f"the download took over {LONGEST_DOWNLOAD // 60} minutes")
        # A compressed reply states its packed length.
        received(content.tell(), total if content.tell() <= total else 0)
    return content.getvalue()


def _silence() -> float:
    setting = os.environ.get("YEARCLASS_FETCH_TIMEOUT") or str(SILENCE_SECONDS)
    try:
        if 0 < float(setting) <= LONGEST_DOWNLOAD:
            return float(setting)
    except ValueError:
        pass
    raise InputError(
        f"YEARCLASS_FETCH_TIMEOUT should be seconds up to {LONGEST_DOWNLOAD}, not '{setting}'."
    )
