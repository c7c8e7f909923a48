import socket
from types import SimpleNamespace

import pytest

from tests.workspace.sources.mocks import closed_port, serving
from workspace.sources import transfer


@pytest.fixture(autouse=True)
def offline(monkeypatch):
    """No test can reach a live service: sources point at a closed port, and other hosts fail."""
    look_up = socket.getaddrinfo

    def loopback_only(host, *rest, **more):
        if host != "127.0.0.1":
            pytest.fail(f"A test tried to reach {host}")
        return look_up(host, *rest, **more)

    monkeypatch.setattr(socket, "getaddrinfo", loopback_only)
    with closed_port() as environment:
        for name, value in environment.items():
            monkeypatch.setenv(name, value)
        yield


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    """The seconds waited between attempts, which are noted and not spent."""
    waited = []
    clock = SimpleNamespace(sleep=waited.append, monotonic=transfer.time.monotonic)
    monkeypatch.setattr(transfer, "time", clock)
    return waited


@pytest.fixture
def services(offline, monkeypatch):
    with serving() as mocks:
        for name, value in mocks.environment.items():
            monkeypatch.setenv(name, value)
        yield mocks
