"""Catch options in ICES's layout and rounding."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from components.figures.projection import label_of
from components.listings import Listing
from components.tables import Column
from engine.advice.options import Target
from engine.advice.terms import Terms
from engine.forecast import OK
from engine.forecasters.registry import METHODS
from engine.numbers import ices, percent, risk, whole
from engine.projection.findings import f_name
from engine.projection.plausibility import flagged
from workspace.analyses import advice_sheet
from workspace.analyses.advice_sheet import AdviceSheet

Spell = Callable[[float], str]
_QUANTITIES = {
    "ssb": "SSB",
    "catch": "Total catch",
    "landings": "Projected landings",
    "discards": "Projected discards",
}
# Year classes older than so many in the advice year share a row.
YEAR_CLASS_ROWS = 7


def spaced(value: float) -> str:
    """Whole units as an advice sheet prints them: 7 547."""
    return whole(value).replace(",", "\u00a0")


def _units(terms: Terms) -> str:
    stock = terms.stock
    if stock.ssb_unit and stock.ssb_unit == stock.unit_of_catch:
        return f"All weights are in {stock.ssb_unit}."
    units = {"Catch": stock.unit_of_catch, "SSB": stock.ssb_unit}
    return " ".join(f"{name} is in {unit}." for name, unit in units.items() if unit)


def _reasons(table: pd.DataFrame) -> "pd.Series[str]":
    """Why each row is not what was asked for, or nothing."""
    return table["note"].fillna("").where(table["status"] == OK, "No result: " + table["status"])


def _marks(table: pd.DataFrame) -> dict[str, str]:
    distinct = dict.fromkeys(each for each in _reasons(table) if each)
    return {reason: f"[{place}]" for place, reason in enumerate(distinct, 1)}


def row_notes(sheet: AdviceSheet) -> list[str]:
    """The footnotes of the table of options."""
    marks = _marks(sheet.tables[advice_sheet.OPTIONS])
    return [f"{mark} {reason}" for reason, mark in marks.items()]


def _risk_column(terms: Terms) -> Column:
    limit = "Blim" if "blim" in terms.points else "lowest SSB"
    return Column("p_below_blim", f"Risk below {limit} ({terms.advice_year + 1})", risk)


def options_listing(sheet: AdviceSheet, tonnes: Spell = whole) -> Listing:
    """A column that no row has a value in is left out."""
    terms, table = sheet.terms, sheet.tables[advice_sheet.OPTIONS]
    year, marks = terms.advice_year, _marks(table)
    labels = zip(table["label"], _reasons(table), strict=True)
    rows = table.assign(basis=[f"{label} {marks.get(why, '')}".rstrip() for label, why in labels])
    parts = {"landings": "Projected landings", "discards": "Projected discards"}
    parts = parts if terms.has_discards else {}
    columns = [
        Column("basis", "Basis"),
        Column("catch", f"Total catch ({year})", tonnes),
        *(Column(name, f"{title} ({year})", tonnes) for name, title in parts.items()),
        Column("f", f"F total ({year})", ices),
        *(Column(f"f_{name}", f"F {name} ({year})", ices) for name in parts),
        *([Column("ssb", f"SSB ({year})", tonnes)] if terms.fishes_before_spawning(year) else []),
        Column("ssb_next", f"SSB ({year + 1})", tonnes),
        Column("ssb_change", "% SSB change", ices),
        Column("tac_change", "% TAC change", ices),
        Column("advice_change", "% advice change", ices),
        _risk_column(terms),
    ]
    is_advice = table["option"].iloc[0].startswith(Target.MSY) and len(table) > 1
    return Listing(
        f"Catch options for {year}",
        rows,
        [each for each in columns if rows[each.name].notna().any()],
        _options_caption(sheet, tonnes),
        whole=table,
        headings={0: "Advice basis", 1: "Other scenarios"} if is_advice else {},
    )


def _options_caption(sheet: AdviceSheet, tonnes: Spell) -> str:
    terms, table = sheet.terms, sheet.tables[advice_sheet.OPTIONS]
    year, settings = terms.advice_year, terms.settings
    ages = f"F is the mean of {f_name(terms.basis)}"
    if terms.has_discards and terms.discard_ages != terms.basis.fishery.ages:
        ages += ", and F of discards of ages {}-{}".format(*terms.discard_ages)
    changes = [f"SSB in {year + 1} relative to {year}"]
    for name, value in (("TAC", settings.tac), ("advice", settings.last_advice)):
        changes += (
            [f"catch relative to the {name} for {year - 1} ({tonnes(value)})"] if value else []
        )
    parts = [
        f"Recruitment: {METHODS[table['method'].iloc[0]].name_in_text}.",
        _units(terms),
        f"{ages}. Changes are of {'; '.join(changes)}.",
    ]
    return " ".join(filter(None, parts))


def assumptions_listing(sheet: AdviceSheet, tonnes: Spell = whole) -> Listing:
    """The values of the intermediate year and of the forecast, each with its source."""
    terms, table = sheet.terms, sheet.tables[advice_sheet.ASSUMPTIONS]
    age, unit = terms.basis.linkage.at_age.ages[0], terms.stock.recruitment_unit
    names = {
        **_QUANTITIES,
        "f": f"F, {f_name(terms.basis)}",
        "recruitment": f"Recruitment, age {age}",
    }
    if terms.basis.linkage.shift:
        names["recruitment"] = f"Recruitment that reaches age {age}"
    rows = pd.DataFrame(
        {
            "variable": table["quantity"].map(names) + " (" + table["year"].astype(str) + ")",
            "value": [
                (ices if quantity == "f" else tonnes)(value)
                for quantity, value in zip(table["quantity"], table["value"], strict=True)
            ],
            "source": table["source"],
        }
    )
    columns = [
        Column("variable", "Variable"),
        Column("value", "Value", str),
        Column("source", "Source"),
    ]
    caption = f"{_units(terms)} {f'Recruitment is in {unit}.' if unit else ''}".strip()
    return Listing("Assumptions of the forecast", rows, columns, caption, whole=table)


def methods_listing(sheet: AdviceSheet, tonnes: Spell = whole) -> Listing:
    """The first option under each recruitment assumption that gives one."""
    terms, table = sheet.terms, sheet.tables[advice_sheet.METHODS]
    year, made = terms.advice_year, table[table["status"] == OK]
    first = made["catch"].iloc[0]
    rows = made.assign(
        name=list(map(label_of, made["method"], flagged(made))),
        change=made["catch"] / first - 1 if first and len(made) > 1 else np.nan,
    )
    columns = [
        Column("name", "Recruitment assumption"),
        Column("recruitment", f"Recruitment ({year})", tonnes),
        Column("catch", f"Total catch ({year})", tonnes),
        Column("change", "Against the first", lambda share: percent(share, True, 1)),
        Column("f", f"F ({year})", ices),
        Column("ssb_next", f"SSB ({year + 1})", tonnes),
        _risk_column(terms),
        Column("catch_assumed", "Assumed share of catch", percent),
        Column("ssb_next_assumed", "Assumed share of SSB", percent),
    ]
    caption = (
        f"The first row of the options: {table['label'].iloc[0]}. The assumed share is that of the "
        "year classes which the assessment has not estimated."
    )
    shown = [each for each in columns if rows[each.name].notna().any()]
    return Listing("Advice by recruitment assumption", rows, shown, caption, whole=table)


def year_classes_listing(sheet: AdviceSheet) -> Listing:
    """From the youngest, each year class's share of the first option's catch and SSB."""
    terms, table = sheet.terms, sheet.tables[advice_sheet.YEAR_CLASSES]
    year, youngest = terms.advice_year, int(table["year_class"].max())
    oldest = max(youngest - YEAR_CLASS_ROWS, int(table["year_class"].min()))
    pooled = table.assign(year_class=table["year_class"].clip(lower=oldest))
    wanted = {
        f"Catch ({year})": ("catch_share", year),
        f"SSB ({year})": ("ssb_share", year),
        f"SSB ({year + 1})": ("ssb_share", year + 1),
    }
    rows = pd.DataFrame({"source": pooled.groupby("year_class")["source"].last().str.capitalize()})
    for title, (name, when) in wanted.items():
        rows[title] = pooled[pooled["year"] == when].groupby("year_class")[name].sum(min_count=1)
    rows["name"] = [f"{each} and older" if each == oldest else str(each) for each in rows.index]
    columns = [Column("name", "Year class"), Column("source", "Source")]
    columns += [Column(title, title, percent) for title in wanted]
    caption = "Shares by weight, under the first row of the options."
    return Listing("Year classes", rows[::-1], columns, caption, whole=table)
