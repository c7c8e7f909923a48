"""Install this checkout and its pinned packages into .venv, with the best Python on the machine.

It needs no compiler, and must itself run on Pythons that Yearclass does not.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
VERSIONS = ("3.13", "3.12", "3.11", "3.14", "3.15")


class Candidate(NamedTuple):
    """A command that starts a Python, and what `platforms.py` says when run by it."""

    command: list[str]
    usable: bool
    remark: str


def examine(command: list[str]) -> Candidate:
    """Ask a Python whether it will do."""
    try:
        answer = subprocess.run(
            [*command, str(ROOT / "scripts" / "platforms.py")],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
        )
    except OSError:
        return Candidate(command, False, f"There is no Python at {command[0]}.")
    return Candidate(command, answer.returncode == 0, (answer.stdout or answer.stderr).strip())


def commands() -> list[list[str]]:
    """This Python, and then the others that may be installed."""
    if os.name == "nt":
        return [[sys.executable], *(["py", f"-{version}"] for version in VERSIONS)]
    return [[sys.executable], *([f"python{version}"] for version in VERSIONS)]


def choose(offered: list[list[str]]) -> Candidate:
    """The first that can install everything; else the first that will do; else the first."""
    examined = []
    for command in offered:
        candidate = examine(command)
        if candidate.usable and not candidate.remark:
            return candidate
        examined.append(candidate)
    return next((each for each in examined if each.usable), examined[0])


def install(venv: Path, requirements: str, wanted: str | None) -> None:
    """Make the environment unless it is there, and bring it up to date."""
    programs = venv / ("Scripts" if os.name == "nt" else "bin")
    inside = [str(programs / "python")]
    # An environment whose making failed has a Python but no pip.
    made = any(programs.glob("pip*"))
    python = examine(inside) if made else choose([[wanted]] if wanted else commands())
    if not python.usable:
        sys.exit(f"{python.remark} Delete {venv} first." if made else python.remark)
    if python.remark:
        print(python.remark, file=sys.stderr)
    if not made and subprocess.call([*python.command, "-m", "venv", str(venv)]):
        sys.exit(f"Python could not make {venv}; on Debian or Ubuntu, install python3-venv.")
    print(f"Installing into {venv}. The first time takes a few minutes.", file=sys.stderr)
    # The tests' odfpy has no wheel, but is plain Python.
    wheels = ["--only-binary", ":all:", "--no-binary", "odfpy"]
    packages = ["--requirement", str(ROOT / requirements), "--editable", str(ROOT)]
    if subprocess.call([*inside, "-m", "pip", "install", "--quiet", *wheels, *packages]):
        sys.exit(
            "pip failed: either the network is down, or a package has no build for this system."
        )


def main() -> None:
    """What `python scripts/install.py` does."""
    parser = argparse.ArgumentParser(description="Install Yearclass from this checkout.")
    parser.add_argument("--dev", action="store_true", help="add what the tests need")
    parser.add_argument("--python", help="use this Python, and look for no other")
    parser.add_argument(
        "--venv", type=Path, default=ROOT / ".venv", help="the folder to install in"
    )
    given = parser.parse_args()
    install(given.venv, "requirements-dev.txt" if given.dev else "requirements.txt", given.python)


if __name__ == "__main__":
    main()
