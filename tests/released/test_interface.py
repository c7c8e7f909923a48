"""Whatever a program written against release 1 can name is still there. Additions are free."""

import json
from pathlib import Path

import pytest

import yearclass
from pages.site_map import PAGES
from tests.released import interface
from workspace import identity

RELEASED = json.loads((Path(__file__).parent / "interface.json").read_text())


def lost(then, now):
    return [each for each in then if each not in now]


def assert_takes_the_same_calls(function, then):
    now = interface.signature(function)
    assert now["positional"][: len(then["positional"])] == then["positional"]
    if not interface.takes_any_keyword(function):
        assert not lost(then["keywords"], now["keywords"])
    assert set(now["required"]) <= set(then["required"])
    assert not lost(then["defaults"].items(), now["defaults"].items())


def test_every_name_is_exported():
    assert not lost([*RELEASED["functions"], *RELEASED["classes"]], yearclass.__all__)


@pytest.mark.parametrize("name", RELEASED["functions"])
def test_a_function_takes_the_same_calls(name):
    assert_takes_the_same_calls(getattr(yearclass, name), RELEASED["functions"][name])


@pytest.mark.parametrize("name", RELEASED["classes"])
def test_a_class_keeps_its_members_and_its_constructor(name):
    kind, then = getattr(yearclass, name), RELEASED["classes"][name]
    assert not lost(then["members"], interface.members(kind))
    if then["constructor"]:
        assert_takes_the_same_calls(kind, then["constructor"])
    else:
        assert issubclass(kind, Exception)


@pytest.mark.parametrize("words", RELEASED["commands"])
def test_a_command_takes_the_same_arguments_and_flags(words):
    then, now = RELEASED["commands"][words], interface.usage(interface.command_at(words))
    assert now["arguments"][: len(then["arguments"])] == then["arguments"]
    assert now["required_arguments"] <= then["required_arguments"]
    assert not lost(then["flags"].items(), now["flags"].items())
    assert set(now["required_flags"]) <= set(then["required_flags"])
    # A flag with no default of its own leaves it to the function.
    assert not lost(then["defaults"].items(), (then["defaults"] | now["defaults"]).items())


@pytest.mark.parametrize("line", RELEASED["outputs"])
def test_a_command_gives_the_same_tables_and_columns(line, among_the_inputs):
    then, now = RELEASED["outputs"][line], interface.output(line)
    assert not lost(then, now)
    for name, columns in then.items():
        assert not lost(columns, now[name]), name


@pytest.fixture
def client(home):
    yield interface.client_with_stored_runs(home)
    identity.user.set("")


def test_every_page_and_route_is_served(client):
    assert not lost(RELEASED["site"]["pages"], PAGES)
    assert not lost(RELEASED["site"]["routes"], interface.routes(client))


def test_every_download_keeps_its_name_and_columns(client):
    for address, then in RELEASED["downloads"].items():
        now = interface.download(client, address)
        assert now["name"] == then["name"], address
        assert not lost(then["columns"], now["columns"]), address
