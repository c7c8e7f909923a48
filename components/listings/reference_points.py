"""Reference points side by side, a column for each recruitment assumption."""

from collections.abc import Collection

import pandas as pd

from components.listings import Listing
from components.tables import Column
from engine.numbers import amount
from engine.reference_points.catalogue import Entry, System, catalogue
from engine.stock import Stock
from workspace.analyses.reference_points import MAIN_TABLE, ReferencePointResult

PAIRS_CAPTION = (
    "Dots are labelled by the year of recruitment. Curves are medians through all the years "
    "used, each with the share of replicates in which it fitted best."
)
LONG_RUN_CAPTION = (
    "Lines are long-run medians, and bands hold 90% of years at a constant F. The dotted levels "
    "are Blim and a risk of 5%. Flim comes from a run of its own, with no advice error."
)
# The stock's own name for a point, where that differs.
_HELD_AS = {"fp05": "fpa"}


def points_listing(
    result: ReferencePointResult, title: str, systems: Collection[System], stock: Stock
) -> Listing:
    """The points of some systems, beside any that `stock` holds now."""
    entries = {key: e for key, e in catalogue(result.settings.spr).items() if e.system in systems}
    rows = pd.DataFrame({"name": [e.name for e in entries.values()]})
    rows["meaning"] = [entry.meaning for entry in entries.values()]
    columns = [Column("name", "Point")]
    held = [stock.reference_points.get(_HELD_AS.get(key, key)) for key in entries]
    if any(held):
        rows["held"] = pd.Series(held, dtype=float)
        columns.append(Column("held", "In use", amount))
    for assumption, label in result.labels.items():
        values = result.points(assumption)
        rows[assumption] = [values[key] for key in entries]
        columns.append(Column(assumption, label, amount))
    columns.append(Column("meaning", "What it is"))
    caption = _caption(result, stock, entries.values())
    return Listing(title, rows, columns, caption, whole=result.tables[MAIN_TABLE])


def _caption(result: ReferencePointResult, stock: Stock, entries: Collection[Entry]) -> str:
    first, last = result.fbar_ages
    parts = [
        f"F is that of age {first}."
        if first == last
        else f"F is the mean over ages {first}-{last}."
    ]
    stated = stock.at_age and stock.at_age.fbar_ages
    if stated and stated != (first, last) and stock.reference_points:
        parts.append(f"The values of F in use are over ages {stated[0]}-{stated[1]}.")
    if stock.ssb_unit:
        parts.append(f"SSB and yield are in {stock.ssb_unit}.")
    if stock.recruitment_unit and any(entry.system is System.CURVE for entry in entries):
        parts.append(f"R0 is in {stock.recruitment_unit}.")
    return " ".join([*parts, "A dash is a point that does not exist within the scan of F."])
