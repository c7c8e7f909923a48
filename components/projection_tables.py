"""A projection's risk and advice, as tables for reading."""

from typing import Any

import numpy as np
import pandas as pd

from components.blocks import card, note
from components.numbers import amount, fixed, percent
from components.tables import Column, csv_link, table
from engine.forecast import OK
from engine.forecasters.contract import Method
from engine.forecasters.registry import METHODS
from engine.projection.basis import Basis
from engine.projection.findings import f_name

MAX_YEAR_COLUMNS = 10
_METHOD = Column("label", "Method")


def labelled(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with each method's `label`."""
    return frame.assign(label=[METHODS[key].label for key in frame["method"]])


def risk(share: float) -> str:
    """A probability, to a tenth of a percent where that can decide advice."""
    if 0 < share < 0.0995 or 0.9945 < share < 1:
        return f"{np.clip(share, 0.001, 0.999):.1%}"
    return percent(share)


def _change(share: float) -> str:
    return percent(share, signed=True)


def _card(title: str, basis: Basis, whole: pd.DataFrame, shown: Any, caption: str) -> Any:
    return card(title, shown, note(caption), actions=[csv_link(whole, basis.stock.name, title)])


def _unit(basis: Basis) -> str:
    return f" Biomass is in {basis.stock.ssb_unit}." if basis.stock.ssb_unit else ""


def risk_card(basis: Basis, risks: pd.DataFrame) -> Any:
    """A row for each limit and method, a column a year, and the risk over all the years."""
    spaced = np.linspace(0, len(basis.years) - 1, MAX_YEAR_COLUMNS).round().astype(int)
    years = np.unique(basis.years[spaced]).tolist()
    rows = [
        {
            "label": METHODS[str(key)].label,
            "below": point.name,
            "ever": own["at_least_once"].iloc[-1],
            **dict(zip(map(str, own["year"]), own["probability"], strict=True)),
        }
        for point in basis.references.limits
        for key, own in risks[risks["threshold"] == point.name.lower()].groupby(
            "method", sort=False
        )
    ]
    columns = [_METHOD, Column("below", "Below"), *(Column(str(y), str(y), risk) for y in years)]
    shown = table(
        pd.DataFrame(rows),
        [*columns, Column("ever", "At least once", risk)],
        "Risk table",
        tall=True,
    )
    limits = " and ".join(
        f"{each.name} is {amount(each.value)}" for each in basis.references.limits
    )
    caption = f"Shares of {basis.settings.draws:,} paths. {limits} {basis.stock.ssb_unit}".rstrip()
    return _card("Risk table", basis, risks, shown, f"{caption}.")


def solved_card(title: str, basis: Basis, solved: pd.DataFrame, achieved: str) -> Any:
    """Each method's F for an aim, with what it achieves."""
    columns = [
        _METHOD,
        Column("f", f"F ({f_name(basis)})", lambda f: fixed(f, 3)),
        Column("multiplier", "× recent F", fixed),
        Column("catch", f"Median catch in {basis.advice_year}", amount),
        Column("achieved", achieved, risk),
    ]
    rows = labelled(solved).assign(remark=solved["status"].replace(OK, "").str.capitalize())
    columns += [Column("remark", "Remark")] * bool((solved["status"] != OK).any())
    caption = f"Recent F is {fixed(basis.fishery.recent_f, 3)}.{_unit(basis)}"
    return _card(title, basis, solved, table(rows, columns, title, tall=True), caption)


def options_card(basis: Basis, options: pd.DataFrame, method: Method) -> Any:
    """One method's catch options. The download has every method's."""
    year = basis.advice_year
    columns = [
        Column("option", "Option"),
        Column("catch", f"Catch {year}", amount),
        Column("catch_change", f"On {year - 1}", _change),
        Column("f", f"F {year}", lambda f: fixed(f, 3)),
        Column("ssb", f"SSB {year}", amount),
        Column("ssb_next", f"SSB {year + 1}", amount),
        Column("ssb_change", "Change", _change),
        Column("p_below_blim", "Below Blim", risk),
        Column("p_below_bpa", "Below Bpa", risk),
    ]
    rows = options[options["method"] == method.key]
    columns += [Column("unmet", "Not taken", risk)] * bool((rows["unmet"] > 0).any())
    caption = f"Medians with {method.label}. The risks are of SSB in {year + 1}.{_unit(basis)}"
    return _card(
        "Catch options", basis, options, table(rows, columns, "Catch options", tall=True), caption
    )


def p_star_card(basis: Basis, catches: pd.DataFrame) -> Any:
    """A row a method and a column a P*."""
    named = labelled(catches).assign(level=[f"P* = {each:g}" for each in catches["p_star"]])
    wide = named.pivot_table("catch", "label", "level", sort=False).reset_index()
    columns = [_METHOD, *(Column(level, level, amount) for level in named["level"].unique())]
    caption = (
        f"The catch in {basis.advice_year} that takes F above "
        f"{fixed(basis.references.f_limit.value, 3)} with each probability.{_unit(basis)}"
    )
    return _card(
        "Catch at P*", basis, catches, table(wide, columns, "Catch at P*", tall=True), caption
    )
