"""How the processes that compute are started, tuned and ended."""

import atexit
import gc
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil

from workspace.home import folder

# The folder that this module was imported from: the checkout, or where the wheel is installed.
# Started from here, a module is this copy of the project's, whatever the server's folder holds.
PROJECT = Path(__file__).resolve().parents[__name__.count(".")]
# Dash kills a background callback's descendants when it ends, so a go-between starts the process
# and exits, which leaves it nobody's child. A group of its own keeps Ctrl+C from it; a session of
# its own would also, but Linux would then ignore its priority. The flags detach it on Windows.
_GO_BETWEEN = (
    "import os, subprocess, sys; apart = {'creationflags': 0x08000200} if os.name == 'nt' else "
    "{'process_group': 0}; "
    "print(subprocess.Popen(sys.argv[1:], stdout=sys.stderr, stderr=sys.stderr, **apart).pid)"
)


def start_detached(module: str, *arguments: str) -> tuple[int, float]:
    """Run `python -m module` with one BLAS thread, logging to the workers' log.

    Returns the process's number and the time at which it started.
    """
    environment = {
        **os.environ,
        "YEARCLASS_HOME": str(folder()),
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
    }
    with (folder("logs") / "workers.log").open("ab") as log:
        go_between = subprocess.run(
            [sys.executable, "-I", "-c", _GO_BETWEEN, sys.executable, "-m", module, *arguments],
            cwd=PROJECT,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=log,
            check=False,
        )
    try:
        return int(go_between.stdout), psutil.Process(int(go_between.stdout)).create_time()
    except (ValueError, psutil.Error):
        raise OSError("its process did not start; see logs/workers.log.") from None


def is_alive(pid: int, started: float) -> bool:
    """Whether the process that started then is still running. A zombie is not."""
    try:
        process = psutil.Process(pid)
        return abs(process.create_time() - started) < 2 and process.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False


def lower_priority(idle: bool) -> None:
    """Let this process and its children give way to others: a little, or altogether."""
    if sys.platform == "win32":
        level = psutil.IDLE_PRIORITY_CLASS if idle else psutil.BELOW_NORMAL_PRIORITY_CLASS
    else:
        level = 12 if idle else 2
    for process in (psutil.Process(), *psutil.Process().children(recursive=True)):
        with suppress(psutil.Error):
            process.nice(level)


def collect_rarely() -> None:
    """Spare a command most of Python's searches for garbage, a sixth of a short one's time.

    They walk the libraries' objects again and again during imports, and once more at exit.
    """
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def join_pool(parent: int) -> None:
    """Prepare a pool's process. It ends when its parent does, even if that is killed outright."""
    collect_rarely()
    process = psutil.Process(parent)

    def watch() -> None:
        with suppress(psutil.Error):
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
