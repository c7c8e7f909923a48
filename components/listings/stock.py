"""What drives a stock: its curves, and the shifts that the detectors find."""

import pandas as pd

from components.listings import Listing
from components.tables import Column
from engine.forecast import OK
from engine.numbers import amount, fixed, percent, risk
from engine.regimes.null import AGREEMENT, ANY, STEP
from engine.regimes.registry import DETECTORS
from engine.regimes.settings import RegimeSettings
from engine.regimes.survey import YEARS_COMPARED, Survey, shift_table
from engine.stock import Stock

_DETECTOR_ROWS = {
    **{key: (each.label, each.measure) for key, each in DETECTORS.items()},
    AGREEMENT: ("Two or more agree", "most detectors on one date"),
    STEP: ("Step test", "deviance gained by a step in AR(1)"),
    ANY: ("Any of these", ""),
}


def curves_listing(curves: pd.DataFrame, depensation_note: str) -> Listing:
    """A `curve_table`."""
    columns = [
        Column("curve", "Curve"),
        Column("equation", "Median"),
        *(Column(name, name, amount) for name in "abc"),
        Column("sigma", "σ", fixed),
        Column("aicc_weight", "AICc weight", percent),
        Column("adjusted_r2", "Adj. R²", fixed),
        Column("caveat", "Caution"),
    ]
    explanation = (
        "Least squares on log recruitment, with parameters in the stock's own units. The AICc "
        "weight is each curve's share of the support among these five; adjusted R² is the share "
        "of the variance of log recruitment that it explains."
    )
    return Listing("Fitted curves", curves, columns, depensation_note, explanation)


def detectors_listing(table: pd.DataFrame) -> Listing:
    """A `detector_table`."""
    rows = table.assign(
        label=[_DETECTOR_ROWS[key][0] for key in table["detector"]],
        measure=[_DETECTOR_ROWS[key][1] for key in table["detector"]],
        shifts=table["shift_years"]
        .str.replace(";", ", ")
        .replace("", "none")
        .where(table["status"] == OK, table["status"]),
    )
    rows.loc[(table["detector"] == STEP) & table["p_value"].isna(), "shifts"] = "–"
    columns = [
        Column("label", "Detector"),
        Column("measure", "Strength is the"),
        Column("strength", "Strength", fixed),
        Column("false_alarm", "No-shift series with a shift", risk),
        Column("p_value", "With one as strong", risk),
        Column("shifts", "Shifts"),
    ]
    caption = (
        "The two percentages come from simulated autocorrelated series that have no shift: how "
        "often the detector finds one anyway, and how often one as strong as this stock's. A real "
        "shift also passes for autocorrelation, so a detector's high percentage does not rule one "
        "out. The step test tells the two apart best."
    )
    explanation = (
        "The series are AR(1) with the stock's own length, gaps, noise and autocorrelation; for "
        "the hidden Markov model with SSB, about its Ricker curve. The step test compares AR(1) "
        "with and without one step in its mean. The last row allows for having looked in all "
        "these ways."
    )
    return Listing("Detectors", rows, columns, caption, explanation)


def dates_listing(found: Survey, settings: RegimeSettings) -> Listing:
    """A row a date, with the year that each detector gives it."""
    columns = [
        Column("year", "Date"),
        Column("detectors", "Detectors", str),
        Column("change", "Change", lambda change: percent(change, signed=True)),
        *(
            Column(key, DETECTORS[key].label, lambda year: "–" if pd.isna(year) else str(year))
            for key in found.ran
        ),
    ]
    caption = (
        f"Shifts the same way within {settings.tolerance} years of a date count as one. The change "
        f"is in the geometric mean, over up to {YEARS_COMPARED} years either side."
    )
    return Listing("Dates", shift_table(found), columns, caption)


def units_of_biomass(stock: Stock) -> str:
    """A sentence on the units of SSB and catch, as far as they are known."""
    if stock.ssb_unit and stock.ssb_unit == stock.unit_of_catch:
        return f"SSB and catch are in {stock.ssb_unit}."
    units = {"SSB": stock.ssb_unit, "Catch": stock.unit_of_catch}
    return " ".join(f"{quantity} is in {unit}." for quantity, unit in units.items() if unit)


def reference_points_text(stock: Stock) -> str:
    """As a list: "Blim 70,000, Fmsy 0.31"."""
    points = stock.reference_points.items()
    return ", ".join(
        f"{key.capitalize().replace('_', ' ')} {amount(value)}" for key, value in points
    )
