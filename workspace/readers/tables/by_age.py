"""The tidy at-age table: a row for each stock, year and age."""

import numpy as np

from engine.assessment.discards import PARTS
from engine.errors import InputError
from engine.records import Floats, Integers
from engine.stock import MAX_SPAN, Stock
from engine.years import spell_years
from workspace.readers import limits
from workspace.readers.collector import Collector
from workspace.readers.matrices import stock_from_matrices
from workspace.readers.tables import columns, details
from workspace.readers.tables.names import squashed, without_brackets
from workspace.readers.tables.naming import by_stock
from workspace.readers.tables.rows import data_rows
from workspace.readers.tables.table import Table
from workspace.readers.units import biomass_unit

# Our names, then those of FLR and the Lowestoft files.
HEADINGS = {
    "age": ("age",),
    "numbers": ("numbers", "stockn", "n", "number"),
    "f": ("f", "harvest", "fishingmortality"),
    "m": ("m", "natmor", "naturalmortality"),
    "stock_weight": ("stockweight", "stockwt", "west", "weight"),
    "catch_weight": ("catchweight", "catchwt", "weca"),
    "maturity": ("maturity", "mat", "matprop"),
    "f_before_spawning": ("fbeforespawning", "harvestspwn", "fprop"),
    "m_before_spawning": ("mbeforespawning", "mspwn", "mprop"),
    "catch_numbers": ("catchnumbers", "catchn", "canum"),
    "landed_fraction": ("landedfraction", "landfrac"),
    "landings_numbers": ("landingsnumbers", "landingsn", "lanum"),
    "discards_numbers": ("discardsnumbers", "discardnumbers", "discardsn", "disnum"),
    "landings_weight": ("landingsweight", "landingswt", "weland", "wela"),
    "discards_weight": ("discardsweight", "discardweight", "discardswt", "wedis", "wedi"),
    "selectivity": ("fpattern", "selectivity", "sel"),
}


def is_by_age(table: Table) -> bool:
    named = columns.quantity_columns(table, "recruitment")
    return not named and {"age", "numbers"} <= _columns(table).keys()


def read_by_age(table: Table, name: str, found: Collector) -> None:
    """Read each stock. Recruitment is the youngest age, and SSB is computed."""
    quantities = _columns(table)
    year = columns.year_column(table, found)
    rows = data_rows(table, year, [quantities["numbers"]], found)
    stock = columns.given(table, "stock", found)
    if stock is None:
        named = table.with_role("stock") or table.with_role("label", "species")
        stock = next(iter(named), table.find("case"))
    for label, members in by_stock(table, stock, year, rows, name, found).items():
        with found.attempt(label):
            found.add(_stock(table, year, quantities, members, label, found), "At-age table")


def _columns(table: Table) -> dict[str, int]:
    keys = [squashed(without_brackets(heading)) for heading in table.headings]
    return {
        quantity: keys.index(present[0])
        for quantity, spellings in HEADINGS.items()
        if (present := [spelling for spelling in spellings if spelling in keys])
    }


def _stock(
    table: Table,
    year: int,
    quantities: dict[str, int],
    rows: list[int],
    name: str,
    found: Collector,
) -> Stock:
    years = table.years(year, rows, name, repeats=True)
    ages = []
    for row in rows:
        text = table.texts(quantities["age"])[row].removesuffix("+").removesuffix(".0")
        if not (text.isdecimal() and len(text) < 4 and int(text) < limits.MAX_AGES):
            raise InputError(f"{name}: '{text[:40]}' is not an age ({table.where(row)}).")
        ages.append(int(text))
    calendar = np.arange(years.min(), years.max() + 1)
    age_range = np.arange(min(ages), max(ages) + 1)
    shape = (len(calendar), len(age_range))
    if len(calendar) > MAX_SPAN or shape[0] * shape[1] > 2 * len(rows):
        raise InputError(
            f"{name}: the years run from {calendar[0]} to {calendar[-1]} and the ages from "
            f"{age_range[0]} to {age_range[-1]}, but most have no row. Is one mistyped?"
        )
    seen = set()
    for row, cell in zip(rows, zip(years.tolist(), ages, strict=True), strict=True):
        if cell in seen:
            raise InputError(
                f"{name}: duplicate year {cell[0]} at age {cell[1]} ({table.where(row)})."
            )
        seen.add(cell)
    matrices = {}
    for quantity, column in quantities.items():
        if quantity != "age":
            matrices[quantity] = np.full(shape, np.nan)
            values = table.numbers(column, rows, name, years)
            matrices[quantity][years - calendar[0], ages - age_range[0]] = values
    _blank_negative_catches(matrices, calendar, name, found)
    for quantity in ("f_before_spawning", "m_before_spawning"):
        if quantity not in matrices and "maturity" in matrices:
            matrices[quantity] = np.zeros(shape)
            found.note(f"there is no column {quantity}, so it is taken as 0.", name)
    unit = {quantity: table.meanings[column].unit for quantity, column in quantities.items()}
    stated = {
        "recruitment_unit": unit["numbers"],
        "ssb_unit": biomass_unit(unit["numbers"], unit.get("stock_weight", "")),
    } | details.described(table, rows, name, found)
    stated.pop("recruitment_age", None)
    if "selectivity" in matrices:
        unfished = np.isnan(matrices.get("f", np.full(shape, np.nan))).all(axis=1)
        recruits_only = np.isnan(matrices["numbers"][:, 1:]).all(axis=1)
        assumed = unfished & recruits_only & (matrices["numbers"][:, 0] > 0)
        stated["assumed_years"] = tuple(calendar[assumed].tolist())
    flag = table.find("plus_group")
    plus = None if flag is None else bool(details.flags(table, flag, rows, name).any())
    return stock_from_matrices(name, calendar, age_range, matrices, found, plus, None, **stated)


def _blank_negative_catches(
    matrices: dict[str, Floats], years: Integers, name: str, found: Collector
) -> None:
    """A negative catch marks a year that was not aged."""
    for key in sorted(
        matrices.keys() & {"catch_numbers", "landings_numbers", "discards_numbers", *PARTS}
    ):
        if (marked := matrices[key] < 0).any():
            matrices[key][marked] = np.nan
            when = spell_years(years[marked.any(axis=1)])
            found.note(f"{key.replace('_', ' ')} are negative in {when}: taken as missing.", name)
