"""Commands for whoever runs a server: serving, accounts, backups and remote workers."""

import os
import sys
from pathlib import Path
from typing import Annotated

import pandas as pd
import typer

import yearclass
from engine.errors import InputError
from workspace import accounts
from workspace import backup as backups
from yearclass.commands.terminal import print_table

users = typer.Typer(help="Manage the accounts of a shared server.", no_args_is_help=True)

Archive = Annotated[Path, typer.Argument(metavar="FILE.zip", show_default=False)]


def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8050,
    opened: Annotated[
        bool, typer.Option("--open", help="Serve with no login, even beyond this machine.")
    ] = False,
) -> None:
    """Serve the dashboard."""
    if opened:
        os.environ["YEARCLASS_OPEN"] = "1"
    yearclass.serve(host, port)


def backup(file: Archive) -> None:
    """Save the stocks, runs and accounts in one file. The server may be running."""
    backups.back_up(file)
    typer.echo(f"Saved {file}.", err=True)


def restore(file: Archive) -> None:
    """Go back to a backup. What it replaces is backed up first. The server may be running."""
    typer.echo(f"Restored. What was there before is in {backups.restore(file)}.", err=True)


def worker(
    jobs: Annotated[int | None, typer.Option(min=1, help="Processes; one a core if unset.")] = None,
) -> None:
    """Compute units for the server that shares `YEARCLASS_BROKER_URL`."""
    # Importing the analyses is what makes their units known.
    import workspace.analyses.value
    import workspace.runs.kinds  # noqa: F401
    from workspace.units import import_broker

    if not (url := os.environ.get("YEARCLASS_BROKER_URL")):
        raise InputError("Set YEARCLASS_BROKER_URL, for example to redis://localhost:6379/0.")
    import_broker().work(url, jobs)


@users.command()
def add(name: str) -> None:
    """Make an account. The password is asked for, or read from standard input."""
    accounts.add(name, _new_password())
    typer.echo(f"Added {name}. Everyone must now log in.", err=True)


@users.command()
def password(name: str) -> None:
    """Change a password, and end that user's sessions and tokens."""
    accounts.set_password(name, _new_password())


@users.command()
def remove(name: str) -> None:
    """Close an account. Its stocks and runs stay."""
    accounts.remove(name)


@users.command("list")
def list_users() -> None:
    """List the accounts."""
    print_table(pd.DataFrame({"user": accounts.names()}))


def _new_password() -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
