"""The manual's links lead somewhere, and the command line understands its commands."""

import re
import shlex

import pytest
import typer

from tests.prerequisites import ROOT
from yearclass.cli import cli

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def commands_in(page):
    blocks = re.findall(r"```sh\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    lines = "".join(blocks).replace("\\\n", " ").splitlines()
    return [line for line in lines if line.startswith("yearclass ")]


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("line", [line for page in PAGES for line in commands_in(page)])
def test_a_documented_command_is_understood(line):
    command, words = typer.main.get_command(cli), shlex.split(line, comments=True)[1:]
    while hasattr(command, "get_command"):
        command = command.get_command(None, words.pop(0))
    assert command.make_context("yearclass", words).params


def test_every_link_has_its_target_and_every_page_is_listed():
    for page in PAGES:
        for link in re.findall(r"\]\(([^):]+)\)", page.read_text(encoding="utf-8")):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            assert target.exists(), f"{page.name}: {link}"
            assert not anchor or anchor in anchors_of(target), f"{page.name}: {link}"
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name}" not in readme] == []
