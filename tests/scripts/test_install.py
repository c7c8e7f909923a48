import subprocess
import sys

import pytest
from packaging.requirements import Requirement

from scripts import install
from scripts.platforms import NEWEST, NEWEST_COMPLETE, OLDEST, Python, obstacle, shortfall
from tests.prerequisites import ROOT


@pytest.mark.parametrize("minor", range(OLDEST[1], NEWEST[1] + 1))
def test_the_shortfall_is_announced_just_where_the_pins_leave_hmmlearn_out(minor):
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    marker = next(Requirement(line).marker for line in lines if line.startswith("hmmlearn"))
    pinned = marker.evaluate({"python_full_version": f"3.{minor}.0"})
    for build in ("win-amd64", "linux-x86_64", "linux-aarch64", "macosx-arm64"):
        assert obstacle(Python((3, minor), build)) == ""
        assert ("hmmlearn" in shortfall(Python((3, minor), build))) != pinned
    assert f"3.{minor}" in install.VERSIONS


@pytest.mark.parametrize(
    ("python", "cause"),
    [
        (Python((3, 10), "linux-x86_64"), "Python 3.10"),
        (Python((3, 30), "win-amd64"), "Python 3.30"),
        (Python((3, 14), "macosx-x86_64"), "Intel Mac"),
        (Python((3, 13), "win-arm64"), "x64"),
        (Python((3, 13), "win32"), "64-bit"),
        (Python((3, 13), "musl-linux-x86_64"), "Alpine"),
        (Python((3, 13), "linux-x86_64", standard=False), "free-threaded"),
    ],
)
def test_a_python_with_no_wheels_gets_one_sentence(python, cause):
    assert cause in obstacle(python) and ". " not in obstacle(python)
    assert obstacle(Python(NEWEST_COMPLETE, "macosx-x86_64")) == ""


def pretending(code):
    return [sys.executable, "-c", code]


def test_the_most_complete_python_is_chosen():
    old, absent = pretending("raise SystemExit('too old')"), ["no-such-python"]
    partial, complete = pretending("print('lacks one')"), pretending("")
    assert install.choose([old, absent, partial, complete]).command == complete
    assert install.choose([old, absent, partial]) == (partial, True, "lacks one")
    assert install.choose([old, absent]) == (old, False, "too old")


def test_a_python_that_will_not_do_leaves_nothing_behind(tmp_path):
    flags = ["--python", "no-such-python", "--venv", tmp_path / "venv"]
    done = subprocess.run(
        [sys.executable, install.__file__, *flags], capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (1, "There is no Python at no-such-python.\n")
    assert not (tmp_path / "venv").exists()


def test_pip_is_stopped_before_it_compiles_anything(tmp_path):
    on_arm = "import sysconfig, hatchling.build as b; sysconfig.get_config_vars(); "
    on_arm += f"sysconfig.get_platform = lambda: 'win-arm64'; b.build_wheel({str(tmp_path)!r})"
    done = subprocess.run([sys.executable, "-c", on_arm], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (1, obstacle(Python(OLDEST, "win-arm64")) + "\n")
