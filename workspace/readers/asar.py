"""The long table into which NOAA's packages asar and stockplotr convert a model's output.

One quantity is listed under several modules of the model, and again by area, sex or fleet.
"""

from collections import defaultdict

import numpy as np

from engine.errors import InputError
from engine.records import Floats
from engine.stock import Stock
from workspace.readers.collector import Collector, some_of
from workspace.readers.contract import AmbiguousFile
from workspace.readers.reported import with_assumed
from workspace.readers.tables.cells import clean_text, is_missing
from workspace.readers.tables.table import Table
from workspace.readers.units import stated_age

LABELS = {
    "recruitment": ("recruitment", "predicted_recruitment", "recruitment_predicted", "recruits"),
    "ssb": ("spawning_biomass", "spawning_output", "ssb"),
}
DEVIATIONS = ("recruitment_deviations", "log_recruitment_deviations", "raw_dev")
BMSY = "spawning_biomass_msy"
# Those of Stock Synthesis, best first. Its PARAMETERS call a forecast's deviations recruitment.
SYNTHESIS = ("derived_quantities", "time_series", "spawn_recruit")
NOT_SERIES = ("parameters", "projection", "projections", "dynamic_bzero", "parm.cons", "eq.series")
# A row with any of these is a part of the total.
PARTS = ("age", "fleet", "len_bins", "length_bins")
OTHER_ERAS = ("fore", "virg", "init")
SPREADS = {"": "sd", "sd": "sd", "std": "sd", "stddev": "sd", "se": "sd", "cv": "cv"}
# The rows whose estimates add up to each year's value.
Series = dict[int, list[int]]


def is_converted_output(table: Table) -> bool:
    return table.has("label", "estimate", "year", "module_name")


def read_converted_output(table: Table, name: str, found: Collector) -> None:
    """A stock for each model. The column flags name labels."""
    asked = {"recruitment": found.options.recruitment_column, "ssb": found.options.ssb_column}
    labels = {key: (label,) if (label := asked[key]) else LABELS[key] for key in LABELS}
    wanted = {*labels["recruitment"], *labels["ssb"], *DEVIATIONS, BMSY, "catch", "abundance"}
    texts = table.texts(table.need("label"))
    rows = [row for row, label in enumerate(texts) if label in wanted]
    # The other rows, which may be half a million, are never looked at again.
    part = Table(
        table.place,
        table.headings,
        [[column[row] for row in rows] for column in table.columns],
        [table.lines[row] for row in rows],
        table.separator,
        table.decimal,
        faults={n: table.faults[row] for n, row in enumerate(rows) if row in table.faults},
    )
    for key, label in asked.items():
        absent = not set(labels[key]) & set(part.texts(part.need("label")))
        if absent and (key == "recruitment" or (label and label.casefold() != "none")):
            known = sorted(set(texts) - {""}, key=lambda each: (key[:3] not in each, each))
            if not known:
                raise InputError(f"{table.place}: the column label is empty.")
            raise AmbiguousFile(
                f"{table.place}: no row is labelled {labels[key][0]}. "
                f"Choose among {some_of(known, 8)} with --{key}-column.",
                f"{key}_column",
                tuple(known),
            )
    models = part.groups(range(len(rows)), part.find("model"))
    for (model,), own in models.items():
        stock = model if len(models) > 1 and model else name
        with found.attempt(stock):
            found.add(_stock(_Output(part, own, stock), labels, found), "asar table")


