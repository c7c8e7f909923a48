"""What the Value page finds, in sentences."""

import math

import pandas as pd

from engine.numbers import amount, counted, fixed, p_value, percent
from engine.value.decision import FEW_FORECASTS
from engine.value.settings import ValueSettings

_UNBROKEN = "\N{NO-BREAK SPACE}"
REFERENCES = {"geomean": "long-term geometric mean", "geomean10": "ten-year geometric mean"}


def skill_finding(label: str, skill: pd.Series, settings: ValueSettings) -> tuple[str, str]:
    """The hit rate against guessing, and the errors against the reference."""
    n, p, msess = int(skill["n"]), skill["p_value"], skill["msess"]
    against = "no better than guessing"
    if skill["hit_rate"] > 1 / 3:
        against = "more than guessing would" if p < 0.05 else "which could be luck"
    ahead = f" {skill['horizon']} years ahead" if skill["horizon"] > 1 else ""
    finding = (
        f"{label} called the right tercile in {int(skill['hits'])} of "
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


def outlook_finding(label: str, row: pd.Series, unit: str) -> tuple[str, str]:
    """The most likely tercile of one year, and the forecast in numbers."""
    chance = row[f"p_{row['called']}"]
    lean = "is most likely to be" if chance >= 0.45 else "leans only slightly towards"
    finding = f"Recruitment in {row['year']} {lean} {row['called']} ({percent(chance)})."
    return finding, (
        f"{label} gives a median of {f'{amount(row.q50)} {unit}'.rstrip()}, and an 80% interval "
        f"of {amount(row.q10)} to {amount(row.q90)}. Low, medium and high each hold a third of "
        "past years."
    )
