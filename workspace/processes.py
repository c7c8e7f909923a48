"""Start one of the project's modules in a process that outlives its caller."""

import os
import subprocess
import sys
from pathlib import Path

from workspace.home import folder

# Started from here, a module is this copy of the project's, whatever the server's folder holds.
PROJECT = Path(__file__).resolve().parent.parent
# Dash kills a background callback's descendants when it ends, so a go-between starts the
# process and exits, which leaves it nobody's child. The flags detach it on Windows.
_GO_BETWEEN = (
    "import os, subprocess, sys; subprocess.Popen(sys.argv[1:], start_new_session=True, "
    "stdout=sys.stdout, stderr=sys.stderr, creationflags=0x08000200 if os.name == 'nt' else 0)"
)


def start_detached(module: str, *arguments: str) -> None:
    """Run `python -m module`, with one BLAS thread and its output added to the workers' log."""
    environment = {
        **os.environ,
        "YEARCLASS_HOME": str(folder()),
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
    }
    with (folder("logs") / "workers.log").open("ab") as log:
        subprocess.run(
            [sys.executable, "-I", "-c", _GO_BETWEEN, sys.executable, "-m", module, *arguments],
            cwd=PROJECT,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            check=True,
        )
