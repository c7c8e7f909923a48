"""The cells of a file or sheet, before anything is known of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from workspace.readers.tables.cells import Cell

Row = Sequence[Cell]


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank, and their line numbers."""

    place: str
    rows: Sequence[Row]
    lines: Sequence[int]
    separator: str = ""
    # What is wrong with a line, by its number.
    faults: Mapping[int, str] = field(default_factory=dict)

    @property
    def spaced(self) -> bool:
        """Whether only spaces part the cells, so that a blank one cannot be seen."""
        return self.separator in (" ", "  ")


def cell_at(row: Row, column: int) -> Cell:
    return row[column] if column < len(row) else ""
