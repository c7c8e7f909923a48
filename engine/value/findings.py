"""What a method's record and outlook say, and what to beware of, in plain words."""

import math

import pandas as pd

from engine.forecast import OK
from engine.forecasters.registry import METHODS
from engine.numbers import amount, counted, fixed, p_value, percent
from engine.value.decision import FEW_FORECASTS
from engine.value.settings import ValueSettings
from engine.years import spell_years

SIGNIFICANCE = 0.05
# A tercile with less chance than this is only a lean.
LIKELY = 0.45
REVISED = "Past forecasts train on today's revised estimates, which flatters skill."
_FAILURES_LISTED = 3
_UNBROKEN = "\N{NO-BREAK SPACE}"
REFERENCES = {"geomean": "long-term geometric mean", "geomean10": "ten-year geometric mean"}


def skill_finding(skill: pd.Series, settings: ValueSettings) -> tuple[str, str]:
    """The hit rate against guessing, and the errors against the reference."""
    n, p, msess = int(skill["n"]), skill["p_value"], skill["msess"]
    against = "no better than guessing"
    if skill["hit_rate"] > 1 / 3:
        against = "more than guessing would" if p < SIGNIFICANCE else "which could be luck"
    ahead = f" {skill['horizon']} years ahead" if skill["horizon"] > 1 else ""
    finding = (
        f"{METHODS[skill['method']].label} called the right tercile in {int(skill['hits'])} of "
        f"{counted(n, 'year')}{ahead}, {against} ({p_value(p).replace(' ', _UNBROKEN)})."
    )
    reference = REFERENCES[settings.reference]
    detail = ["The terciles are low, medium and high recruitment."]
    if math.isfinite(msess):
        detail.append(
            f"The squared error was {percent(abs(msess))} {'below' if msess > 0 else 'above'} "
            f"that of the {reference} (MSESS {fixed(msess)}), which itself called "
            f"{round(skill['reference_hit_rate'] * n)} correctly."
        )
    detail.append(
        f"The probabilities were {'better' if skill['rpss'] > 0 else 'no better'} than a third "
        f"each (RPSS {fixed(skill['rpss'])})."
    )
    if n < FEW_FORECASTS:
        detail.append(f"With only {counted(n, 'forecast')}, all of this is uncertain.")
    if skill["horizon"] > 1:
        detail.append("These forecasts overlap, so the p-value looks surer than it is.")
    return finding, " ".join(detail)


def outlook_finding(row: pd.Series, unit: str) -> tuple[str, str]:
    """The most likely tercile of one year, and the forecast in numbers."""
    label, median = METHODS[row["method"]].label, f"{amount(row.q50)} {unit}".rstrip()
    chance = row[f"p_{row['called']}"]
    lean = "is most likely to be" if chance >= LIKELY else "leans only slightly towards"
    finding = f"Recruitment in {row['year']} {lean} {row['called']} ({percent(chance)})."
    return finding, (
        f"{label} gives a median of {median}, and an 80% interval "
        f"of {amount(row.q10)} to {amount(row.q90)}. Low, medium and high each hold a third of "
        "past years."
    )


def doubts(skill: pd.DataFrame) -> list[str]:
    """What makes rows of a `skill_table` less sure than they look."""
    lines = []
    if few := skill["n"].between(1, FEW_FORECASTS - 1).sum():
        lines.append(
            f"{few} of the {len(skill)} rows rest on fewer than {FEW_FORECASTS} forecasts, "
            "which is too few to be sure of skill or value."
        )
    if (skill["horizon"] > 1).any():
        lines.append(
            "Forecasts beyond one year overlap, so their p-values and bands look too sure."
        )
    return lines


def missing_years(calls: pd.DataFrame) -> list[str]:
    """The years that one method could not forecast, with the reasons."""
    failed = calls[calls["status"] != OK]
    lines = [
        f"No forecast for {spell_years(rows['year'])}: {status}."
        for status, rows in failed.groupby("status", sort=False)
    ]
    if len(lines) > _FAILURES_LISTED:
        return [f"{len(failed)} forecasts failed; the CSV has each reason. {lines[0]}"]
    return lines
