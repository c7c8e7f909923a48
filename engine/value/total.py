"""Stocks whose recruitment can be added up, and their total."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.errors import InputError
from engine.records import Floats
from engine.stock import Stock
from engine.years import on_years

PORTFOLIO = "Portfolio"
MAX_MEMBERS = 30
_COUNTS = {
    1: r"individuals?|fish|numbers?",
    10**3: r"thousands?|'?1?,?000s?|10\^3|1e\+?0?3",
    10**6: r"millions?|10\^6|1e\+?0?6",
    10**9: r"billions?|10\^9|1e\+?0?9",
}


@dataclass(frozen=True, eq=False)
class Portfolio:
    """`factors` take each member to the unit of `total`. `notes` say what could not be checked."""

    members: tuple[Stock, ...]
    factors: Floats
    total: Stock
    notes: tuple[str, ...]

    @classmethod
    def of(cls, members: Sequence[Stock]) -> "Portfolio":
        """Raises `InputError` for stocks whose sum would mean nothing."""
        if not 2 <= len(members) <= MAX_MEMBERS:
            raise InputError(
                f"Portfolio: choose from 2 to {MAX_MEMBERS} stocks, not {len(members)}."
            )
        first = members[0]
        factors = np.array([_factor(stock, first) for stock in members])
        for stock in members:
            if stock.by_year_class != first.by_year_class and (stock.lag or first.lag):
                raise InputError(
                    f"Portfolio: only one of {first.name} and {stock.name} is listed by year "
                    "class, so their years do not mean the same."
                )
        years = first.years
        series = [on_years(s.years[s.usable], s.recruitment[s.usable], years) for s in members]
        summed = factors @ np.array(series)
        shared = ~np.isnan(summed)
        if not shared.any():
            raise InputError("Portfolio: the stocks have no year in common.")
        total = Stock.from_rows(
            PORTFOLIO if all(s.name != PORTFOLIO for s in members) else f"{PORTFOLIO} total",
            years[shared],
            summed[shared],
            recruitment_unit=first.recruitment_unit,
            by_year_class=all(stock.by_year_class for stock in members),
            simulated=any(stock.simulated for stock in members),
        )
        notes = []
        if not first.recruitment_unit:
            notes.append("The stocks state no unit of recruitment, and are taken to share one.")
        if len({stock.recruitment_age for stock in members} - {None}) > 1:
            notes.append("The stocks recruit at different ages, so the youngest weigh the most.")
        return cls(tuple(members), factors, total, tuple(notes))


def _factor(stock: Stock, first: Stock) -> float:
    own, wanted = (each.recruitment_unit.strip().casefold() for each in (stock, first))
    if own == wanted:
        return 1.0
    sizes = [_fish_in(unit) for unit in (own, wanted)]
    if not all(sizes):
        units = [f"{s.name} is in {s.recruitment_unit or 'no stated unit'}" for s in (first, stock)]
        raise InputError(
            f"Portfolio: {' and '.join(units)}, which cannot be added. Give each the same unit, "
            "or one of individuals, thousands, millions and billions."
        )
    return sizes[0] / sizes[1]


def _fish_in(unit: str) -> int:
    spelled = (n for n, words in _COUNTS.items() if re.fullmatch(f"({words})( (of )?fish)?", unit))
    return next(spelled, 0)
