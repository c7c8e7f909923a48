import gzip
import time
from datetime import date
from email.utils import formatdate

import pytest

from engine.errors import InputError
from tests.workspace.sources.mocks import NOAA_FILE, Reply, serving
from workspace import library, sources
from workspace.sources import noaa
from yearclass.api.sources import fetch

LOGIN_PAGE = Reply(b"<html>Sign in to the hotel's network</html>")


@pytest.mark.parametrize("key", sources.SOURCES)
def test_offline_gives_a_plain_message_and_leaves_the_library_alone(key, pauses):
    assert sources.SOURCES[key].address.startswith("http://127.0.0.1:")
    with pytest.raises(InputError, match=r"127.0.0.1.*Are you offline\? The library is unchanged"):
        fetch(key, "all")
    assert library.entries() == []
    assert pauses == [0.5, 1, 2]


@pytest.mark.parametrize("key", sources.SOURCES)
def test_the_saved_copy_is_used_with_a_note_once_the_service_is_gone(key, monkeypatch, pauses):
    source = sources.SOURCES[key]
    with serving() as services:
        monkeypatch.setenv(source.variable, services.environment[source.variable])
        fresh = sources.fetch(key)
    saved = sources.fetch(key)
    assert saved.stocks == fresh.stocks
    assert saved.notes[1:] == fresh.notes
    assert f"The copy saved on {date.today()} was used" in saved.notes[0]
    assert len(pauses) == 3


@pytest.mark.parametrize("status", [429, 503])
def test_retry_after_is_waited_for(services, pauses, status):
    services.fail("noaa", Reply(status=status, headers={"Retry-After": "7"}), times=2)
    labels = []
    assert sources.fetch("noaa", progress=lambda label, *_: labels.append(label)).stocks
    assert pauses == [7, 7]
    assert "Waiting 7 s" in labels[0]


def test_retry_after_may_be_a_date_or_nonsense(services, pauses):
    later = formatdate(time.time() + 60, usegmt=True)
    services.fail("noaa", *(Reply(status=429, headers={"Retry-After": x}) for x in (later, "soon")))
    sources.fetch("noaa")
    assert 30 < pauses[0] <= 60
    assert pauses[1] == 1


@pytest.mark.parametrize(
    ("reply", "reason", "attempts"),
    [
        (Reply(status=500), "HTTP status 500", 4),
        (Reply(status=429), "it is busy", 4),
        (Reply(status=429, headers={"Retry-After": "3600"}), "wait of 60 minutes", 1),
        (Reply(status=403), "HTTP status 403", 1),
        (Reply(status=404), "HTTP status 404", 1),
        (Reply(b"x" * 100, cut=10), "broke off", 4),
        (Reply(b"x" * 100, cut=10, stall=True), "did not answer in time", 4),
        (Reply(b"not gzip", headers={"Content-Encoding": "gzip"}), "broke off", 4),
        (Reply(status=302, headers={"Location": NOAA_FILE}), "redirects without end", 6),
        (Reply(), "cannot be read.*empty", 1),
        (LOGIN_PAGE, "cannot be read", 1),
    ],
)
def test_each_failure_is_named(services, monkeypatch, reply, reason, attempts):
    monkeypatch.setenv("YEARCLASS_FETCH_TIMEOUT", "0.3" if reply.stall else "30")
    services.fail("noaa", reply, times=10)
    with pytest.raises(InputError, match=f"NOAA Stock SMART .* is not available: .*{reason}"):
        fetch("noaa")
    assert services.count("noaa") == attempts
    assert library.entries() == []


def test_a_download_that_breaks_off_is_tried_again(services):
    services.fail("noaa", Reply(services.replies[NOAA_FILE], cut=100))
    assert len(sources.fetch("noaa").stocks) == 2


@pytest.mark.parametrize(
    "reply",
    [
        Reply(headers={"Content-Length": 2**40}),
        Reply(bytes(2**21), headers={"Content-Length": None}),
        Reply(gzip.compress(bytes(2**21)), headers={"Content-Encoding": "gzip"}),
    ],
    ids=["stated", "unstated", "compressed"],
)
def test_a_reply_past_the_limit_is_refused(services, monkeypatch, reply):
    monkeypatch.setattr(noaa, "MAX_BYTES", 2**20)
    services.fail("noaa", reply)
    with pytest.raises(InputError, match="over the limit of 1 MB"):
        sources.fetch("noaa")


def test_a_bad_reply_never_replaces_the_saved_copy(services):
    fresh = sources.fetch("noaa")
    services.fail("noaa", LOGIN_PAGE, times=2)
    for _ in range(2):
        reading = sources.fetch("noaa")
        assert reading.stocks == fresh.stocks
        assert "copy saved" in reading.notes[0]


def test_one_mirrors_copy_does_not_stand_in_for_another(services, monkeypatch):
    sources.fetch("ram")
    monkeypatch.setenv("YEARCLASS_RAM_URL", f"{services.address}/elsewhere")
    with pytest.raises(InputError, match="404"):
        sources.fetch("ram")


def test_a_password_in_a_mirrors_address_is_never_shown(services, monkeypatch):
    monkeypatch.setenv("YEARCLASS_NOAA_URL", services.address.replace("//", "//me:secret@"))
    with pytest.raises(InputError, match="404") as raised:
        sources.fetch("noaa")
    assert "secret" not in str(raised.value)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("YEARCLASS_NOAA_URL", "mirror"),
        ("YEARCLASS_NOAA_URL", "http://127.0.0.1:port"),
        ("YEARCLASS_FETCH_TIMEOUT", "soon"),
        ("YEARCLASS_FETCH_TIMEOUT", "0"),
    ],
)
def test_a_bad_setting_is_named(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(InputError, match=f"{name} should be"):
        sources.fetch("noaa")