class _Output:
    """One model's rows, by label and module."""

    def __init__(self, table: Table, rows: list[int], name: str) -> None:
        self.table, self.name = table, name
        self.estimates = table.all_numbers(table.need("estimate"))
        self.years = table.all_years(table.need("year"))
        self.rows: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
        for row in rows:
            self.rows[self.text("label", row)][self.text("module_name", row).casefold()].append(row)

    def text(self, heading: str, row: int) -> str:
        column = self.table.find(heading)
        cell = "" if column is None else self.table.columns[column][row]
        return "" if is_missing(cell) else clean_text(cell)

    def dated(self, rows: list[int]) -> list[int]:
        """Those that give a total for a year of the assessment."""
        return [
            row
            for row in rows
            if self.years[row] > 0
            and not np.isnan(self.estimates[row])
            and not self.text("era", row).casefold().startswith(OTHER_ERAS)
            and not any(self.text(heading, row) for heading in PARTS)
        ]

    def series(self, labels: tuple[str, ...]) -> tuple[str, Series]:
        """The best module that has the quantity, and its rows."""
        order = {module: rank for rank, module in enumerate((*SYNTHESIS, "t.series"))}
        unclear = ""
        for label in labels:
            modules = self.rows[label]
            for module in sorted(modules.keys() - NOT_SERIES, key=lambda m: (order.get(m, 9), m)):
                rows = self.dated(modules[module])
                years = self.table.years(self.table.need("year"), rows, self.name, repeats=True)
                self.table.numbers(self.table.need("estimate"), rows, self.name, years)
                if series := self._by_year(rows):
                    return module, series
                unclear = unclear or (label if rows else "")
        if unclear:
            raise InputError(
                f"{self.table.place} has several values of {unclear} a year, and no total. "
                "Give the model's own output."
            )
        return "", {}

    def _by_year(self, rows: list[int]) -> Series:
        """Areas add up, and repeats count once. Any other difference in a year leaves no series."""
        whole = [
            row for row in rows if not (self.text("growth_pattern", row) or self.text("sex", row))
        ]
        firsts: dict[tuple[int, str], int] = {}
        for row in whole or rows:
            first = firsts.setdefault((int(self.years[row]), self.text("area", row)), row)
            if self.estimates[first] != self.estimates[row]:
                return {}
        series: Series = defaultdict(list)
        for (year, area), row in firsts.items():
            if not area or (year, "") not in firsts:
                series[year].append(row)
        return dict(series)

    def values(self, series: Series, years: list[int]) -> Floats:
        return np.array([self.estimates[series[y]].sum() if y in series else np.nan for y in years])

    def spread(self, quantity: str, series: Series, years: list[int]) -> dict[str, Floats]:
        column = self.table.find("uncertainty")
        if column is None or any(len(rows) > 1 for rows in series.values()):
            return {}
        errors = self.table.all_numbers(column)
        given = {year: row for year, (row,) in series.items() if 0 < errors[row] < np.inf}
        kinds = {
            SPREADS.get(self.text("uncertainty_label", row).casefold()) for row in given.values()
        }
        if len(kinds) != 1 or None in kinds:
            return {}
        values = [errors[given[year]] if year in given else np.nan for year in years]
        return {f"{quantity}_{kinds.pop()}": np.array(values)}


def _stock(output: _Output, labels: dict[str, tuple[str, ...]], found: Collector) -> Stock:
    (module, recruits), (_, ssb) = (output.series(labels[key]) for key in ("recruitment", "ssb"))
    if not recruits:
        raise InputError(f"{output.table.place} gives no recruitment by year.")
    years = sorted(recruits.keys() | ssb.keys())
    bmsy = [output.estimates[row] for rows in output.rows[BMSY].values() for row in rows]
    stock = Stock.from_rows(
        output.name,
        years,
        output.values(recruits, years),
        output.values(ssb, years),
        output.spread("recruitment", recruits, years) | output.spread("ssb", ssb, years),
        recruitment_age=0 if module in SYNTHESIS else _youngest(output),
        reference_points={"bmsy": bmsy[0]} if bmsy and 0 < bmsy[0] < np.inf else {},
    )
    listed = [row for key in DEVIATIONS for rows in output.rows[key].values() for row in rows]
    varied = {int(output.years[row]) for row in output.dated(listed) if output.estimates[row] != 0}
    if varied:
        stock = with_assumed(stock, set(years) - varied, "it has no deviation", found)
    # Early versions give no era. Among derived quantities, only the forecast has a catch.
    catches = output.dated(output.rows["catch"]["derived_quantities"])
    ahead = output.years[[row for row in catches if not output.text("era", row)]]
    if len(ahead) and ahead.min() > years[0]:
        later = range(int(ahead.min()), years[-1] + 1)
        stock = with_assumed(stock, later, "these are years of the model's forecast", found)
    return stock


def _youngest(output: _Output) -> int | None:
    rows = (row for own in output.rows["abundance"].values() for row in own)
    ages = {stated_age(output.text("age", row)) for row in rows}
    return min((age for age in ages if age is not None), default=None)
