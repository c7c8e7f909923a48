"""Hatch's hook for the wheel: it moves the checkout's layers under `yearclass._internal`.

Installed under names as plain as `engine`, they would be hidden by a user's own engine.py. Import
statements are rewritten to match, each on its own line, so a traceback's line numbers hold for the
checkout. Strings are not, so code that needs a module's name takes it from `__name__`.
"""

import ast
import os
import re
import runpy
import shutil
import sys
import tempfile
from collections.abc import Collection
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

INTERNAL = "yearclass._internal"


def moved_imports(source: bytes, layers: Collection[str]) -> bytes:
    """The source, with every import of a layer taken from `INTERNAL`."""
    lines = source.splitlines(keepends=True)
    imports = [n for n in ast.walk(ast.parse(source)) if isinstance(n, ast.Import | ast.ImportFrom)]
    # From the end, so that an edit moves no statement that is still to come.
    for node in sorted(imports, key=lambda node: (node.lineno, node.col_offset), reverse=True):
        line = lines[node.lineno - 1]
        before, statement = line[: node.col_offset], line[node.col_offset :]
        if isinstance(node, ast.ImportFrom):
            if not node.level and _top(node.module or "") in layers:
                statement = re.sub(rb"from\s+", f"from {INTERNAL}.".encode(), statement, count=1)
        elif any(_top(alias.name) in layers for alias in node.names):
            moved = "; ".join(_moved_import(alias, layers) for alias in node.names)
            statement = moved.encode() + line[node.end_col_offset :]
        lines[node.lineno - 1] = before + statement
    return b"".join(lines)


def _top(module: str) -> str:
    return module.partition(".")[0]


def _moved_import(alias: ast.alias, layers: Collection[str]) -> str:
    if _top(alias.name) not in layers:
        return f"import {ast.unparse(alias)}"
    if alias.asname:
        return f"import {INTERNAL}.{ast.unparse(alias)}"
    binding = f"from {INTERNAL} import {_top(alias.name)}"
    return f"import {INTERNAL}.{alias.name}; {binding}" if "." in alias.name else binding


def lay_out(checkout: Path, site: Path, layers: Collection[str]) -> None:
    """Write into `site` what the wheel installs."""
    internal = site.joinpath(*INTERNAL.split("."))
    leftovers = shutil.ignore_patterns("__pycache__", ".*")
    shutil.copy(checkout / "app.py", site)
    shutil.copytree(checkout / "yearclass", site / "yearclass", ignore=leftovers)
    for name in ("assets", *layers):
        shutil.copytree(checkout / name, internal / name, ignore=leftovers)
    (internal / "__init__.py").write_bytes(b'"""The layers behind `yearclass`. Not public."""\n')
    for module in site.rglob("*.py"):
        module.write_bytes(moved_imports(module.read_bytes(), layers))


# Its number of type arguments differs between versions of Hatch.
class WheelLayout(BuildHookInterface):  # type: ignore[type-arg]
    """An editable install is left alone: it is the checkout itself."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """Stop before pip tries to compile a dependency, or else give Hatch the files."""
        platforms = runpy.run_path(str(Path(self.root, "scripts", "platforms.py")))
        obstacle = platforms["obstacle"](platforms["Python"].running())
        if obstacle and not os.environ.get("YEARCLASS_ANY_PLATFORM"):
            sys.exit(obstacle)
        self._site = tempfile.TemporaryDirectory()
        if version != "editable":
            site = Path(self._site.name)
            lay_out(Path(self.root), site, self.config["layers"])
            build_data["force_include"] |= {str(each): each.name for each in site.iterdir()}

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        """Delete the files, now that they are in the wheel."""
        self._site.cleanup()
