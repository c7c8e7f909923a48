"""What the data check reports, and what the user can do about it."""

from collections.abc import Callable
from dataclasses import dataclass

from engine.records import Integers
from engine.stock import Stock
from engine.years import spell_years


@dataclass(frozen=True)
class Remedy:
    """A change to the stock, which is made only when the user asks for it."""

    label: str
    apply: Callable[[Stock], Stock]


@dataclass(frozen=True)
class Finding:
    """One thing found. The message names the years, and reads on from the stock's name."""

    message: str
    remedy: Remedy | None = None
    # True when no analysis of the stock can go ahead.
    blocking: bool = False


def leaving_out(years: Integers, label: str = "") -> Remedy:
    """The remedy that stops these years' recruitment from being fitted or scored."""
    return Remedy(
        label or f"Leave out {spell_years(years) if len(years) < 3 else 'these years'}",
        lambda stock: stock.replace(excluded_years=(*stock.excluded_years, *years.tolist())),
    )
