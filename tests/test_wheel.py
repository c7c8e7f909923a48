"""A built wheel serves the dashboard, with its assets, from any folder."""

import os
import re
import subprocess
import sys
import zipfile

from tests.prerequisites import ROOT
from tests.servers import client, free_port, running


def test_the_wheel_serves_from_another_folder(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    (tmp_path / "site" / "assets" / "from-the-wheel.txt").write_text("yes")

    port, environment = free_port(), {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    serve = [sys.executable, "-m", "yearclass", "serve", "--port", str(port)]
    with running(serve, port, cwd=tmp_path, env=environment):
        address = f"http://127.0.0.1:{port}"
        linked = set(re.findall(r'"/assets/([^"?]+)', client().get(address).text))
        assert linked == {path.name for path in (ROOT / "assets").iterdir()}
        assert client().get(f"{address}/assets/from-the-wheel.txt").text == "yes"
    assert (tmp_path / "site" / "server" / "templates" / "login.html").exists()
