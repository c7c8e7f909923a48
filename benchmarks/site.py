"""A server on loopback with a workspace of its own, for the benchmarks that browse."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager

import requests

from workspace.runs import store
from workspace.runs.launch import follow


def session() -> requests.Session:
    """A client that goes straight to the server."""
    client = requests.Session()
    client.trust_env = False
    return client


@contextmanager
def served() -> Iterator[str]:
    """Yield gunicorn's address. This process shares its workspace."""
    with tempfile.TemporaryDirectory() as home, socket.create_server(("127.0.0.1", 0)) as listener:
        os.environ.update(YEARCLASS_HOME=home, OMP_NUM_THREADS="1")
        subprocess.run([sys.executable, "-m", "workspace.warm_up"], check=True)
        flags = f"--bind fd://{listener.fileno()} --workers 2 --threads 8 --log-level warning"
        command = [sys.executable, "-m", "gunicorn", *flags.split(), "app:server"]
        began = time.perf_counter()
        with subprocess.Popen(command, pass_fds=[listener.fileno()]) as server:
            try:
                address = f"http://127.0.0.1:{listener.getsockname()[1]}"
                session().get(f"{address}/health", timeout=120).raise_for_status()
                print(f"The server answers {time.perf_counter() - began:.1f} s after its start")
                yield address
            finally:
                for run in store.recent():
                    store.cancel(run.id)
                server.terminate()
        time.sleep(2)


def finished(run_id: str) -> float:
    """Wait for a run, and return the seconds from its submission."""
    for _ in follow(run_id):
        pass
    run = store.get(run_id)
    if run.state is not store.State.DONE:
        sys.exit(run.message)
    return time.time() - run.created
