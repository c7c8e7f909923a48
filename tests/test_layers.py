"""Imports point down the layers, and each layer keeps to its job."""

import ast
from graphlib import TopologicalSorter

import pytest

from tests.prerequisites import ROOT

LAYERS = ["yearclass", "app", "server", "pages", "components", "workspace", "engine"]
WEB = {"dash", "dash_ag_grid", "dash_mantine_components", "flask", "flask_login", "plotly"}
DISK = {"os", "pathlib", "shutil", "sqlite3", "subprocess", "tempfile", "diskcache", "socket"}
FORBIDDEN = {"engine": WEB | DISK, "workspace": WEB, "components": DISK, "pages": DISK}


def imports(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield "." if node.level else node.module.partition(".")[0]
        elif isinstance(node, ast.Call) and getattr(node.func, "id", "") == "open":
            yield "os"


def breaches(layer, source):
    above = {".", *LAYERS[: LAYERS.index(layer)], "tests", "benchmarks", "scripts"}
    return set(imports(source)) & (above | FORBIDDEN.get(layer, set()))


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_what_it_may(layer):
    files = list((ROOT / layer).rglob("*.py")) or [ROOT / f"{layer}.py"]
    found = {str(file): breaches(layer, file.read_text("utf-8")) for file in files}
    assert {file: names for file, names in found.items() if names} == {}


def test_a_breach_would_be_seen():
    source = "import dash\ndef f():\n    from workspace.home import folder\n    open('x')"
    assert breaches("engine", source) == {"dash", "workspace", "os"}


def modules_imported(file):
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                inner = ROOT.joinpath(*node.module.split("."), alias.name)
                is_module = inner.is_dir() or inner.with_suffix(".py").is_file()
                yield f"{node.module}.{alias.name}" if is_module else node.module


def test_no_modules_import_one_another_in_a_circle():
    graph = {
        ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): set(
            modules_imported(file)
        )
        for layer in LAYERS
        for file in (ROOT / layer).rglob("*.py")
    }
    order = list(TopologicalSorter(graph).static_order())
    assert order.index("engine.stock") < order.index("yearclass.cli")
