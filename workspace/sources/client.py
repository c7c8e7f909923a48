"""The requests of one fetch. The last good reply to each is kept, and stands in for a bad one."""

import json
import time
from collections.abc import Callable
from contextlib import ExitStack
from datetime import date
from typing import Any, Self, TypeVar
from urllib.parse import urlsplit

import requests

from engine.errors import InputError
from workspace.cache import Cache, fingerprint
from workspace.sources.service import Absent, Progress, Service, Unavailable, Unreachable
from workspace.sources.transfer import Download, download, md5_of

T = TypeVar("T")
RECENT_SECONDS = 900
MAX_REDIRECTS = 5


class Client:
    """A context for the requests to one source. `Unavailable` leaves it as a plain message."""

    def __init__(self, source: Service, progress: Progress, reuse_recent: bool = False) -> None:
        self.source, self.progress = source, progress
        self._host = _host_of(source)
        self._recent = RECENT_SECONDS if reuse_recent else 0
        self._unreachable: Unreachable | None = None
        self._stand_ins: list[tuple[float, Unavailable]] = []
        self._notes: list[str] = []

    def __enter__(self) -> Self:
        self._stack = ExitStack()
        self._copies = self._stack.enter_context(Cache())
        self._session = self._stack.enter_context(requests.Session())
        self._session.headers["User-Agent"] = "Yearclass"
        self._session.max_redirects = MAX_REDIRECTS
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        self._stack.close()
        if isinstance(error, Unavailable):
            message = f"{self._explained(error)} The library is unchanged. {self.source.advice}"
            raise InputError(message.strip()) from None

    @property
    def notes(self) -> tuple[str, ...]:
        """What the user should know of where the data came from."""
        if not self._stand_ins:
            return tuple(self._notes)
        saved, failure = min(self._stand_ins, key=lambda each: each[0])
        copy = f"The copy saved on {date.fromtimestamp(saved)} was used instead."
        return (f"{self._explained(failure)} {copy}", *self._notes)

    def note(self, message: str) -> None:
        self._notes.append(message)

    def get(
        self, wanted: Download, parse: Callable[[bytes], T], slot: str = "", if_absent: bytes = b""
    ) -> T:
        """The parsed reply. Replies that share a `slot` replace one another's saved copy.

        `if_absent` is taken as the reply where the service has never had anything at the address.
        """
        key = fingerprint("download", self.source.address, slot or wanted.url)
        stamp, _, copy = (self._copies.get(key) or b"").partition(b"\n")
        saved = float(stamp or 0)
        if copy and (md5_of(copy) == wanted.md5 or 0 <= time.time() - saved < self._recent):
            return self._parsed(copy, wanted, parse)
        try:
            if self._unreachable:
                raise self._unreachable
            content = download(self._session, wanted, self.progress)
            # Parsed first, so that a hotel's login page never replaces a good copy.
            result = self._parsed(content, wanted, parse)
        except Unavailable as failure:
            if isinstance(failure, Unreachable):
                self._unreachable = failure
            if if_absent and isinstance(failure, Absent) and copy in (b"", if_absent):
                content, result = if_absent, parse(if_absent)
            elif copy:
                self._stand_ins.append((saved, failure))
                return self._parsed(copy, wanted, parse)
            else:
                raise
        self._copies.put(key, b"%f\n%b" % (time.time(), content))
        return result

    def _parsed(self, content: bytes, wanted: Download, parse: Callable[[bytes], T]) -> T:
        if wanted.label:
            self.progress("Reading the stocks", 0, 0)
        try:
            return parse(content)
        except InputError as error:
            raise Unavailable(f"its reply cannot be read ({str(error).rstrip('.')})") from None

    def _explained(self, failure: Unavailable) -> str:
        reason = str(failure) if str(failure).endswith("?") else f"{failure}."
        return f"{self.source.title} ({self._host}) is not available: {reason}"


def parse_json(content: bytes) -> Any:
    try:
        return json.loads(content)
    except (ValueError, RecursionError):
        raise InputError("it is not JSON" if content.strip() else "it is empty") from None


def _host_of(source: Service) -> str:
    """The host alone is shown, as a mirror's address may hold a password."""
    try:
        parts = urlsplit(source.address)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return parts.hostname
    except ValueError:
        pass
    raise InputError(f"{source.variable} should be an address that starts with https:// or http://")
