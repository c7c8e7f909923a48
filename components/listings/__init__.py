"""Results laid out for reading, once for the pages and the report alike."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from components.tables import Column, table_card


@dataclass(frozen=True, eq=False)
class Listing:
    """`rows` as `columns` show them. `whole` is the tidy table behind them, where that differs."""

    title: str
    rows: pd.DataFrame
    columns: Sequence[Column]
    caption: str = ""
    explanation: str = ""
    whole: pd.DataFrame | None = None
    # For Word and Excel: a heading across the table, by the row that it stands above.
    headings: Mapping[int, str] = field(default_factory=dict)

    @property
    def cells(self) -> list[tuple[str, ...]]:
        """Each row as text."""
        shown = (map(each.number or str, self.rows[each.name]) for each in self.columns)
        return list(zip(*shown, strict=True))

    def card(self, subject: str) -> Any:
        """The table on a page, with its caption and download."""
        return table_card(
            self.title, self.rows, self.columns, self.caption, subject, self.explanation, self.whole
        )
