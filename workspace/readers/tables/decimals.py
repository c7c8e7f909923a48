"""Whether 1,234 is a thousand or one: the decimal mark of a column, from the evidence."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from statistics import median

from workspace.readers.tables.cells import Cell, as_number, figure

UNCLEAR = re.compile(r"\s*[-+]?[1-9]\d{0,2}([.,])\d{3}\W*")


@dataclass(frozen=True)
class Evidence:
    """For each decimal mark, how many different cells are numbers only with that mark."""

    votes: Counter[str]
    # The marks seen in use, as in 0.5, and not merely implied, as by 1,234,567.
    seen: set[str]


def evidence(cells: Iterable[Cell]) -> Evidence:
    votes: Counter[str] = Counter()
    seen = set()
    for cell in set(cells):
        if isinstance(cell, str) and not cell.isdigit():
            marks = [mark for mark in ".," if as_number(cell, mark) is not None]
            if len(marks) == 1:
                votes[marks[0]] += 1
                seen |= set(marks) & set(figure(cell))
    return Evidence(votes, seen)


def unclear_rows(cells: Sequence[Cell]) -> list[int]:
    """The rows whose value depends on the decimal mark."""
    return [
        row
        for row, cell in enumerate(cells)
        if isinstance(cell, str) and UNCLEAR.fullmatch(figure(cell))
    ]


def decimal_mark(
    cells: Sequence[Cell], separator: str, in_table: Callable[[], Evidence]
) -> str | None:
    """The column's mark, by its own cells, then the table's, then custom. None if none decides."""
    if not any(isinstance(cell, str) and "," in cell for cell in cells):
        # Most columns are plain, and the first value such as 0.5 settles them.
        settled = (c for c in cells if isinstance(c, str) and c.count(".") == 1)
        if separator == "," or any(evidence([cell]).votes["."] for cell in settled):
            return "."
    own = evidence(cells).votes
    unclear = [figure(str(cells[row])) for row in unclear_rows(cells)]
    if not unclear:
        return "," if own[","] > own["."] else "."
    votes = own or in_table().votes
    if len(votes) == 1:
        mark = next(iter(votes))
        if not own and separator != "," and any(mark in cell for cell in unclear):
            # Pasted columns need not share a convention, so the column's own look may overrule.
            unusual = separator == ";" and mark == "." and mark not in in_table().seen
            if unusual or _continues_as_thousands(cells, unclear):
                return None
        # Between commas, one quoted 12,34 among many 1,234 is as likely a slip as a decimal.
        return None if separator == "," and 0 < votes[","] < len(unclear) / 10 else mark
    if votes:
        return None
    if separator == ",":
        return "."
    # 553 beside 4.033 suggests points between thousands, as do semicolons between fields.
    whole = any(isinstance(cell, str) and re.fullmatch(r"[1-9]\d{0,2}", cell) for cell in cells)
    return None if whole or separator == ";" or any("," in cell for cell in unclear) else "."


def _continues_as_thousands(cells: Sequence[Cell], unclear: list[str]) -> bool:
    """Whether the column runs like 761, 954, 1,178: far smoother if the mark parts thousands."""
    whole = [int(c) for c in cells if isinstance(c, str) and re.fullmatch(r"[1-9][0-9]{0,2}", c)]
    joined = [int(re.sub(r"\D", "", cell)) for cell in unclear]
    return bool(whole) and 30 * median(whole) > min(joined)
