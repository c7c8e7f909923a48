"""The TIME_SERIES table, in a report or cut out of one."""

from collections import Counter

import numpy as np

from engine.errors import InputError
from engine.records import Floats, Integers
from engine.stock import Stock
from workspace.readers.collector import Collector
from workspace.readers.tables.naming import by_stock
from workspace.readers.tables.rows import data_rows
from workspace.readers.tables.table import Table


def annual_totals(years: Integers, *series: Floats) -> tuple[Integers, list[Floats]]:
    """Sum over areas and seasons. SSB is given only in the spawning season."""
    distinct, position, counts = np.unique(years, return_inverse=True, return_counts=True)
    if distinct.size == 0:
        raise InputError("no row of the time series is of the era TIME.")
    for year in distinct[counts != np.bincount(counts).argmax()][:1]:
        raise InputError(f"{year} has more or fewer areas and seasons than the other years.")
    totals = []
    for values in series:
        given = np.bincount(position, ~np.isnan(values))
        total = np.bincount(position, np.where(np.isnan(values), 0, values))
        # A value that other years have and this one lacks would make the sum too low.
        totals.append(np.where((given == given.max()) & (given > 0), total, np.nan))
    return distinct, totals


def _repeats(table: Table, history: list[int], years: Integers, recruits: Floats) -> int:
    """The number of seasons, if in each area and year they all give the same recruitment."""
    area = table.find("Area")
    areas = [""] * len(history) if area is None else np.array(table.texts(area))[history].tolist()
    counts = Counter(zip(areas, years.tolist(), recruits.tolist(), strict=True))
    places = {key[:2] for key in counts}
    return len(history) // len(places) if places and len(counts) == len(places) else 1


def is_time_series(table: Table) -> bool:
    return table.has("Era", "Recruit_0", "SpawnBio") and table.find("Yr", "Year") is not None


def read_time_series(table: Table, name: str, found: Collector) -> None:
    """Read the era TIME, leaving out the virgin, initial and forecast years."""
    year = table.need("Yr", "Year")
    measured = [table.need("Recruit_0"), table.need("SpawnBio")]
    eras = table.texts(table.need("Era"))
    rows = data_rows(table, year, measured, found)
    found.note("Only the era TIME is read, with areas and seasons summed.")
    if found.options.main_deviations:
        found.note(f"{table.place} does not give the main deviation years, so all years are kept.")
    stock = next(iter(table.with_role("stock")), None)
    for label, members in by_stock(table, stock, year, rows, name, found).items():
        with found.attempt(label):
            for row in members:
                if eras[row].upper() not in ("TIME", "VIRG", "INIT", "FORE"):
                    raise InputError(f"the era '{eras[row][:40]}' is unknown ({table.where(row)}).")
            history = [row for row in members if eras[row].upper() == "TIME"]
            for part in table.groups(history, table.find("Area"), table.find("Seas")).values():
                table.years(year, part, label)
            years = table.all_years(year)[history]
            series = [table.numbers(column, history, label, years) for column in measured]
            if (seasons := _repeats(table, history, years, series[0])) > 1:
                series[0] = series[0] / seasons
                found.note(
                    "Recruit_0 is the same in every season, as some releases repeat it, so it is "
                    "counted once. If equal shares do settle in each, give the whole Report.sso.",
                    label,
                )
            years, (recruitment, ssb) = annual_totals(years, *series)
            found.add(
                Stock.from_rows(
                    label, years, recruitment, ssb, recruitment_age=0, recruitment_unit="thousands"
                ),
                "Stock Synthesis time series",
            )
