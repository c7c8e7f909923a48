"""What a public source is, and what it offers."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from engine.errors import InputError
from engine.stock import Stock
from workspace.readers import Reading

if TYPE_CHECKING:
    from workspace.sources.client import Client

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


@dataclass(frozen=True)
class Offer:
    """A stock that can be picked by its name."""

    name: str
    description: str
    species: str
    region: str
    assessments: int
    assessment_year: int | None

    @classmethod
    def of(cls, stock: Stock) -> "Offer":
        described = (stock.name, stock.description, stock.species, stock.region)
        return cls(*described, 1 + len(stock.vintages), stock.assessment_year)

    @property
    def searched_text(self) -> str:
        return f"{self.name} {self.description} {self.species} {self.region}"


@dataclass(frozen=True)
class Catalogue:
    """What a search found, and whether it came from a saved copy."""

    offers: tuple[Offer, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Source:
    """A public collection. `read` takes the names picked (none for all) and whether vintages."""

    key: str
    title: str
    summary: str
    licence: str
    credit: str
    default_address: str
    offers: Callable[["Client"], Sequence[Offer]]
    read: Callable[["Client", Sequence[str], bool], Reading]
    # What else the user can do when the service fails.
    advice: str = ""

    @property
    def variable(self) -> str:
        """The environment variable that names a mirror."""
        return f"YEARCLASS_{self.key.upper()}_URL"

    @property
    def address(self) -> str:
        return (os.environ.get(self.variable, "").strip() or self.default_address).rstrip("/")
