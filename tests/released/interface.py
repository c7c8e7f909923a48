"""The public interface of whichever Yearclass is imported, in plain values."""

import dataclasses
import inspect
import io
import json
import zipfile
from pathlib import Path

import pandas as pd
import typer
from typer.testing import CliRunner

import yearclass
from server.build import build_app
from server.settings import Settings
from yearclass.cli import cli

STORED = Path(__file__).parents[1] / "workspace" / "formats"


def signature(function):
    """Parameters that go by position, in order; all that go by name; and the plain defaults."""
    given = inspect.signature(function).parameters.values()
    named = [each for each in given if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)]
    return {
        "positional": [each.name for each in named if each.kind is each.POSITIONAL_OR_KEYWORD],
        "keywords": [each.name for each in named],
        "required": [each.name for each in named if each.default is each.empty],
        "defaults": {each.name: plain(each.default) for each in named if is_plain(each.default)},
    }


def takes_any_keyword(function):
    given = inspect.signature(function).parameters.values()
    return any(each.kind is each.VAR_KEYWORD for each in given)


def members(kind):
    """A class's public fields, properties and methods."""
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    names = {*dir(kind), *(field.name for field in fields)} - set(dir(Exception))
    return sorted(name for name in names if not name.startswith("_"))


def is_plain(value):
    return value is None or isinstance(value, str | int | float | tuple | list)


def plain(value):
    return json.loads(json.dumps(value))


def command_at(words):
    """The command that follows `yearclass` and these words, or None."""
    command = typer.main.get_command(cli)
    for word in words.split():
        command = command and command.get_command(typer.Context(command), word)
    return command


def command_names(words=""):
    yield words
    command = command_at(words)
    if hasattr(command, "list_commands"):
        for name in command.list_commands(typer.Context(command)):
            yield from command_names(f"{words} {name}".strip())


def usage(command):
    """How many values each argument and flag takes, what is required, and the flags' defaults."""
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    options = [each for each in command.params if each.param_type_name == "option"]
    return {
        "arguments": ["many" if each.nargs == -1 else "one" for each in arguments],
        "required_arguments": sum(each.required for each in arguments),
        "flags": {
            flag: "none" if each.is_flag else "many" if each.multiple else "one"
            for each in options
            for flag in (*each.opts, *each.secondary_opts)
        },
        "required_flags": [each.opts[0] for each in options if each.required],
        "defaults": {
            each.opts[0]: plain(each.default)
            for each in options
            if each.default is not None and is_plain(each.default)
        },
    }


def output(line):
    """The columns of what a command prints, and of each table that it writes with `--out`."""
    result = CliRunner().invoke(cli, line.split(), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    if "--out" not in line:
        return {"printed": columns(result.stdout_bytes)}
    written = sorted(Path(line.split()[-1]).iterdir())
    return {
        path.name: columns(path.read_bytes()) if path.suffix == ".csv" else [] for path in written
    }


def columns(csv):
    return list(pd.read_csv(io.BytesIO(csv)).columns)


def client_with_stored_runs(home):
    """A logged-in client of the workspace that release 1 stored, with a run of each kind."""
    with zipfile.ZipFile(STORED / "1.zip") as archive:
        archive.extractall(home)
    client = build_app(Settings.from_environment()).server.test_client()
    client.post("/login", data={"name": "tester", "password": "a password for a test"})
    return client


def routes(client):
    """Each method and address of the server, besides those of Dash itself."""
    return sorted(
        f"{method} {rule.rule}"
        for rule in client.application.url_map.iter_rules()
        for method in rule.methods & {"GET", "POST"}
        if not rule.rule.startswith(("/_", "/static"))
    )


def download(client, address):
    """The name of the file at an address, and its columns if it is a table."""
    response = client.get(address)
    assert response.status_code == 200, (address, response.status)
    name = response.headers["Content-Disposition"].partition("filename=")[2]
    # A report's csv is a bootstrap, which has no header.
    is_table = ".csv" in address and not address.startswith("/report/")
    return {"name": name, "columns": columns(response.data) if is_table else []}


def public(wanted):
    return {name: each for name in yearclass.__all__ if wanted(each := getattr(yearclass, name))}
