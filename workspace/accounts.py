"""Accounts: hashed passwords, and a limit on guessing them."""

import re
import secrets
import time
from dataclasses import dataclass
from functools import cache

from werkzeug.security import check_password_hash, generate_password_hash

from engine.errors import InputError
from workspace.database import reading, writing

MIN_PASSWORD = 8
THROTTLE_SECONDS = 600
# Failures in that time: at one account from one address, at one account, and from one address.
# The first is low, so that one person's guesses do not lock the owner out from elsewhere.
MAX_FAILURES = {"pair": 5, "name": 25, "address": 100}


class Throttled(InputError):
    """There were too many wrong passwords."""


@dataclass(frozen=True)
class Account:
    """`stamp` changes with the password, and so ends the sessions and tokens made before."""

    name: str
    stamp: str


def names() -> list[str]:
    """Every account's name."""
    with reading() as database:
        return [row[0] for row in database.execute("SELECT name FROM accounts ORDER BY name")]


def secret_key() -> str:
    """The key that signs sessions and tokens, made on first use."""
    query = "SELECT key FROM keys WHERE name = 'signing'"
    with reading() as database:
        if database.execute(query).fetchone() is None:
            key = secrets.token_hex()
            database.execute("INSERT OR IGNORE INTO keys VALUES ('signing', ?)", (key,))
        return str(database.execute(query).fetchone()[0])


def add(name: str, password: str) -> None:
    """Make an account."""
    if not re.fullmatch(r"\w[\w.@+-]{0,79}", name):
        raise InputError(f"{name!r} cannot be a name: use up to 80 letters, digits and . @ + - _")
    row = (name, _hashed(password), secrets.token_hex(16))
    with writing() as database:
        if not database.execute("INSERT OR IGNORE INTO accounts VALUES (?, ?, ?)", row).rowcount:
            raise InputError(f"There is already an account {name!r}.")


def set_password(name: str, password: str) -> None:
    """Change a password, which also lifts any limit on the account."""
    row = (_hashed(password), secrets.token_hex(16), name)
    _change("UPDATE accounts SET password = ?, stamp = ? WHERE name = ?", row)


def remove(name: str) -> None:
    """Close an account. Its stocks and runs stay."""
    _change("DELETE FROM accounts WHERE name = ?", (name,))


def with_stamp(stamp: str) -> Account | None:
    """The account to which a session or token belongs, if it is still good."""
    with reading() as database:
        row = database.execute("SELECT name FROM accounts WHERE stamp = ?", (stamp,)).fetchone()
    return Account(row["name"], stamp) if row else None


def stamp_of(name: str) -> str:
    """The account's stamp, or nothing if there is no such account."""
    with reading() as database:
        row = database.execute("SELECT stamp FROM accounts WHERE name = ?", (name,)).fetchone()
    return str(row["stamp"]) if row else ""


def authenticate(name: str, password: str, address: str) -> Account | None:
    """The account, if the password is right. Raises `Throttled` without looking at it."""
    attempt = {"name": name[:100], "address": address, "now": time.time()}
    with writing() as database:
        database.execute("DELETE FROM failures WHERE at < ?", (time.time() - THROTTLE_SECONDS,))
        failures = database.execute(
            "SELECT total(name = :name AND address = :address) AS pair, "
            "total(name = :name) AS name, total(address = :address) AS address FROM failures",
            attempt,
        ).fetchone()
        if any(failures[scope] >= limit for scope, limit in MAX_FAILURES.items()):
            raise Throttled(f"Too many attempts. Try again in {THROTTLE_SECONDS // 60} minutes.")
        # Counted before it is checked, so that attempts made at once cannot outrun the limit.
        database.execute("INSERT INTO failures VALUES (:name, :address, :now)", attempt)
        row = database.execute("SELECT * FROM accounts WHERE name = ?", (name,)).fetchone()
    # An unknown name takes as long to refuse as a known one.
    if not check_password_hash(row["password"] if row else _decoy(), password) or not row:
        return None
    with writing() as database:
        database.execute("DELETE FROM failures WHERE name = :name AND address = :address", attempt)
    return Account(row["name"], row["stamp"])


def _change(statement: str, values: tuple[str, ...]) -> None:
    with writing() as database:
        if not database.execute(statement, values).rowcount:
            raise InputError(f"There is no account {values[-1]!r}.")
        database.execute("DELETE FROM failures WHERE name = ?", values[-1:])


def _hashed(password: str) -> str:
    if len(password) < MIN_PASSWORD:
        raise InputError(f"A password needs at least {MIN_PASSWORD} characters.")
    return generate_password_hash(password, "scrypt")


@cache
def _decoy() -> str:
    return _hashed(secrets.token_hex())
