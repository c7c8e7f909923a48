"""Tables with a column for each stock, or a pair of columns for its recruitment and SSB."""

import re
from functools import partial

import numpy as np

from engine.stock import Stock
from workspace.readers import limits
from workspace.readers.collector import Collector
from workspace.readers.tables import columns
from workspace.readers.tables.names import meaning_of, squashed, without_brackets
from workspace.readers.tables.rows import data_rows
from workspace.readers.tables.spawners import with_ssb
from workspace.readers.tables.table import Table
from workspace.readers.tables.vocabulary import SUMMARY
from workspace.readers.units import described_age

# Headings that name a measurement, or nothing at all, and so cannot be taken for stocks.
NOT_A_STOCK = re.compile(
    r"(?i)(^|[\W_])(sst|temp\w*|salinity|nao|amo|pdo|wind|index|catch\w*|landings|discards|effort"
    r"|cpue|biomass|tsb|fbar|mortality|weight|length|age|month|season|quarter|abundance|numbers?"
    r"|counts?|values?|estimates?|survey|eggs|adults?|juveniles?|parents?|offspring|smolts?"
    r"|returns|ln|log|log10)([\W_\d]|$)|(^| )[0-4]\.[1-6]$"
    r"|^([a-z]|col|column|var|series|data|field|unnamed)?[\W_]*\d*$"
)
# For each stock, the columns of its recruitment and its SSB.
Pairs = dict[str, tuple[int, int | None]]


def read_if_wide(table: Table, year: int, name: str, found: Collector) -> bool:
    """Read the table and return True, if its columns are stocks."""
    asked = found.options.recruitment_column
    every = (asked or "").casefold() == columns.ALL and not table.has(columns.ALL)
    if asked is not None and not every:
        return False
    pairs = {} if table.with_role("stock") else _pairs(table, every)
    if not pairs and not every:
        if table.with_role("recruitment", "ssb", "stock") or found.options.ssb_column not in (
            None,
            columns.NONE,
        ):
            return False
        pairs = _single_columns(table, year, found)
        if len(pairs) < 2:
            return False
        if _caption(f"{name} {table.place.rpartition('/')[2]} {table.title}") == {"ssb"}:
            _read_spawners(table, year, pairs, found)
            return True
        _require_stock_names(table, year, pairs, name)
        found.note(
            f"{table.place}: each column was read as one stock's recruitment. "
            "If that is wrong, give --recruitment-column."
        )
    _read_pairs(table, year, pairs or _single_columns(table, year, found), found)
    return True


def _pairs(table: Table, every: bool) -> Pairs:
    """Headings such as cod_recruits and cod_ssb, for two stocks or more."""
    recruitment, ssb = (
        {table.meanings[n].rest: n for n in columns.quantity_columns(table, role)}
        for role in ("recruitment", "ssb")
    )
    if (
        len(recruitment) > 1
        and "" not in recruitment
        and (every or len(ssb.keys() & recruitment) > 1)
    ):
        return {name: (column, ssb.get(name)) for name, column in recruitment.items()}
    return {}


def _single_columns(table: Table, year: int, found: Collector) -> Pairs:
    pairs: Pairs = {}
    for column, meaning in enumerate(table.meanings):
        label = table.labels[column]
        unnamed = column == 0 and not table.headings[0]
        if column == year or meaning.role == "row" or unnamed:
            continue
        if SUMMARY.fullmatch(label):
            found.note(f"{table.place}: the column {label} is left out.")
        elif columns.is_numeric(table, column):
            plain = without_brackets(label) if meaning.unit or meaning.age is not None else label
            pairs[label if plain in pairs else plain] = (column, None)
    return pairs


def _caption(text: str) -> set[str]:
    """Which of recruitment and SSB a file name, sheet name or title speaks of."""
    words = [word for word in re.findall(r"[^\W\d_]+", text) if len(word) > 1]
    roles = {meaning_of(word).role for word in words} & {"recruitment", "ssb"}
    return roles | ({"ssb"} if "spawning" in squashed(text) else set())


def _require_stock_names(table: Table, year: int, pairs: Pairs, name: str) -> None:
    numeric = [column for column, _ in pairs.values()]
    caption = f"{name} {table.title}"
    doubtful = any(NOT_A_STOCK.search(without_brackets(table.headings[n])) for n in numeric)
    doubtful = doubtful or bool(re.search(r"(?i)sst|temperature|catch|landings|biomass", caption))
    logarithms = re.search(r"(?i)\b(ln|log|log10|logarithms?)\b", table.title)
    years = table.all_years(year)[table.all_years(year) >= 0]
    if (
        logarithms
        or len(set(years)) < 0.75 * len(years)
        or (doubtful and _caption(table.title) != {"recruitment"})
    ):
        columns.ask(table, "recruitment", "no column is headed recruitment", numeric, columns.ALL)


def _read_pairs(table: Table, year: int, pairs: Pairs, found: Collector) -> None:
    limits.require_within(len(pairs), limits.MAX_STOCKS, "stocks", table.place)
    rows = data_rows(table, year, [column for column, _ in pairs.values()], found)
    if found.chosen is None:
        found.columns = table.labels
        found.chosen = {"year_column": table.labels[year], "recruitment_column": columns.ALL}
    for name, (first, second) in pairs.items():
        with found.attempt(name):
            years = table.years(year, rows, name)
            recruitment = table.numbers(first, rows, name, years)
            ssb = None if second is None else table.numbers(second, rows, name, years)
            # Blanks before and after a stock's own years are padding, not gaps.
            filled = ~np.isnan(recruitment if ssb is None else np.fmax(recruitment, ssb))
            age = table.meanings[first].age
            stock = Stock.from_rows(
                name,
                years[filled],
                recruitment[filled],
                None if ssb is None else ssb[filled],
                recruitment_unit=table.meanings[first].unit
                if second or name != table.labels[first]
                else "",
                ssb_unit="" if second is None else table.meanings[second].unit,
                recruitment_age=described_age(table.title) if age is None else age,
                by_year_class=table.meanings[year].role == "year_class",
            )
            found.add(stock, "Table")


def _read_spawners(table: Table, year: int, pairs: Pairs, found: Collector) -> None:
    """A table of SSB by stock completes the table of recruitment that comes with it."""
    rows = data_rows(table, year, [column for column, _ in pairs.values()], found)
    alone = (
        f"{table.place}: this seems to hold SSB by stock. Give it together with the table of "
        "recruitment, or give --recruitment-column."
    )
    for name, (column, _) in pairs.items():
        with found.attempt(name):
            years = table.years(year, rows, name)
            ssb = table.numbers(column, rows, name, years)
            found.amend(name, None, partial(with_ssb, years=years, ssb=ssb), alone)
