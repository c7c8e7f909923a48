"""Installed from a wheel or a git URL, it works in a folder whose files bear its layers' names."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import venv
import zipfile
from pathlib import Path

import pandas as pd
import pytest

import yearclass
from engine.examples import example_stocks
from tests.prerequisites import ROOT, require
from tests.runs import eventually, submitted
from tests.servers import client, free_port, running
from workspace.runs import store

# `ets` has a compiled kernel, and the two processes of the pool import the script again on Windows.
SCRIPT = """
import yearclass

if __name__ == "__main__":
    result = yearclass.backtest("stock.csv", ["mean", "ets"], draws=50, min_train=35, jobs=2)
    result.summary.to_csv("summary.csv", index=False)
"""


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def away_from_the_checkout():
    return {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def install(source, folder):
    """The Python of a new environment, which borrows this one's dependencies."""
    require(importlib.util.find_spec("pip"), "pip is not installed")
    venv.create(folder, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python = Path(paths["scripts"], "python")
    flags = [
        "--no-deps",
        "--no-index",
        "--no-build-isolation",
        "--no-compile",
        "--ignore-installed",
    ]
    run(python, "-m", "pip", "install", *flags, source, cwd=folder, env=away_from_the_checkout())
    return python


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built from the source distribution, so that this is shown to be whole."""
    folder = tmp_path_factory.mktemp("build")
    run(sys.executable, "-m", "hatchling", "build", "-t", "sdist", "-d", folder, cwd=ROOT)
    with tarfile.open(next(folder.glob("*.tar.gz"))) as sdist:
        sdist.extraction_filter = getattr(tarfile, "data_filter", None)
        sdist.extractall(folder / "source")
    source = next((folder / "source").iterdir())
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=source)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def from_wheel(wheel, tmp_path_factory):
    return install(wheel, tmp_path_factory.mktemp("wheel"))


@pytest.fixture(scope="module")
def from_git(tmp_path_factory):
    """From a new repository of the checkout as it stands, committed or not."""
    require(shutil.which("git"), "git is not installed")
    repository = tmp_path_factory.mktemp("repository")
    git = ["git", "--git-dir", repository / ".git", "--work-tree", ROOT]
    run("git", "init", repository)
    run(*git, "add", "--all", cwd=ROOT)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    run(*git, *author, "commit", "--no-gpg-sign", "--no-verify", "--message", "Test", cwd=ROOT)
    return install(f"git+{repository.as_uri()}", tmp_path_factory.mktemp("git"))


@pytest.fixture
def users_folder(tmp_path):
    """Importing any of its modules is an error."""
    folder = tmp_path / "Fiskeridirektoratets mål"
    for name in ("engine.py", "workspace.py", "server.py", "components.py", "pages/__init__.py"):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text("raise SystemExit(f'{__file__} was imported')")
    return folder


def test_the_wheel_takes_only_two_names(wheel):
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
    tops = {name.partition("/")[0] for name in names if ".dist-info/" not in name}
    assert tops == {"yearclass", "app.py"}
    assert "yearclass/_internal/server/templates/login.html" in names


@pytest.mark.parametrize("source", ["from_wheel", "from_git"])
def test_a_users_script_backtests_as_the_checkout_does(source, request, users_folder):
    python, stock = request.getfixturevalue(source), example_stocks()[0]
    table = pd.DataFrame({"year": stock.years, "recruitment": stock.recruitment})
    table.to_csv(users_folder / "stock.csv", index=False)
    (users_folder / "script.py").write_text(SCRIPT)
    run(python, "script.py", cwd=users_folder, env=away_from_the_checkout())

    here = yearclass.backtest(
        users_folder / "stock.csv", ["mean", "ets"], draws=50, min_train=35, cache=False
    )
    there = pd.read_csv(users_folder / "summary.csv")
    assert set(there.method) == {"mean", "ets"}
    assert list(there.crps_log) == pytest.approx(list(here.summary.crps_log))


def callback(address, output, value):
    """Ask as a browser does, and wait if the callback works in the background."""
    callbacks = client().get(f"{address}/_dash-dependencies").json()
    found = next(each for each in callbacks if f"{output}." in each["output"])
    parts = [part.rsplit(".", 1) for part in found["output"].strip(".").split("...")]
    outputs = [{"id": name, "property": prop} for name, prop in parts]
    body = {
        "output": found["output"],
        "outputs": outputs if len(outputs) > 1 else outputs[0],
        "inputs": [{**found["inputs"][0], "value": value}],
        "changedPropIds": [],
    }

    def ask(job):
        reply = client().post(f"{address}/_dash-update-component", params=job, json=body)
        assert reply.status_code == 200, reply.text
        return reply.json()

    first = ask({})
    job = {name: first.get(name) for name in ("cacheKey", "job")}
    return first.get("response") or eventually(lambda: ask(job).get("response"))


@pytest.mark.parametrize(
    ("source", "command"), [("from_wheel", ["app"]), ("from_git", ["yearclass", "serve"])]
)
def test_it_serves_pages_and_computes_a_run(source, command, request, users_folder):
    python, port, run_id = request.getfixturevalue(source), free_port(), submitted()
    # With -m, the user's folder is first on the path of the server and of its children.
    serve = [python, "-m", *command, "--port", str(port)]
    with running(serve, port, cwd=users_folder, env=away_from_the_checkout()):
        address = f"http://127.0.0.1:{port}"
        linked = set(re.findall(r'"/assets/([^"?]+)', client().get(address).text))
        assert linked == {path.name for path in (ROOT / "assets").iterdir()}
        assert callback(address, "run-ended", run_id)["run-ended"]["data"] in ("ended", "running")
        eventually(lambda: not store.get(run_id).active)
        assert store.get(run_id).state == "done"
        route = {"path": "/backtest", "search": f"?run={run_id}", "byControl": False}
        assert "Leaderboard" in str(callback(address, "page-body", route)["page-body"])


def test_a_type_checker_reads_the_installed_types(from_wheel, users_folder):
    (users_folder / "typed.py").write_text(
        "import yearclass\n"
        "reveal_type(yearclass.InputError('no'))\n"
        "reveal_type(yearclass.backtest)\n"
    )
    mypy = [sys.executable, "-m", "mypy", "--python-executable", from_wheel, "typed.py"]
    revealed = run(*mypy, cwd=users_folder, env=away_from_the_checkout())
    assert "yearclass._internal.engine.errors.InputError" in revealed
    assert re.search(r"min_train: (builtins\.)?int", revealed)
