import ast
import tomllib

import pytest

from scripts.build_hook import moved_imports
from tests.prerequisites import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
LAYERS = PROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["hooks"]["custom"]["layers"]


@pytest.mark.parametrize(
    ("source", "moved"),
    [
        ("from engine.a import (\r\n b,\r\n)", "from @.engine.a import (\r\n b,\r\n)"),
        ("def f():\n    from pages import a", "def f():\n    from @.pages import a"),
        ("import engine  # why", "from @ import engine  # why"),
        ("import engine.a as b", "import @.engine.a as b"),
        ("import os, engine.a", "import os; import @.engine.a; from @ import engine"),
        ("å = 1; import engine; import pages", "å = 1; from @ import engine; from @ import pages"),
    ],
)
def test_every_form_of_import_moves_and_keeps_its_line(source, moved):
    expected = moved.replace("@", "yearclass._internal")
    assert moved_imports(source.encode(), LAYERS).decode() == expected


def test_nothing_else_changes():
    source = b'"""\nfrom engine import a\n"""\nimport engineer\nfrom .pages import server\n'
    assert moved_imports(source, LAYERS) == source


def test_no_string_names_a_module_that_the_wheel_moves():
    files = [file for top in (*LAYERS, "yearclass") for file in (ROOT / top).rglob("*.py")]
    parts = (file.relative_to(ROOT).with_suffix("").parts for file in files)
    modules = {".".join(each).replace(".__init__", ".") for each in parts if each[0] in LAYERS}
    names = {*modules, *(name.rstrip(".") for name in modules)} - set(LAYERS)
    assert {"workspace.runs.worker", "workspace.runs", "workspace.runs."} <= names
    named = [
        f"{file}:{node.lineno}"
        for file in files
        for node in ast.walk(ast.parse(file.read_bytes()))
        if isinstance(node, ast.Constant) and node.value in names
    ]
    assert named == []
