"""Whether a Python can install the dependencies with no compiler: `python scripts/platforms.py`.

It prints nothing if it can install them all. It must run on Pythons that Yearclass does not.
"""

from __future__ import annotations

import platform
import sys
import sysconfig
from typing import NamedTuple

OLDEST, NEWEST = (3, 11), (3, 15)
# hmmlearn, and numba for Intel Macs, have no wheels after this.
NEWEST_COMPLETE = (3, 13)


class Python(NamedTuple):
    """What decides which wheels fit. `build` is such as win-amd64, linux-x86_64 or macosx-arm64."""

    version: tuple[int, int]
    build: str
    standard: bool = True

    @classmethod
    def running(cls) -> Python:
        """The one that runs this."""
        build = sysconfig.get_platform()
        if build.startswith("macosx"):
            # One program may hold both kinds of Mac's code.
            build = f"macosx-{platform.machine()}"
        elif "musl" in (sysconfig.get_config_var("HOST_GNU_TYPE") or ""):
            build = f"musl-{build}"
        free_threaded = sysconfig.get_config_var("Py_GIL_DISABLED")
        standard = sys.implementation.name == "cpython" and not free_threaded
        return cls(sys.version_info[:2], build, standard)


def obstacle(python: Python) -> str:
    """One sentence on why Yearclass cannot be installed, or nothing."""
    name = "Python {}.{}".format(*python.version)
    if not OLDEST <= python.version <= NEWEST:
        return f"Yearclass does not run on {name}: install Python 3.13 and try again."
    if not python.standard:
        return "Yearclass needs the standard build of Python, not PyPy or a free-threaded one."
    if python.build == "macosx-x86_64" and python.version > NEWEST_COMPLETE:
        return f"numba has no build for {name} on an Intel Mac: install Python 3.13 and try again."
    if python.build in ("win32", "win-arm64"):
        return (
            "pyarrow has no build for 32-bit or Arm Python on Windows: install the 64-bit (x64) "
            "Python 3.13, which also runs on Arm, and try again."
        )
    if python.build.startswith("musl"):
        return "numba has no build for Alpine or other musl systems: use a Linux such as Debian."
    return ""


def shortfall(python: Python) -> str:
    """One sentence on what an installation would lack, or nothing."""
    if python.version <= NEWEST_COMPLETE:
        return ""
    return (
        "hmmlearn has no build for Python {}.{}, so one detector of regimes is left out; "
        "Python 3.13 has everything."
    ).format(*python.version)


if __name__ == "__main__":
    if sentence := obstacle(Python.running()):
        sys.exit(sentence)
    print(shortfall(Python.running()), end="")
