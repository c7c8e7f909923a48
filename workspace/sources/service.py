"""Where a public service is, and how it can fail."""

import os
from collections.abc import Callable
from dataclasses import dataclass

from engine.errors import InputError

# Told what is being done, how much is done, and how much there is in all (0 if not known).
Progress = Callable[[str, int, int], None]


def unwatched(_label: str, _done: int, _total: int) -> None:
    """Progress that nobody follows."""


class Unavailable(InputError):
    """A service gave nothing usable. The message is the reason, as a clause: "it is busy"."""


class Unreachable(Unavailable):
    """A service gave no answer, or asked to be left alone, so further requests are pointless."""


class Absent(Unavailable):
    """A service answered that it has nothing at this address."""


@dataclass(frozen=True, kw_only=True)
class Service:
    """What a client needs to know to ask a source for something."""

    key: str
    title: str
    default_address: str
    # What else the user can do when the service fails.
    advice: str = ""

    @property
    def variable(self) -> str:
        """The environment variable that names a mirror."""
        return f"YEARCLASS_{self.key.upper()}_URL"

    @property
    def address(self) -> str:
        return (os.environ.get(self.variable, "").strip() or self.default_address).rstrip("/")
