"""Real servers for tests, each on a free loopback port and stopped afterwards."""

import os
import socket
import subprocess
import sys
from contextlib import contextmanager, suppress

import psutil
import requests

from tests.prerequisites import ROOT
from tests.runs import eventually
from tests.workspace.sources.mocks import closed_port


def client():
    """An HTTP session that goes through no proxy of the machine's."""
    session = requests.Session()
    session.trust_env = False
    return session


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def kill_family(pid):
    """As kill -9 of a process and all its descendants."""
    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(pid)
        for process in (parent, *parent.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                process.kill()


@contextmanager
def running(command, port=None, **options):
    """A process for the length of the block, which begins once it listens on `port`."""
    process = subprocess.Popen(command, **{"cwd": ROOT, **options})

    def listening():
        assert process.poll() is None, f"{command} ended"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    try:
        if port:
            eventually(listening)
        yield process
    finally:
        kill_family(process.pid)
        process.wait()


@contextmanager
def gunicorn_process(home, workers=1, **environment):
    """Yield the app's address and gunicorn's process. No public source can be reached from it."""
    port = free_port()
    options = ["--bind", f"127.0.0.1:{port}", "--workers", str(workers), "--threads", "4"]
    command = [sys.executable, "-m", "gunicorn", *options, "--timeout", "120", "app:server"]
    with (
        closed_port() as offline,
        running(
            command, port, env={**os.environ, **offline, "YEARCLASS_HOME": str(home), **environment}
        ) as process,
    ):
        address = f"http://127.0.0.1:{port}"
        client().get(f"{address}/health", timeout=180).raise_for_status()
        yield address, process


@contextmanager
def gunicorn(home, **environment):
    """Yield the app's address."""
    with gunicorn_process(home, **environment) as (address, _):
        yield address
