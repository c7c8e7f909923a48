"""What a public source is, and what it offers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from engine.stock import Stock
from workspace.readers import Reading
from workspace.sources.client import Client
from workspace.sources.service import Service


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


@dataclass(frozen=True, kw_only=True)
class PublicSource(Service):
    """A public collection. `read` takes the names picked (none for all) and whether vintages."""

    summary: str
    licence: str
    credit: str
    offers: Callable[[Client], Sequence[Offer]]
    read: Callable[[Client, Sequence[str], bool], Reading]
