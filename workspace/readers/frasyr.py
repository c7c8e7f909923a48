"""The VPA of Japan's package frasyr, as an R object or as the table that `out.vpa` writes."""

from collections.abc import Mapping

import numpy as np

from engine.errors import InputError
from engine.records import Floats
from engine.stock import Stock
from engine.surveys.indices import SurveyIndex
from workspace.readers.collector import Collector
from workspace.readers.contract import File
from workspace.readers.labelled import Labelled, labelled, numbered
from workspace.readers.r.objects import RObject
from workspace.readers.reported import (
    Matrices,
    index_at_age,
    power_of_ten,
    with_assumed,
    with_matrices,
    with_surveys,
)
from workspace.readers.tables.cells import clean_text
from workspace.readers.tables.grid import Grid
from workspace.readers.titled import TitledTables

INPUTS = {
    "m": "M",
    "stock_weight": "waa",
    "catch_weight": "waa.catch",
    "maturity": "maa",
    "catch_numbers": "caa",
}
TITLES = {
    "catch at age": "catch_numbers",
    "maturity at age": "maturity",
    "weight at age": "stock_weight",
    "weight at age for biomass calculation": "stock_weight",
    "weight at age for catch calculation": "catch_weight",
    "m at age": "m",
    "fishing mortality at age": "f",
    "numbers at age": "numbers",
}
TOTALS = "total and spawning biomass"
# SSB is counted at the start, the middle or the end of the year.
SPAWNING_TIMES = (0, 0.5, 1)


def is_vpa_result(item: RObject) -> bool:
    return bool(item["naa"] and item["faa"] and item["ssb"]) and not any(
        len(item[key].slot("dim").vector()) > 2 for key in ("naa", "ssb")
    )


def read_vpa_result(run: RObject, name: str, found: Collector) -> Stock:
    settings = run["input"]
    numbers = labelled(run["naa"], years_across=True)
    years, ages = numbers.calendar, numbers.ages
    parts = {key: settings["dat"][own] for key, own in INPUTS.items()} | {"f": run["faa"]}
    tables = {key: table for key, item in parts.items() if (table := _if_sound(item))}
    ssb = np.nansum(labelled(run["ssb"], years_across=True).on(years, ages), axis=1)
    unfinished = settings["last.catch.zero"].scalar() == 1
    plus_group = settings["plus.group"].scalar() != 0
    stock = _stock(name, tables | {"numbers": numbers}, ssb, found, plus_group, unfinished)
    given = settings["rec.year"].vector() if settings["rec"] else np.empty(0)
    if settings["rec.new"] or unfinished:
        given = np.append(given, years[-1])
    stock = with_assumed(stock, given.tolist(), "it was given to the VPA", found)
    if stock.at_age and settings["Pope"].scalar() == 1:
        found.note("the VPA takes the catch at midyear (Pope), and projections all year.", name)
    return with_surveys(stock, lambda: _indices(settings, int(ages[0])), found)


def is_vpa_table(grid: Grid) -> bool:
    openings = (clean_text(row[0]).lstrip("# ") for row in grid.rows[:5] if row)
    return any(text.startswith(("VPA results", "RVPA outputs")) for text in openings)


def read_vpa_table(grid: Grid, found: Collector) -> None:
    name = File(grid.place.partition(", sheet ")[0], b"").stem
    titled = TitledTables(grid, found.options)
    with found.attempt(name):
        tables = {}
        for title, key in TITLES.items():
            if block := titled.block(title):
                years, ages = numbered(block.headings, "years"), numbered(block.labels, "ages")
                tables[key] = Labelled(years, ages, block.values.T)
        totals = titled.block(TOTALS)
        if "numbers" not in tables or not totals or "Spawning biomass" not in totals.labels:
            raise InputError(
                f"{grid.place} lacks the VPA's numbers at age or its spawning biomass. "
                "Is it cut off?"
            )
        spawners = totals.values[totals.labels.index("Spawning biomass"), :, None]
        single = np.zeros(1, dtype=np.int64)
        ssb = Labelled(numbered(totals.headings, "years"), single, spawners)
        stock = _stock(name, tables, ssb.on(tables["numbers"].calendar, single)[:, 0], found)
        found.add(stock, "frasyr VPA")


def _if_sound(item: RObject) -> Labelled | None:
    try:
        return labelled(item, years_across=True)
    except (InputError, ValueError):
        return None


def _stock(
    name: str,
    tables: Mapping[str, Labelled],
    ssb: Floats,
    found: Collector,
    plus_group: bool = True,
    unfinished: bool = False,
) -> Stock:
    """With `unfinished`, the last year has no catch yet, and its F of zero is no estimate."""
    years, ages = tables["numbers"].calendar, tables["numbers"].ages
    values = {key: table.on(years, ages) for key, table in tables.items()}
    stock = Stock.from_rows(
        name,
        years,
        values["numbers"][:, 0],
        np.where(ssb > 0, ssb, np.nan),
        recruitment_age=int(ages[0]),
    )
    if unfinished:
        for key in values.keys() & {"f", "catch_numbers"}:
            values[key][-1] = np.nan
    if {"f", "m", "stock_weight", "maturity"} <= values.keys():
        values |= _fitted_to(ssb, values)
    return with_matrices(stock, lambda: Matrices(years, ages, values, plus_group), found)


def _fitted_to(ssb: Floats, values: Mapping[str, Floats]) -> dict[str, Floats]:
    """The time of spawning and the unit of weight, neither of which the table states."""
    mature = values["numbers"] * values["stock_weight"] * values["maturity"]
    z = np.nan_to_num(values["f"] + values["m"])
    fits = []
    for time in SPAWNING_TIMES:
        built = np.nansum(mature * np.exp(-time * z), axis=1)
        unit = power_of_ten(ssb, built)
        fits.append((np.nansum(np.abs(built * unit - ssb)), time, unit))
    _, time, unit = min(fits)
    before = np.full(mature.shape, float(time))
    return {
        "stock_weight": values["stock_weight"] * unit,
        "catch_weight": values.get("catch_weight", values["stock_weight"]) * unit,
        "f_before_spawning": before,
        "m_before_spawning": before,
    }


def _indices(settings: RObject, youngest: int) -> list[SurveyIndex]:
    """Those tuned to the numbers of one age, which frasyr counts from 0 at the youngest."""
    table = settings["dat"]["index"]
    if not table.items() or settings["tune"].scalar() != 1:
        return []
    years = numbered([year for year, _ in table.items()], "years")
    rows = np.array([column.vector() for _, column in table.items()]).T
    kinds = settings["abund"].strings()
    first, last = (settings[key].vector() for key in ("min.age", "max.age"))
    # With `use.index`, the settings may be those of the indices in use alone.
    used = settings["use.index"].vector().astype(int) - 1
    numbers = used if len(used) == len(kinds) < len(rows) else np.arange(len(rows))
    indices = []
    for number, kind, age, oldest in zip(numbers, kinds, first, last, strict=True):
        if kind in ("N", "Nm") and age == oldest:
            name = f"Index {number + 1}"
            indices += index_at_age(name, youngest + int(age), years, rows[number], "frasyr")
    return indices
