"""A projection's risk and advice."""

import numpy as np
import pandas as pd

from components.figures.projection import label_of
from components.listings import Listing
from components.listings.stock import units_of_biomass
from components.tables import Column
from engine.forecast import OK
from engine.forecasters.contract import Method
from engine.numbers import amount, between, fixed, level, percent, risk
from engine.projection.basis import Basis
from engine.projection.constant_f import threshold_of
from engine.projection.findings import ALL_FLAGGED, f_name, left_out, risk_against
from engine.projection.plausibility import flagged

MAX_YEAR_COLUMNS = 10
_METHOD = Column("label", "Method")


def labelled(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with each method's `label`, which says if it is flagged."""
    return frame.assign(label=list(map(label_of, frame["method"], flagged(frame))))


def _change(share: float) -> str:
    return percent(share, signed=True)


def _unit(basis: Basis) -> str:
    return f" {units_of_biomass(basis.stock)}".rstrip()


def spaced_years(basis: Basis, most: int) -> list[int]:
    """The first and last projected years, and as many between them as fit."""
    spaced = np.linspace(0, len(basis.years) - 1, most).round().astype(int)
    return list(map(int, np.unique(basis.years[spaced])))


def risk_listing(basis: Basis, risks: pd.DataFrame, most: int = MAX_YEAR_COLUMNS) -> Listing:
    """A row for each limit and method, a column a year, and the risk over all the years."""
    rows = [
        {
            "label": label_of(str(key), flagged(own).any()),
            "below": point.name,
            "ever": own["at_least_once"].iloc[-1],
            **dict(zip(map(str, own["year"]), own["probability"], strict=True)),
        }
        for point in basis.references.limits
        for key, own in risks[risks["threshold"] == point.name.lower()].groupby(
            "method", sort=False
        )
    ]
    columns = [
        _METHOD,
        Column("below", "Below"),
        *(Column(str(year), str(year), risk_against(basis)) for year in spaced_years(basis, most)),
        Column("ever", "At least once", risk_against(basis)),
    ]
    limits = " and ".join(
        f"{each.name} is {amount(each.value)}" for each in basis.references.limits
    )
    caption = f"Shares of {basis.settings.draws:,} paths. {limits} {basis.stock.ssb_unit}".rstrip()
    return Listing(
        "Risk table", pd.DataFrame(rows), columns, f"{caption}. {basis.doubt.includes}", whole=risks
    )


def solved_listing(title: str, basis: Basis, solved: pd.DataFrame, achieved: str) -> Listing:
    """Each method's F for an aim, with what it achieves."""
    columns = [
        _METHOD,
        Column("f", f"F ({f_name(basis)})", lambda f: fixed(f, 3)),
        Column("multiplier", "× recent F", fixed),
        Column("catch", f"Median catch in {basis.advice_year}", amount),
        Column("achieved", achieved, risk),
    ]
    rows = labelled(solved).assign(remark=solved["status"].replace(OK, "").str.capitalize())
    columns += [Column("remark", "Remark")] if (solved["status"] != OK).any() else []
    caption = f"Recent F is {fixed(basis.fishery.recent_f, 3)}.{_unit(basis)}"
    return Listing(title, rows, columns, f"{caption} {basis.doubt.includes}", whole=solved)


def options_listing(basis: Basis, options: pd.DataFrame, method: Method) -> Listing:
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
        Column("p_below_blim", "Below Blim", risk_against(basis)),
        Column("p_below_bpa", "Below Bpa", risk_against(basis)),
    ]
    rows = options[options["method"] == method.key]
    columns += [Column("unmet", "Not taken", risk)] if (rows["unmet"] > 0).any() else []
    label = label_of(method.key, flagged(rows).any())
    caption = f"Medians with {label}. The risks are of SSB in {year + 1}.{_unit(basis)}"
    return Listing(
        "Catch options", rows, columns, f"{caption} {basis.doubt.includes}", whole=options
    )


def p_star_listing(basis: Basis, catches: pd.DataFrame) -> Listing:
    """A row a method and a column a P*."""
    named = labelled(catches).assign(level=[f"P* = {each:g}" for each in catches["p_star"]])
    wide = named.pivot_table("catch", "label", "level", sort=False).reset_index()
    columns = [_METHOD, *(Column(level, level, amount) for level in named["level"].unique())]
    caption = (
        f"The catch in {basis.advice_year} that takes F above "
        f"{fixed(basis.references.f_limit.value, 3)} with each probability.{_unit(basis)}"
    )
    return Listing("Catch at P*", wide, columns, f"{caption} {basis.doubt.includes}", whole=catches)


def risk_aim(basis: Basis) -> str:
    """What the F for the accepted risk is to achieve."""
    accepted, point = level(basis.settings.risk), threshold_of(basis)
    return f"a {accepted} risk of SSB below {point.name} in {basis.target_year}"


def rebuilding_aim(basis: Basis) -> str:
    """What the rebuilding F is to achieve."""
    target = f"{amount(basis.references.rebuild_target.value)} {basis.stock.ssb_unit}".rstrip()
    wanted = level(basis.settings.rebuild_probability)
    return f"a {wanted} chance of an SSB of {target} in {basis.target_year}"


def solved_finding(basis: Basis, solved: pd.DataFrame, aim: str) -> tuple[str, str]:
    """The finding and its evidence, for a table of the F that meets an aim."""
    interim = f"F ({f_name(basis)}) is constant from {basis.advice_year}."
    if basis.advice_year > basis.first_year:
        interim = f"The harvest plan holds until {basis.advice_year - 1}, and {interim}"
    if flagged(solved).all():
        return ALL_FLAGGED, interim
    without, solved = left_out(flagged(solved).sum()), solved[~flagged(solved)]
    found = solved.dropna(subset="f")
    if found.empty:
        return f"The aim of {aim} is {' or '.join(solved['status'].unique())}.{without}", interim
    several = ", depending on the recruitment method" if len(found) > 1 else ""
    catch = f"{between(found['catch'].tolist())} {basis.stock.unit_of_catch}".rstrip()
    missing = (
        f" For {len(solved) - len(found)} of the methods there is no such F."
        if len(found) < len(solved)
        else ""
    )
    return (
        f"The F for {aim} is {between(found['f'].tolist(), amount)}{several}.{without}",
        f"That is a median catch of {catch} in {basis.advice_year}.{missing} {interim}",
    )
